import type { Feed } from '../feed/feed.ts';
import type { Lap } from '../laps/lap.ts';

/** A stop is told as the car leaves, and the feed's clocks differ by a second or two. */
const TOLD_AFTER_ENTRY_MS = { least: -3000, most: 180_000 };

/** Puts each of a car's stops on its in-lap. That goes by the clock, as the feed often leaves the lap blank. */
export function setStationaryTimes(carNumber: string, laps: readonly Lap[], feed: Feed): void {
  const zeroUtcMs = feed.raceControl?.zeroUtcMs ?? null;
  for (const { atMs, value } of feed.stops?.get(carNumber) ?? []) {
    // A snapshot repeats stops of long ago, so their own moment goes first.
    const toldMs = value.utcMs === null || zeroUtcMs === null ? atMs : value.utcMs - zeroUtcMs;
    const sinceMs = ({ pitInMs }: Lap): number => toldMs - (pitInMs ?? NaN);
    const inLap = laps.findLast((lap) => sinceMs(lap) > TOLD_AFTER_ENTRY_MS.least);
    if (inLap && sinceMs(inLap) < TOLD_AFTER_ENTRY_MS.most) inLap.stationaryMs = value.stationaryMs;
  }
}
