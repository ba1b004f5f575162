import type { JSX } from 'preact';
import { sameText } from '../../../common/text.ts';
import type { Competitor } from '../../../cube/competitors.ts';
import { Card, Notice } from '../../components/card.tsx';
import { useCompetitors, type Profile } from '../../names.ts';
import { oneOf } from '../../page-filters.ts';
import { yearsText } from '../../years.ts';
import { Honours } from './honours.tsx';
import { SeasonPace, Seasons } from './seasons.tsx';
import type { Subject } from './subject.ts';
import { Teammates } from './teammates.tsx';
import { Timelines } from './timeline.tsx';

const KINDS: Record<Profile, string> = { driver: 'Driver', team: 'Team' };

/** Finds a driver or a team by its exact label, or else by label or full name in any case. */
function called(name: string, all: readonly Competitor[]): Competitor | undefined {
  return (
    all.find(({ member }) => member === name) ??
    all.find((one) => sameText(one.member, name) || sameText(one.name, name))
  );
}

function Career(subject: Subject): JSX.Element {
  return (
    <>
      <Honours {...subject} />
      <Timelines {...subject} />
      <Seasons {...subject} />
      <Teammates {...subject} />
      <SeasonPace {...subject} session="race" />
      <SeasonPace {...subject} session="qualifying" />
    </>
  );
}

export function ProfilePage({
  profile,
  params,
}: {
  profile: Profile;
  params: URLSearchParams;
}): JSX.Element {
  const name = params.get('name') ?? params.get(profile) ?? '';
  const competitors = useCompetitors();
  const found = called(name, competitors.reply?.[`${profile}s`] ?? []);
  const title = found?.name ?? (name || KINDS[profile]);
  document.title = `${title} · f1-warehouse`;
  const kind = found?.nationality ? `${found.nationality} ${profile}` : KINDS[profile];
  return (
    <>
      <div class="headline">
        <div>
          {found && (
            <p class="muted">
              {kind}, {yearsText(found.seasons)}
            </p>
          )}
          <h1>{title}</h1>
        </div>
      </div>
      {found ? (
        <Career
          profile={profile}
          title={title}
          where={[...oneOf(profile, found.member), ...oneOf('season', ...found.seasons)]}
        />
      ) : (
        <Card title="Honours" needs={[competitors]}>
          <Notice>
            No {profile} “{name}” is loaded. The search box above finds those that are.
          </Notice>
        </Card>
      )}
    </>
  );
}
