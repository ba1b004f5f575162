// Builds the fact rows of the official lists, in the same way for every source.
import { least } from '../../../../common/statistics.ts';
import { rowOf, type RowOf } from '../../../../schema/table.ts';
import {
  factPitStop,
  factQualifying,
  factResult,
  factStanding,
} from '../../../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import type { EntryKeys } from './keys.ts';
import {
  classifiedPosition,
  isPitLaneStart,
  isRetirement,
  outcomeOf,
  unclassifiedAs,
} from './outcome.ts';

export type ResultRow = RowOf<typeof factResult>;

type Numbers<Field extends string> = Record<Field, number | null>;

export type ListedResult = Numbers<
  | 'carNumber'
  | 'grid'
  | 'positionOrder'
  | 'points'
  | 'laps'
  | 'timeMs'
  | 'fastestLap'
  | 'fastestLapRank'
  | 'fastestLapMs'
  | 'fastestLapKph'
> & { positionText: string | null };

/** `own` gives a result's keys and status, and whatever else only its source knows. */
export function resultRows<Result extends ListedResult>(
  results: readonly Result[],
  isGrandPrix: boolean,
  own: (result: Result) => EntryKeys & Partial<ResultRow>,
): ResultRow[] {
  const knowsFastestLap = results.some(({ fastestLapRank }) => fastestLapRank === 1);
  const entries = new Map<number, number>();
  const ordered = results.toSorted(
    (a, b) =>
      (a.positionOrder ?? 999) - (b.positionOrder ?? 999) ||
      (a.carNumber ?? 0) - (b.carNumber ?? 0),
  );
  return ordered.map((result) => {
    const values = own(result);
    const entryNumber = (entries.get(values.driver_key) ?? 0) + 1;
    entries.set(values.driver_key, entryNumber);
    const outcome =
      values.outcome ?? outcomeOf(result.positionText, values.status ?? null, result.laps);
    const position = classifiedPosition(result.positionText);
    const grid = result.grid || null;
    const row = rowOf(factResult, {
      entry_number: entryNumber,
      car_number: result.carNumber,
      grid,
      position,
      position_order: result.positionOrder,
      points: result.points,
      laps: result.laps,
      race_time_ms: result.timeMs,
      outcome,
      is_grand_prix: isGrandPrix,
      is_start: outcome !== 'did_not_start',
      is_retirement: isRetirement(outcome),
      grid_to_finish: position === null || grid === null ? null : position - grid,
      fastest_lap_number: result.fastestLap || null,
      fastest_lap_ms: result.fastestLapMs,
      fastest_lap_kph: result.fastestLapKph || null,
      fastest_lap_rank: result.fastestLapRank || null,
      fastest_laps: knowsFastestLap ? Number(result.fastestLapRank === 1) : null,
      is_pit_lane_start: isPitLaneStart(result.grid, outcome, result.laps),
      unclassified_as: unclassifiedAs(result.positionText, values.status ?? null, outcome),
    });
    return Object.assign(row, values);
  });
}

export function qualifyingRow(
  { position, q1Ms, q2Ms, q3Ms }: Numbers<'position' | 'q1Ms' | 'q2Ms' | 'q3Ms'>,
  own: EntryKeys & Partial<RowOf<typeof factQualifying>>,
): RowOf<typeof factQualifying> {
  const times = { q1_ms: q1Ms, q2_ms: q2Ms, q3_ms: q3Ms, best_ms: least([q1Ms, q2Ms, q3Ms]) };
  return rowOf(factQualifying, { position, position_order: position, ...times, ...own });
}

export function pitStopRow(
  { stop, lap, timeMs }: Numbers<'lap' | 'timeMs'> & { stop: number },
  keys: EntryKeys,
): RowOf<typeof factPitStop> {
  return rowOf(factPitStop, { stop_number: stop, lap_number: lap, pit_time_ms: timeMs, ...keys });
}

/** `isDecided` says that the leader is the champion. A constructor's row has the unknown driver. */
export function standingRow(
  { positionText, points, wins }: Numbers<'points' | 'wins'> & { positionText: string | null },
  keys: EntryKeys,
  isDecided: boolean,
): RowOf<typeof factStanding> {
  const position = classifiedPosition(positionText);
  return rowOf(factStanding, {
    driver_key: keys.driver_key,
    team_key: keys.team_key,
    championship: keys.driver_key === UNKNOWN_KEY ? 'constructors' : 'drivers',
    position,
    points_to_date: points,
    wins_to_date: wins,
    is_champion: position === 1 && isDecided,
  });
}
