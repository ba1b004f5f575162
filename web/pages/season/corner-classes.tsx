import type { JSX } from 'preact';
import { groupBy, unique } from '../../../common/collections.ts';
import { counted } from '../../../common/text.ts';
import { CORNER_CLASS_NAMES } from '../../../racing/corners.ts';
import { useQuery, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { sessionTitle, type Weekend } from '../../events.ts';
import { inSeason, type PageProps } from '../../page-filters.ts';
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
  { name: 'laps', title: 'Laps', unit: 'count' },
  { name: 'corner_count', title: 'Corners', unit: 'count' },
];

const UNEVEN =
  "The teams' laps are not from the same Grands Prix, so this order is no ranking of the cars.";

const countOf = (laps: readonly Row[], member: string): number =>
  unique(laps.map((lap) => lap[member])).length;

/** What the figures rest on. Traces are often loaded for just a few laps of a session. */
function noteOn(laps: readonly Row[], session: string): string {
  const races = countOf(laps, 'grand_prix');
  const where = races > 1 ? `${races} Grands Prix` : `the ${laps[0]?.grand_prix}`;
  return `Mean time lost in a corner to the session's quickest traced lap, by apex speed. ${sessionTitle(session)}, on drivers' best dry laps, as far as those are traced: ${counted(laps.length, 'lap')} by ${counted(countOf(laps, 'driver'), 'driver')} at ${where}.`;
}

/** Uses qualifying if that has traces, as only there does every driver push. */
export function TeamsByCorner({
  selection,
  calendar,
  liveries,
}: PageProps & { calendar: readonly Weekend[] }): JSX.Element {
  const traced = calendar.flatMap((weekend) => weekend.traced);
  const session =
    (['qualifying', 'race'] as const).find((kind) => traced.includes(kind)) ??
    traced.at(-1) ??
    'qualifying';
  const where = [
    ...inSeason({ ...selection, session }),
    { not: 'is_best=false' },
    { not: 'is_dry=false' },
  ];
  const answer = useQuery(
    {
      by: ['team', 'corner_class'],
      measures: ['time_lost', 'corner_count'],
      where,
      subtotals: true,
    },
    'corners',
  );
  const listed = useQuery(
    traced.length > 0 ? { by: ['team', 'grand_prix', 'driver', 'lap_number'], where } : null,
    'corners',
  );
  const laps = listed.reply?.data ?? [];
  const lapsOf = groupBy(laps, ({ team }) => team);
  const isUneven = [...lapsOf.values()].some(
    (own) => countOf(own, 'grand_prix') < countOf(laps, 'grand_prix'),
  );
  return (
    <ChartCard
      title="Teams by class of corner"
      note={laps.length > 0 ? noteOn(laps, session) : undefined}
      needs={[listed]}
      warnings={isUneven ? [UNEVEN] : []}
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
              laps: lapsOf.get(total.team)?.length ?? null,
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
