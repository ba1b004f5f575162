// Each car's messages have a delay of their own, which can swap two cars that cross the line together.
// The gaps to the leader are exact, and put the cars on one clock.
import { isKnown, minBy } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { LAPS_WITH_GAPS, type CarTiming } from '../feed/timing.ts';
import { asDurationMs } from '../../common/json.ts';
import type { SessionLap } from '../laps/lap.ts';
import type { FeedLap } from './feed-lap.ts';

/**
 * No message is delayed this long, so a larger shift comes from a gap measured at another moment.
 */
const LARGEST_SHIFT_MS = 5000;

/** After alignment, the order of two cars is certain if they are at least this far apart. */
const CLOSE_MS = 500;
/** The feed reports a change of position within this long of the car's crossing the line. */
export const POSITION_DELAY_MS = 1000;

export interface TimedCar {
  timing: CarTiming;
  laps: FeedLap[];
}

/**
 * For each car that completed this lap without a pit stop: when it did, and its gap to the leader.
 */
function crossings(
  cars: readonly TimedCar[],
  index: number,
): { car: TimedCar; endMs: number; gapMs: number }[] {
  return cars.flatMap((car) => {
    const { endMs = null, pitInMs, pitOutMs, isLost, rejoinMs } = car.laps[index] ?? {};
    if (endMs === null || isLost || rejoinMs || pitInMs !== null || pitOutMs !== null) return [];
    const gap = minBy(car.timing.gaps, ({ atMs }) => Math.abs(atMs - endMs))?.value;
    const gapMs = gap?.startsWith('LAP') ? 0 : asDurationMs(gap);
    return gapMs === null ? [] : { car, endMs, gapMs };
  });
}

/** By how much each car's clock is off that of the first leader. */
function shiftsOf(cars: readonly TimedCar[]): Map<TimedCar, number> {
  const readingsMs = new Map<TimedCar, number[]>();
  const shiftOf = (car: TimedCar): number | null => median(readingsMs.get(car) ?? []);
  for (let index = 0; index < LAPS_WITH_GAPS; index++) {
    const crossed = crossings(cars, index);
    const leader = crossed.find(({ gapMs }) => gapMs === 0);
    const leadersMs = leader && (readingsMs.size === 0 ? 0 : shiftOf(leader.car));
    if (!leader || !isKnown(leadersMs)) continue;
    for (const { car, endMs, gapMs } of crossed) {
      const shiftMs = leader.endMs + leadersMs + gapMs - endMs;
      if (Math.abs(shiftMs) < LARGEST_SHIFT_MS)
        readingsMs.set(car, [...(readingsMs.get(car) ?? []), shiftMs]);
    }
  }
  // A single gap may have been measured a corner before the line, so the median is taken.
  return new Map([...readingsMs.keys()].map((car) => [car, Math.round(shiftOf(car) ?? 0)]));
}

export function alignToLeader(cars: readonly TimedCar[]): void {
  const shiftsMs = shiftsOf(cars);
  // No car crossed later than its message arrived, so the least delayed car is not shifted.
  const largestMs = Math.max(...shiftsMs.values());
  for (const [{ laps }, shiftMs] of shiftsMs) {
    for (const lap of laps) lap.endMs = (lap.endMs ?? 0) + shiftMs - largestMs;
  }
}

/** Lap 1 has no time to check its end by, so between cars that are close the feed's own order decides. */
export function settleCloseStarts(
  firstLaps: readonly SessionLap[],
  cars: ReadonlyMap<string, CarTiming>,
): void {
  const order = firstLaps
    .filter(({ position }) => position !== null)
    .sort((a, b) => (a.position ?? 0) - (b.position ?? 0));
  function isSwapped(ahead: SessionLap, behind: SessionLap): boolean {
    const aheadMs = ahead.endMs ?? NaN;
    const behindMs = behind.endMs ?? NaN;
    const toldOf = ({ carNumber }: SessionLap): number =>
      cars
        .get(carNumber)
        ?.positions.findLast(({ atMs }) => atMs <= Math.max(aheadMs, behindMs) + POSITION_DELAY_MS)
        ?.value ?? NaN;
    return Math.abs(behindMs - aheadMs) < CLOSE_MS && toldOf(behind) < toldOf(ahead);
  }
  for (let next = 1; next < order.length; next++) {
    for (let at = next; at > 0; at--) {
      const ahead = order[at - 1];
      const behind = order[at];
      if (!ahead || !behind || !isSwapped(ahead, behind)) break;
      order.splice(at - 1, 2, behind, ahead);
    }
  }
  order.forEach((lap, ahead) => (lap.position = ahead + 1));
}
