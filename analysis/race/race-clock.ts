// Where the cars were, from the sums of their lap times.
import { joined } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { DAY_MS } from '../../common/time.ts';

export interface ClockedLap {
  lapNumber: number;
  timeMs: number | null;
  /** Of a lap without a time: how much longer than the field's it is known to have been. */
  delayMs?: number;
  position: number | null;
  isPitIn?: boolean;
  /** The time of day at which the lap began. */
  startOfDayMs?: number | null;
}

export interface Gaps {
  /**
   * Time since the start, at the end of the lap. Null once a lap time has been missing, unless the
   * lap's time of day gives it.
   */
  endMs: number | null;
  toLeaderMs: number | null;
  /** To the car one place ahead in the race. */
  aheadMs: number | null;
  /** To whichever car was ahead on the road as the lap began. Over an hour if there was none. */
  onRoadMs: number | null;
}

interface Crossing {
  lap: ClockedLap;
  gaps: Gaps;
  next: Gaps | undefined;
  /**
   * The time since the start, with the field's median in place of any missing lap time. It is good
   * enough to order the cars.
   */
  aboutMs: number;
}

/** The field's median time, by lap number. */
export function usualTimesMs(drives: readonly (readonly ClockedLap[])[]): number[] {
  const byLap: number[][] = [];
  for (const drive of drives)
    for (const { lapNumber, timeMs } of drive)
      if (timeMs !== null) (byLap[lapNumber] ??= []).push(timeMs);
  return byLap.map((timesMs) => median(timesMs) ?? 0);
}

/**
 * Gives the time since the start at a lap's end from its time of day, for when the sum of lap times
 * is broken: the feed has no time for lap 1. A lap without a position gets none, as that lap's
 * leader might be missing too.
 */
function clockOf(
  drives: readonly (readonly ClockedLap[])[],
): (lap: ClockedLap, next?: ClockedLap) => number | null {
  const dated = drives.flat().filter(({ startOfDayMs }) => typeof startOfDayMs === 'number');
  // Whole seconds mean that a spreadsheet has dropped the fractions, which gaps need.
  if (!dated.some(({ startOfDayMs }) => Number(startOfDayMs) % 1000)) return () => null;
  const since = (ms: number, originMs: number): number =>
    ((ms - originMs + 1.5 * DAY_MS) % DAY_MS) - DAY_MS / 2;
  const anyMs = Number(dated[0]?.startOfDayMs);
  const startsMs = drives.flatMap(([first, second]) =>
    first?.lapNumber === 1 &&
    first.timeMs !== null &&
    second?.lapNumber === 2 &&
    second.startOfDayMs
      ? since(second.startOfDayMs - first.timeMs, anyMs)
      : [],
  );
  const originMs = anyMs + Math.round(median(startsMs) ?? 0);
  const hasPositions = dated.some(({ position }) => position !== null);
  return ({ lapNumber, startOfDayMs = null, timeMs, position }, next) => {
    if (hasPositions && position === null) return null;
    if (startOfDayMs !== null && timeMs !== null) return since(startOfDayMs + timeMs, originMs);
    const nextStartMs = next?.lapNumber === lapNumber + 1 ? (next.startOfDayMs ?? null) : null;
    return nextStartMs === null ? null : since(nextStartMs, originMs);
  };
}

/** The gaps at the end of every lap. `runs` has each driver's laps in order, as does the result. */
export function raceGaps(drives: readonly (readonly ClockedLap[])[], withRoad = true): Gaps[][] {
  const byLap: Crossing[][] = [];
  let usual: number[] | undefined;
  const usualMs = (lapNumber: number): number => (usual ??= usualTimesMs(drives))[lapNumber] ?? 0;
  let clock: ReturnType<typeof clockOf> | undefined;

  const all = drives.map((drive) => {
    const ofDrive = drive.map((): Gaps => ({
      endMs: null,
      toLeaderMs: null,
      aheadMs: null,
      onRoadMs: null,
    }));
    const lastTimed = drive.findLastIndex(({ timeMs }) => timeMs !== null);
    let aboutMs = 0;
    let isExact = true;
    let reached = 0;
    for (let at = 0; at <= lastTimed; at++) {
      const lap = drive[at]!;
      const gaps = ofDrive[at]!;
      isExact &&= lap.timeMs !== null && lap.lapNumber === reached + 1;
      while (++reached < lap.lapNumber) aboutMs += usualMs(reached);
      aboutMs += lap.timeMs ?? usualMs(reached) + (lap.delayMs ?? 0);
      const clockMs = isExact ? null : (clock ??= clockOf(drives))(lap, drive[at + 1]);
      if (clockMs !== null) {
        aboutMs = clockMs;
        isExact = true;
      }
      if (isExact) gaps.endMs = aboutMs;
      const next = drive[at + 1]?.lapNumber === reached + 1 ? ofDrive[at + 1] : undefined;
      (byLap[reached] ??= []).push({ lap, gaps, next, aboutMs });
    }
    return ofDrive;
  });
  byLap.forEach(placeOnLap);
  if (withRoad) placeOnRoad(joined(byLap.filter(Boolean)));
  return all;
}

function placeOnLap(crossings: Crossing[]): void {
  crossings.sort((a, b) => a.aboutMs - b.aboutMs);
  // A file of a few drivers need not have the leader, or the car ahead.
  const hasPlace = (place: number): boolean =>
    crossings.some(({ lap }) => (lap.position ?? place) === place);
  const leaderMs = hasPlace(1) ? crossings[0]!.gaps.endMs : null;
  const isWholeField = crossings.every(({ lap }) => (lap.position ?? 0) <= crossings.length);
  crossings.forEach(({ lap, gaps }, ahead) => {
    const aheadMs = crossings[ahead - 1]?.gaps.endMs ?? null;
    if (gaps.endMs === null) return;
    if (leaderMs !== null) gaps.toLeaderMs = gaps.endMs - leaderMs;
    if (aheadMs !== null && (isWholeField || hasPlace((lap.position ?? 0) - 1)))
      gaps.aheadMs = gaps.endMs - aheadMs;
  });
}

function placeOnRoad(crossings: Crossing[]): void {
  let previousMs = -DAY_MS;
  for (const { lap, next, aboutMs } of crossings
    .filter(({ gaps }) => gaps.endMs !== null)
    .sort((a, b) => a.aboutMs - b.aboutMs)) {
    if (next) next.onRoadMs = aboutMs - previousMs;
    // A car that crosses the line in the pit lane is in nobody's way.
    if (!lap.isPitIn) previousMs = aboutMs;
  }
}
