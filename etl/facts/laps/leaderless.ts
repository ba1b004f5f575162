import { groupBy, isKnown } from '../../../common/collections.ts';
import type { SourceLap } from './layouts/laps.ts';

/**
 * The lap numbers on which nobody is first, in a race whose cars fill every place from 1 on most
 * laps. A file of a few drivers is no such race, and need not have the leader.
 */
export function leaderlessLaps(
  laps: readonly Pick<SourceLap, 'lapNumber' | 'position'>[],
): number[] {
  const placed = laps.filter(({ position }) => isKnown(position));
  const byLap = [...groupBy(placed, ({ lapNumber }) => lapNumber)];
  const whole = byLap.filter(([, cars]) =>
    cars.every(({ position }) => Number(position) <= cars.length),
  );
  if (whole.length <= byLap.length / 2) return [];
  return byLap
    .filter(([, cars]) => cars.every(({ position }) => position !== 1))
    .map(([lapNumber]) => lapNumber)
    .sort((a, b) => a - b);
}
