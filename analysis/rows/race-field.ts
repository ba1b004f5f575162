// Every car of a race with all that is known of its laps, timed or official, and so its gaps and place.
import { groupBy, indexBy, isKnown } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import type { RowOf } from '../../schema/table.ts';
import type { factResult } from '../../schema/tables/history-facts.ts';
import type { factDrive } from '../../schema/tables/pace-facts.ts';
import { raceGaps, usualTimesMs, type ClockedLap, type Gaps } from '../race/race-clock.ts';
import type { OfficialLap, OfficialLaps } from './official-laps.ts';
import type { Drive, Lookups } from './session.ts';
import { delayMs } from './untimed-laps.ts';

export type Result = RowOf<typeof factResult>;
export type Standing = Pick<RowOf<typeof factDrive>, 'place' | 'gap_to_leader_ms' | 'laps_behind'>;

export interface Car {
  driverKey: number;
  laps: ClockedLap[];
  /** One for each of `laps`. */
  gaps: Gaps[];
}

function clockedLaps(
  drive: Drive | undefined,
  official: ReadonlyMap<number, OfficialLap> | undefined,
  drives: readonly Drive[],
  lookups: Lookups,
): ClockedLap[] {
  const timed = (drive?.laps ?? []).map((lap, at) => ({
    lapNumber: lap.lap_number_key,
    // Where the two differ, as around a red flag, the official times are the ones that add up to the result.
    timeMs: official?.get(lap.lap_number_key)?.lap_time_ms ?? lap.lap_time_ms,
    delayMs: drive && lap.lap_time_ms === null ? delayMs(drive, at, drives) : 0,
    position: lap.position,
    isPitIn: lookups.isPitIn(lap),
    startOfDayMs: lap.start_of_day_ms,
  }));
  if (!official) return timed;
  const numbers = new Set(timed.map(({ lapNumber }) => lapNumber));
  const lost = [...official.values()]
    .filter(({ lap_number }) => !numbers.has(lap_number))
    .map((lap) => ({ lapNumber: lap.lap_number, timeMs: lap.lap_time_ms, position: lap.position }));
  return [...timed, ...lost].sort((a, b) => a.lapNumber - b.lapNumber);
}

/** The timed cars in their order, and then those that only the official laps have. */
export function fieldOf(drives: readonly Drive[], official: OfficialLaps, lookups: Lookups): Car[] {
  const timed = indexBy(drives, ({ laps }) => laps[0].driver_key);
  const untimed = [...official.keys()].filter((key) => !timed.has(key));
  const driverKeys = [...timed.keys(), ...untimed];
  const laps = driverKeys.map((key) =>
    clockedLaps(timed.get(key), official.get(key), drives, lookups),
  );
  const gaps = raceGaps(laps);
  return driverKeys.map((driverKey, at) => ({ driverKey, laps: laps[at]!, gaps: gaps[at]! }));
}

/** The gaps of a car's timed laps alone. */
export function gapsOf({ laps }: Drive, car: Car): Gaps[] {
  if (car.laps.length === laps.length) return car.gaps;
  const numbers = new Set(laps.map(({ lap_number_key }) => lap_number_key));
  return car.gaps.filter((_, at) => numbers.has(car.laps[at]!.lapNumber));
}

/**
 * A car's time for its first `lapCount` laps, with the field's median for a lap without one. Null if
 * most of the field lacks that lap too: a red flag closes all gaps, so no sum runs across one.
 */
function estimatedMs({ laps }: Car, lapCount: number, field: readonly Car[]): number | null {
  const byNumber = indexBy(laps, ({ lapNumber }) => lapNumber);
  function usualMs(lapNumber: number): number {
    const alike = field.flatMap((car) => car.laps.filter((lap) => lap.lapNumber === lapNumber));
    const isMostlyTimed = alike.filter(({ timeMs }) => timeMs !== null).length > alike.length / 2;
    return isMostlyTimed ? (usualTimesMs([alike])[lapNumber] ?? NaN) : NaN;
  }
  const totalMs = sum(
    Array.from({ length: lapCount }, (_, before) => {
      const lap = byNumber.get(before + 1);
      return lap?.timeMs ?? usualMs(before + 1) + (lap?.delayMs ?? 0);
    }),
  );
  return Number.isNaN(totalMs) ? null : totalMs;
}

interface Finish {
  driverKey: number;
  lapCount: number;
  gapMs: number | null;
  /** What can order cars that covered the same laps, the surest first. */
  evidence: (number | null)[];
}

function finishOf(car: Car, result: Result | undefined, field: readonly Car[]): Finish {
  const at = car.laps.findLastIndex((lap) => lap.timeMs !== null || lap.position !== null);
  const lapCount = Math.max(car.laps[at]?.lapNumber ?? 0, result?.laps ?? 0);
  // The result may show that the car's last laps are lost.
  const last = car.laps[at]?.lapNumber === lapCount ? at : -1;
  const endMs = car.gaps[last]?.endMs ?? null;
  return {
    driverKey: car.driverKey,
    lapCount,
    gapMs: car.gaps[last]?.toLeaderMs ?? null,
    evidence: [
      endMs,
      car.laps[last]?.position ?? null,
      result?.position_order ?? null,
      endMs ?? estimatedMs(car, lapCount, field),
    ],
  };
}

/** Null if nothing that all these cars have can order them. */
function inOrder(finishes: [Finish, ...Finish[]]): Finish[] | null {
  if (finishes.length === 1) return finishes;
  const surest = finishes[0].evidence.findIndex((_, kind) =>
    finishes.every(({ evidence }) => isKnown(evidence[kind])),
  );
  if (surest < 0) return null;
  return finishes.toSorted((a, b) => Number(a.evidence[surest]) - Number(b.evidence[surest]));
}

/** By driver key: the order on the road, by laps and then by time, and so before any penalty. */
export function raceStandings(
  field: readonly Car[],
  results: ReadonlyMap<number, Result>,
): Map<number, Standing> {
  const finishes = field
    .map((car) => finishOf(car, results.get(car.driverKey), field))
    .sort((a, b) => b.lapCount - a.lapCount);
  const standings = new Map<number, Standing>();
  for (const [lapCount, alike] of groupBy(finishes, (finish) => finish.lapCount)) {
    const ordered = inOrder(alike);
    const lapsBehind = (finishes[0]?.lapCount ?? 0) - lapCount;
    for (const { driverKey, gapMs } of ordered ?? alike)
      standings.set(driverKey, {
        place: ordered && standings.size + 1,
        gap_to_leader_ms: lapsBehind === 0 ? gapMs : null,
        laps_behind: lapsBehind,
      });
  }
  return standings;
}
