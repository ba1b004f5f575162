import type { JSX } from 'preact';
import { fold } from '../../../common/text.ts';
import type { Row } from '../../api.ts';
import { Card, Notice } from '../../components/card.tsx';
import { useEveryone, type Profile } from '../../names.ts';
import { oneOf } from '../../page-filters.ts';
import { Honours } from './honours.tsx';
import { SeasonPace, Seasons } from './seasons.tsx';
import { Teammates } from './teammates.tsx';
import { Timelines } from './timeline.tsx';

/** Finds a driver or a team by its exact label, or else by label or full name in any case. */
function called(name: string, profile: Profile, rows: readonly Row[]): Row | undefined {
  return (
    rows.find((row) => row[profile] === name) ??
    rows.find((row) =>
      [row[profile], row.driver_name].some((one) => one && fold(String(one)) === fold(name)),
    )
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
  const { rows, needs } = useEveryone(profile);
  if (needs.some(({ reply }) => !reply)) return <Card title={name} needs={needs} />;
  const row = called(name, profile, rows);
  const title = row ? String(row.driver_name ?? row[profile]) : 'Not loaded';
  document.title = `${title} · f1-warehouse`;
  const subject = { profile, title, where: oneOf(profile, row?.[profile]) };
  return (
    <>
      <div class="headline">
        <div>
          {row && (
            <p class="muted">
              {[row[`${profile}_nationality`], profile]
                .filter(Boolean)
                .join(' ')
                .replace(/^./, (first) => first.toUpperCase())}
            </p>
          )}
          <h1>{title}</h1>
        </div>
      </div>
      {row ? (
        <>
          <Honours {...subject} />
          <Timelines {...subject} />
          <Seasons {...subject} />
          <Teammates {...subject} />
          <SeasonPace {...subject} session="race" />
          <SeasonPace {...subject} session="qualifying" />
        </>
      ) : (
        <Notice>
          No {profile} “{name}” is loaded. The search box above finds those that are.
        </Notice>
      )}
    </>
  );
}
