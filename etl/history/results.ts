import { sum } from '../../common/statistics.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factResult } from '../../schema/tables/history-facts.ts';
import type { RecordOf } from '../read/layout.ts';
import type { ergastResults } from '../layouts/ergast.ts';
import type { SharedKeys } from './keys.ts';
import { classifiedPosition, isRetirement, outcomeOf } from './outcome.ts';
import { lapTotals, NO_LAPS, type ErgastLap } from './race-laps.ts';

export type ErgastResult = RecordOf<typeof ergastResults.fields>;

/** With fewer of its laps than this, a race has only samples of them, and no totals. */
const ENOUGH_LAPS_SHARE = 0.5;

export interface ResultContext {
  isGrandPrix: boolean;
  /** In order; none for a sprint. */
  laps: readonly ErgastLap[];
  statuses: ReadonlyMap<number | null, string>;
  keysOf: (result: ErgastResult) => SharedKeys;
}

export function resultRows(
  results: readonly ErgastResult[],
  { isGrandPrix, laps, statuses, keysOf }: ResultContext,
): RowOf<typeof factResult>[] {
  const hasLaps =
    laps.length > 0 &&
    laps.length >= sum(results.map((result) => result.laps ?? 0)) * ENOUGH_LAPS_SHARE;
  const totalsByDriver = lapTotals(hasLaps ? laps : []);
  const knowsFastestLap = results.some(({ fastestLapRank }) => fastestLapRank === 1);
  const entries = new Map<number, number>();

  const ordered = results.toSorted(
    (a, b) =>
      (a.positionOrder ?? 999) - (b.positionOrder ?? 999) ||
      a.driverId - b.driverId ||
      (a.carNumber ?? 0) - (b.carNumber ?? 0),
  );
  return ordered.map((result) => {
    const keys = keysOf(result);
    const entryNumber = (entries.get(keys.driver_key) ?? 0) + 1;
    entries.set(keys.driver_key, entryNumber);
    const status = statuses.get(result.statusId) ?? null;
    const outcome = outcomeOf(result.positionText, status, result.laps);
    // Ergast's grid 0 is a start from the pit lane.
    const [position, grid] = [classifiedPosition(result.positionText), result.grid || null];
    const totals = hasLaps
      ? (entryNumber === 1 && totalsByDriver.get(result.driverId)) || NO_LAPS
      : null;
    const meanLapMs = totals?.timed_laps_ms ? totals.timed_laps_ms / totals.timed_laps : null;
    return {
      session_key: keys.session_key,
      driver_key: keys.driver_key,
      team_key: keys.team_key,
      grand_prix_key: keys.grand_prix_key,
      schedule_key: keys.schedule_key,
      entry_number: entryNumber,
      car_number: result.carNumber,
      grid,
      position,
      position_order: result.positionOrder,
      points: result.points,
      laps: result.laps,
      race_time_ms: result.timeMs,
      status,
      outcome,
      is_grand_prix: isGrandPrix,
      is_start: outcome !== 'did_not_start',
      is_retirement: isRetirement(outcome),
      podium_id:
        isGrandPrix && position !== null && position <= 3 ? keys.session_key * 10 + position : null,
      grid_to_finish: position === null || grid === null ? null : position - grid,
      fastest_lap_number: result.fastestLap || null,
      fastest_lap_ms: result.fastestLapMs,
      fastest_lap_kph: result.fastestLapKph || null,
      fastest_lap_rank: result.fastestLapRank || null,
      fastest_laps: knowsFastestLap ? Number(result.fastestLapRank === 1) : null,
      timed_laps: totals && totals.timed_laps,
      timed_laps_ms: totals && totals.timed_laps_ms,
      lap_gap_pct: meanLapMs && result.fastestLapMs && (meanLapMs / result.fastestLapMs - 1) * 100,
      laps_led: totals && totals.laps_led,
      positions_gained: totals && totals.positions_gained,
      positions_lost: totals && totals.positions_lost,
      gap_to_winner_ms: null,
      is_ahead_of_teammate: null,
    };
  });
}
