// Each car's messages have a delay of their own, which can swap two cars that cross the line together.
// The gaps to the leader are exact, and put the cars on one clock.
import { minBy } from '../../common/collections.ts';
import { LAPS_WITH_GAPS, type CarTiming } from '../feed/timing.ts';
import { asDurationMs } from '../../common/json.ts';
import type { FeedLap } from './feed-lap.ts';

/** No message is delayed this much: a larger shift comes from a gap that belongs to another moment. */
const LARGEST_SHIFT_MS = 5000;

export interface TimedCar {
  timing: CarTiming;
  laps: FeedLap[];
}

/** The gap of each car that completed this lap without visiting the pits, and when it did. */
function crossings(
  cars: readonly TimedCar[],
  index: number,
): { car: TimedCar; endMs: number; gapMs: number }[] {
  return cars.flatMap((car) => {
    const { endMs = null, pitInMs, pitOutMs } = car.laps[index] ?? {};
    if (endMs === null || pitInMs !== null || pitOutMs !== null) return [];
    const gap = minBy(car.timing.gaps, ({ atMs }) => Math.abs(atMs - endMs))?.value;
    const gapMs = gap?.startsWith('LAP') ? 0 : asDurationMs(gap);
    return gapMs === null ? [] : { car, endMs, gapMs };
  });
}

export function alignToLeader(cars: readonly TimedCar[]): void {
  const shiftsMs = new Map<TimedCar, number>();

  for (let index = 0; index < LAPS_WITH_GAPS; index++) {
    if (cars.every((car) => shiftsMs.has(car) || index >= car.laps.length)) break;
    const crossed = crossings(cars, index);
    const leader = crossed.find(({ gapMs }) => gapMs === 0);
    if (!leader || (shiftsMs.size > 0 && !shiftsMs.has(leader.car))) continue;
    for (const { car, endMs, gapMs } of crossed) {
      const shiftMs = leader.endMs + (shiftsMs.get(leader.car) ?? 0) + gapMs - endMs;
      if (!shiftsMs.has(car) && Math.abs(shiftMs) < LARGEST_SHIFT_MS) shiftsMs.set(car, shiftMs);
    }
  }
  // No car can have crossed later than its message came, so the least delayed stays where it is.
  const largestMs = Math.max(...shiftsMs.values());
  for (const [{ laps }, shiftMs] of shiftsMs) {
    for (const lap of laps) lap.endMs = (lap.endMs ?? 0) + shiftMs - largestMs;
  }
}
