import { sum } from '../../../../common/statistics.ts';
import type { RowOf } from '../../../../schema/table.ts';
import type { factRaceLap, factResult } from '../../../../schema/tables/history-facts.ts';
import type { RecordOf } from '../../../read/layout.ts';
import type { ergastLaps } from '../layouts/ergast.ts';
import type { EntryKeys } from './keys.ts';
import type { ResultRow } from './rows.ts';

export type ErgastLap = RecordOf<typeof ergastLaps.fields>;

type Total<Name extends keyof RowOf<typeof factResult>> = RowOf<typeof factResult>[Name];

type LapTotals = {
  [Name in 'timed_laps' | 'laps_led' | 'positions_gained' | 'positions_lost']: NonNullable<
    Total<Name>
  >;
} & { [Name in 'timed_laps_ms' | 'first_lap_position']: Total<Name> };

/** A race with lap times for less than this share of its laps gets no lap totals. */
const ENOUGH_LAPS_SHARE = 0.5;

const NO_LAPS: LapTotals = {
  timed_laps: 0,
  timed_laps_ms: 0,
  laps_led: 0,
  positions_gained: 0,
  positions_lost: 0,
  first_lap_position: null,
};

/** Sorts by driver and then lap, an order that the functions below rely on. */
export function inOrder(laps: ErgastLap[]): ErgastLap[] {
  return laps.sort((a, b) => a.driverId - b.driverId || a.lap - b.lap);
}

/** Places won since the lap before; negative if lost. The start is not counted. */
function placesWon({ driverId, lap, position }: ErgastLap, before?: ErgastLap): number | null {
  return before?.driverId === driverId && before.lap === lap - 1 && before.position && position
    ? before.position - position
    : null;
}

export function raceLapRows(
  laps: readonly ErgastLap[],
  keysOf: (lap: ErgastLap) => EntryKeys,
): RowOf<typeof factRaceLap>[] {
  let keys: EntryKeys | undefined;
  return laps.map((lap, index) => {
    const before = laps[index - 1];
    if (!keys || before?.driverId !== lap.driverId) keys = keysOf(lap);
    const won = placesWon(lap, before);
    // Spelled out, as spreading the keys into 600,000 rows takes longer than reading them.
    return {
      session_key: 0,
      driver_key: keys.driver_key,
      team_key: keys.team_key,
      grand_prix_key: 0,
      schedule_key: 0,
      lap_number: lap.lap,
      position: lap.position || null,
      lap_time_ms: lap.timeMs,
      positions_gained: won && Math.max(won, 0),
      positions_lost: won && Math.max(-won, 0),
      is_stoppage: null,
      gap_to_leader_ms: null,
      field_gap_ms: null,
    };
  });
}

/** Totals the laps of each driver, by Ergast's driver id. */
function lapTotals(laps: readonly ErgastLap[]): Map<number, LapTotals> {
  const byDriver = new Map<number, LapTotals>();
  laps.forEach((lap, index) => {
    let totals = byDriver.get(lap.driverId);
    if (!totals) byDriver.set(lap.driverId, (totals = { ...NO_LAPS, timed_laps_ms: null }));
    const won = placesWon(lap, laps[index - 1]) ?? 0;
    totals.timed_laps += Number(lap.timeMs !== null);
    if (lap.timeMs !== null) totals.timed_laps_ms = (totals.timed_laps_ms ?? 0) + lap.timeMs;
    if (lap.lap === 1) totals.first_lap_position = lap.position || null;
    totals.laps_led += Number(lap.position === 1);
    totals.positions_gained += Math.max(won, 0);
    totals.positions_lost += Math.max(-won, 0);
  });
  return byDriver;
}

/** Adds each driver's lap totals to the race's results, in place. */
export function withLapTotals(
  results: ResultRow[],
  laps: readonly ErgastLap[],
  driverKeyOf: (driverId: number) => number,
): ResultRow[] {
  const isEnough = laps.length >= sum(results.map((row) => row.laps ?? 0)) * ENOUGH_LAPS_SHARE;
  if (laps.length === 0 || !isEnough) return results;
  const totals = new Map([...lapTotals(laps)].map(([id, own]) => [driverKeyOf(id), own]));
  return results.map((row) =>
    Object.assign(row, (row.entry_number === 1 && totals.get(row.driver_key)) || NO_LAPS),
  );
}
