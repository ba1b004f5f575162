import type { JSX } from 'preact';
import { groupBy } from '../../common/collections.ts';
import { useQuery, type Loaded, type Row } from '../api.ts';
import { barRanking } from '../charts/ranking.ts';
import { ChartCard, type Figures } from '../components/card.tsx';
import type { Column } from '../components/table.tsx';
import { shortDriver } from '../events.ts';
import { atEvent, type PageProps, type PageFilters } from '../page-filters.ts';
import { BestLaps, IdealLaps } from './best-laps.tsx';
import { canForecast, ForecastCard } from './forecast.tsx';
import { marksInWords } from './marks.ts';
import { NEEDS_HISTORY, rankingOf, reshaped } from './shared.tsx';

const PARTS = [3, 2, 1];

const COLUMNS: Column[] = [
  { name: 'place', title: 'Pos', isFigure: true },
  { name: 'driver', title: 'Driver' },
  ...PARTS.flatMap((part): Column[] => [
    { name: `q${part}_min`, title: `Q${part}`, unit: 's', format: 'time' },
    { name: `q${part}_gap`, title: 'Gap', unit: 's', format: 'gap' },
  ]),
  { name: 'team', title: 'Team' },
];

/** A row for each driver, with the time and gap of each part: official, or else from laps that know their part. */
function useParts(selection: PageFilters): { parts: Loaded<Figures>; places: Loaded<unknown> } {
  const { isOfficial } = selection;
  const where = atEvent(selection);
  const official = useQuery(
    isOfficial
      ? {
          by: ['position_order', 'position', 'unclassified_as', 'driver', 'team'],
          measures: PARTS.flatMap((part) => [`q${part}_min`, `q${part}_gap`]),
          where,
        }
      : null,
    'qualifying',
  );
  const bests = useQuery(
    isOfficial
      ? null
      : {
          by: ['driver', 'qualifying_part'],
          measures: ['lap_time_min', 'gap_to_leader'],
          where: [...where, 'qualifying_part!=null', { member: 'gap_to_leader', op: 'counted' }],
        },
  );
  const places = useQuery(isOfficial ? null : { by: ['place', 'driver', 'team'], where }, 'drives');

  function byDriver(rows: readonly Row[]): Row[] {
    const own = groupBy(rows, ({ driver }) => driver);
    return (rows.length > 0 ? (places.reply?.data ?? []) : []).map((drive) => {
      const row: Row = { ...drive, position: drive.place ?? null };
      for (const { qualifying_part: part, lap_time_min = null, gap_to_leader = null } of own.get(
        drive.driver,
      ) ?? []) {
        row[`q${part}_min`] = lap_time_min;
        row[`q${part}_gap`] = gap_to_leader;
      }
      return row;
    });
  }
  const parts = reshaped(isOfficial ? official : bests, ({ data }) => {
    const rows = isOfficial
      ? data.map((row): Row => ({ ...row, place: row.position ?? row.unclassified_as ?? null }))
      : byDriver(data);
    return {
      data: rows,
      columns: COLUMNS.filter(({ name }) => rows.some((row) => (row[name] ?? null) !== null)),
    };
  });
  return { parts, places };
}

/** Quickest first, and last those without a position, whose times may not have counted. */
function byGap(rows: readonly Row[], gap: string): Row[] {
  const isOut = ({ position }: Row): number => Number(position === null);
  return rows.toSorted((a, b) => isOut(a) - isOut(b) || Number(a[gap]) - Number(b[gap]));
}

export function QualifyingPage(props: PageProps): JSX.Element {
  const { selection, liveries } = props;
  const { parts, places } = useParts(selection);
  const forecast = selection.session === 'qualifying' && canForecast(props) && (
    <ForecastCard {...props} />
  );
  const run = PARTS.filter((part) =>
    parts.reply?.columns.some(({ name }) => name === `q${part}_gap`),
  );
  if (!selection.isOfficial && !parts.isLoading && !places.isLoading && run.length === 0) {
    return (
      <>
        <BestLaps
          {...props}
          note={`These laps do not say which part they are from, so this need not be the order of the grid. ${NEEDS_HISTORY}`}
        />
        <IdealLaps {...props} />
        {forecast}
      </>
    );
  }
  const card = {
    answer: parts,
    needs: [places],
    liveryOf: (row: Row) => liveries.driver(row.driver),
  };
  return (
    <>
      {run.map((part) => (
        <ChartCard
          {...card}
          key={part}
          title={part === run[0] ? 'Gap to pole' : `Gap in Q${part}`}
          note={run.length > 1 ? `To the quickest classified car in Q${part}.` : undefined}
          width={run.length === 3 ? 'third' : run.length === 2 ? 'half' : undefined}
          shows={`q${part}_gap`}
          draw={(rows, { columns }) => {
            const value = `q${part}_gap`;
            const isForPole = part === run[0];
            // The rules break a tie for the grid, so the last part keeps the order of the result.
            const ranking = rankingOf('driver', isForPole ? rows : byGap(rows, value), liveries);
            return barRanking({
              ...ranking,
              nameOf: (row, rank) =>
                row.position === null
                  ? [shortDriver(row.driver), row.place].filter(Boolean).join(' · ')
                  : ranking.nameOf(row, isForPole ? Number(row.position) : rank),
              columns,
              value,
              axisName: 'Behind the quickest (s)',
            });
          }}
        />
      ))}
      <ChartCard
        {...card}
        title="Classification"
        note={
          selection.isOfficial
            ? ['Before any grid penalty.', marksInWords(parts.reply?.data)].join(' ').trim()
            : 'By the laps alone, before any penalty.'
        }
        shows="driver"
      />
      {forecast}
      {selection.isTimed && <IdealLaps {...props} />}
    </>
  );
}
