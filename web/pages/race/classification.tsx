import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { formatValue } from '../../../common/format.ts';
import { counted } from '../../../common/text.ts';
import { useQuery, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { atEvent, type PageProps } from '../../page-filters.ts';
import { marksInWords } from '../marks.ts';
import { NEEDS_HISTORY, reshaped } from '../shared.tsx';

const COLUMNS: Column[] = [
  { name: 'place', title: 'Pos', isFigure: true },
  { name: 'driver_title', title: 'Driver' },
  { name: 'gap', title: 'Gap', isFigure: true },
  { name: 'grid', title: 'Grid', isFigure: true },
  { name: 'stops', title: 'Stops' },
  { name: 'red_flag_changes', title: 'Changes under red' },
  { name: 'strategy', title: 'Tyres' },
  { name: 'team', title: 'Team' },
  { name: 'laps', title: 'Laps' },
  { name: 'points', title: 'Points', unit: 'points' },
];

const gapText = (seconds: Row[string] | undefined): string =>
  formatValue(seconds, { unit: 's', format: 'gap' });

/** How far behind a car finished, or else why it stopped. */
function endingOf(row: Row, winnerLaps: number): Row[string] {
  const { position, outcome, status = null, gap_to_winner: gap, laps_completed: laps } = row;
  if (outcome !== 'finished' || position === null) return status;
  if (position === 1) return 'Winner';
  if (gap !== null) return gapText(gap);
  // The source's count goes first, as a driver of a shared car may have only a part of its laps.
  const behind = Number(
    /^\+(\d+) Lap/.exec(String(status))?.[1] ?? winnerLaps - Number(laps ?? NaN),
  );
  return behind > 0 ? `+${counted(behind, 'lap')}` : null;
}

function officialRow(row: Row, all: readonly Row[]): Row {
  const { position, outcome, grid = null, car_number: car, laps_completed: laps = null } = row;
  const winnerLaps = Math.max(
    ...all.filter((one) => one.position === 1).map((one) => Number(one.laps_completed)),
  );
  const isShared =
    car !== null &&
    outcome !== 'did_not_start' &&
    all.some((other) => other !== row && other.car_number === car && other.outcome === outcome);
  const ending = endingOf(row, winnerLaps);
  return {
    place: position ?? row.unclassified_as ?? null,
    gap: isShared ? `${ending ? `${ending}, shared` : 'Shared'} car ${car}` : ending,
    grid: row.is_pit_lane_start ? 'Pit lane' : grid,
    laps,
  };
}

function timedRow({
  place = null,
  laps_behind: behind,
  gap_to_leader: gap,
  lap_count: laps = null,
}: Row): Row {
  return {
    place,
    laps,
    gap: place === 1 ? 'First' : behind ? `+${counted(Number(behind), 'lap')}` : gapText(gap),
  };
}

export function Classification({ selection, liveries }: PageProps): JSX.Element {
  const { isOfficial, isTimed } = selection;
  const where = atEvent(selection);
  const who = ['driver', 'driver_name', 'team'];
  const results = useQuery(
    isOfficial
      ? {
          by: [
            'position_order',
            ...who,
            'position',
            'unclassified_as',
            'grid',
            'is_pit_lane_start',
            'car_number',
            'status',
            'outcome',
          ],
          measures: ['gap_to_winner', 'laps_completed', 'points'],
          where,
        }
      : null,
    'results',
  );
  const drives = useQuery(
    isTimed
      ? {
          by: ['laps_behind', 'place', ...who, 'stops', 'red_flag_changes', 'strategy'],
          measures: ['gap_to_leader', 'lap_count'],
          where,
        }
      : null,
    'drives',
  );
  const stops = useQuery(
    isTimed ? null : { by: ['driver'], measures: ['pit_stop_count'], where },
    'pit_stops',
  );

  const [timed, stopped] = [drives, stops].map(({ reply }) =>
    indexBy(reply?.data ?? [], ({ driver }) => driver),
  );
  const answer = reshaped(isOfficial ? results : drives, ({ data }) => {
    const rows = data.map((row): Row => ({
      ...row,
      ...(isOfficial ? officialRow(row, data) : timedRow(row)),
      driver_title: row.driver_name ?? row.driver ?? null,
      stops:
        timed?.get(row.driver)?.stops ??
        stopped?.get(row.driver)?.pit_stop_count ??
        (stopped?.size && row.outcome !== 'did_not_start' ? 0 : null),
      red_flag_changes: timed?.get(row.driver)?.red_flag_changes || null,
      strategy: timed?.get(row.driver)?.strategy ?? null,
    }));
    return {
      data: rows,
      columns: COLUMNS.filter(({ name }) => rows.some((row) => (row[name] ?? null) !== null)),
    };
  });
  return (
    <ChartCard
      title="Classification"
      note={
        isOfficial
          ? marksInWords(results.reply?.data)
          : `By the laps alone: before penalties, and without the grid or who retired. ${NEEDS_HISTORY}`
      }
      answer={answer}
      needs={[drives, stops]}
      shows="driver"
      liveryOf={(row) => liveries.driver(row.driver)}
    />
  );
}
