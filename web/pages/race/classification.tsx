import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { formatValue } from '../../../common/format.ts';
import { counted } from '../../../common/text.ts';
import { useQuery, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { atEvent, type PageProps } from '../../page-filters.ts';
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

function officialRow(row: Row, winnerLaps: number): Row {
  const { position, outcome, status, grid, gap_to_winner: gap, laps_completed: laps = null } = row;
  const behind = winnerLaps - Number(laps);
  const finish =
    position === 1
      ? 'Winner'
      : gap === null && behind > 0
        ? `+${counted(behind, 'lap')}`
        : gapText(gap);
  return {
    place:
      position ??
      (outcome === 'disqualified' ? 'DSQ' : outcome === 'did_not_start' ? 'DNS' : 'DNF'),
    gap: outcome === 'finished' ? finish : (status ?? null),
    grid: grid ?? (outcome === 'did_not_start' ? null : 'Pit lane'),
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
          by: ['position_order', ...who, 'position', 'grid', 'status', 'outcome'],
          measures: ['gap_to_winner', 'laps_completed', 'points'],
          where,
        }
      : null,
    'results',
  );
  const winner = useQuery(
    isOfficial
      ? {
          by: ['driver'],
          measures: ['laps_completed'],
          where: [...atEvent(selection), 'position=1'],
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
      ...(isOfficial
        ? officialRow(row, Number(winner.reply?.data[0]?.laps_completed))
        : timedRow(row)),
      driver_title: row.driver_name ?? row.driver ?? null,
      stops:
        timed?.get(row.driver)?.stops ??
        stopped?.get(row.driver)?.pit_stop_count ??
        (stopped?.size ? 0 : null),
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
          ? undefined
          : `By the laps alone: before penalties, and without the grid or who retired. ${NEEDS_HISTORY}`
      }
      answer={answer}
      needs={[winner, drives, stops]}
      shows="driver"
      liveryOf={(row) => liveries.driver(row.driver)}
    />
  );
}
