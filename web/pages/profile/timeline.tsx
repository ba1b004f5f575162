import type { JSX } from 'preact';
import { groupBy, indexBy, isKnown, unique } from '../../../common/collections.ts';
import { counted } from '../../../common/text.ts';
import { useQuery, type Filter } from '../../api.ts';
import { liveriesOf } from '../../colours.ts';
import { Card } from '../../components/card.tsx';
import { Link } from '../../components/link.tsx';
import { profileOf } from '../../names.ts';
import { oneOf } from '../../page-filters.ts';
import { spansOf, yearsText } from '../../years.ts';
import type { Subject } from './subject.ts';

/** A bar for each team among the results that pass `where`, over its seasons. */
function Timeline({
  title,
  note,
  where,
}: {
  title: string;
  note?: string;
  where: Filter[];
}): JSX.Element {
  const seasons = useQuery({ by: ['season', 'team', 'team_colour'], where }, 'results');
  const totals = useQuery(
    { by: ['team'], measures: ['starts', 'wins'], where, subtotals: true },
    'results',
  );
  const rows = seasons.reply?.data ?? [];
  const first = Number(rows[0]?.season);
  const last = Number(rows.at(-1)?.season);
  const liveries = liveriesOf(rows);
  const totalOf = indexBy(totals.reply?.data ?? [], ({ team }) => team);
  const share = (years: number): string => `${(100 * years) / (last + 1 - first)}%`;
  const record = (team: Parameters<typeof totalOf.get>[0]): string =>
    `${counted(Number(totalOf.get(team)?.starts), 'start')}, ${counted(Number(totalOf.get(team)?.wins), 'win')}`;
  const teams = [...groupBy(rows, ({ team }) => team)].sort(
    ([, a], [, b]) => Number(a[0].season) - Number(b[0].season) || a.length - b.length,
  );
  return (
    <Card
      title={title}
      note={[note, teams.length > 1 && totals.reply && `In all, ${record(null)}.`]
        .filter(Boolean)
        .join(' ')}
      needs={[seasons, totals]}
    >
      <ol class="timeline">
        {teams.map(([team, own]) => {
          const years = own.map(({ season }) => Number(season));
          return (
            <li>
              <span>
                <Link to={profileOf('team', team)}>{team}</Link>{' '}
                <span class="muted">{yearsText(years)}</span>
              </span>
              <span class="track" aria-hidden="true">
                {spansOf(years).map(([from, to]) => (
                  <i
                    style={{
                      left: share(from - first),
                      width: share(to + 1 - from),
                      background: liveries.team(team).colour,
                    }}
                  />
                ))}
              </span>
              <span class="muted">{record(team)}</span>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}

/**
 * The timeline of a driver's teams. For a team, that of all its names, and one for any other team
 * that has had the same name.
 */
export function Timelines({ profile, title, where }: Subject): JSX.Element {
  const found = useQuery({ by: ['season', 'team_lineage'], where, order: ['-season'] }, 'results');
  const lineages = unique(found.reply?.data.map((row) => row.team_lineage) ?? []).filter(isKnown);
  if (!found.reply)
    return <Card title={profile === 'driver' ? 'Teams' : 'Lineage'} needs={[found]} />;
  if (profile === 'driver')
    return found.reply.data.length > 0 ? <Timeline title="Teams" where={where} /> : <></>;
  return (
    <>
      {lineages.map((lineage, at) => (
        <Timeline
          key={lineage}
          title={at === 0 ? 'Lineage' : `An earlier ${title}`}
          note={
            at === 0
              ? 'One team, under each of its names.'
              : 'Another team of the same name. The honours above count both.'
          }
          where={oneOf('team_lineage', lineage)}
        />
      ))}
    </>
  );
}
