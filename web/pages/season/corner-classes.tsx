import type { JSX } from 'preact';
import { groupBy } from '../../../common/collections.ts';
import { CORNER_CLASS_NAMES } from '../../../racing/corners.ts';
import { useQuery, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { ofChosen, oneOf, type PageProps } from '../../page-filters.ts';
import { reshaped } from '../shared.tsx';

const TITLES = ['Under 100 km/h', '100 to 150', '150 to 200', 'Over 200'];

const COLUMNS: Column[] = [
  { name: 'team', title: 'Team' },
  ...[...CORNER_CLASS_NAMES, 'all'].map((name, at): Column => ({
    name,
    title: TITLES[at] ?? 'All corners',
    unit: 's',
    format: 'gap',
  })),
  { name: 'corner_count', title: 'Corners', unit: 'count' },
];

/** Uses qualifying if that has traces, as only there does every driver push. */
export function TeamsByCorner({ selection, weekends, liveries }: PageProps): JSX.Element {
  const traced = weekends.flatMap((one) => (one.season === selection.season ? one.traced : []));
  const session = traced.includes('qualifying') ? 'qualifying' : 'race';
  const answer = useQuery(
    {
      by: ['team', 'corner_class'],
      measures: ['time_lost', 'corner_count'],
      where: [
        ...oneOf('season', selection.season),
        ...oneOf('session', session),
        ...ofChosen(selection),
        { not: 'is_best=false' },
        { not: 'is_dry=false' },
      ],
      subtotals: true,
    },
    'corners',
  );
  const count = traced.filter((kind) => kind === session).length;
  return (
    <ChartCard
      title="Teams by class of corner"
      note={
        count > 0
          ? `Mean time lost in a corner to the session's quickest lap, by apex speed. From each driver's best dry lap in ${session === 'race' ? 'the race' : session}, at ${count} of the season's Grands Prix.`
          : undefined
      }
      answer={reshaped(answer, ({ data }) => ({
        columns: COLUMNS,
        data: [
          ...groupBy(
            data.filter(({ team }) => team !== null),
            ({ team }) => team,
          ).values(),
        ]
          .map((rows): Row => {
            const total = rows.find(({ is_total }) => is_total) ?? rows[0];
            return {
              ...total,
              is_total: false,
              ...Object.fromEntries(
                rows.map((row) => [String(row.corner_class ?? 'all'), row.time_lost ?? null]),
              ),
            };
          })
          .sort((a, b) => Number(a.all) - Number(b.all)),
      }))}
      shows="all"
      liveryOf={(row) => liveries.team(row.team)}
    />
  );
}
