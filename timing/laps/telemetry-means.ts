import type { Channel, Telemetry } from '../feed/car-data.ts';
import type { FeedLap } from '../feed-laps/feed-lap.ts';

/** What the brake channel shows when it has no reading. Otherwise it is 0 or 100. */
const NO_BRAKE_READING = 104;
const DRS_OPEN = new Set([10, 12, 14]);

/** With more than this share of a lap unrecorded, a mean would be that of only some corners. */
const MOST_UNRECORDED_SHARE = 0.1;
/** Samples come about 240 ms apart. */
const GAP_MS = 3000;

export interface TelemetryMeans {
  avgSpeedKph: number | null;
  avgRpm: number | null;
  avgGear: number | null;
  brakePct: number | null;
  drsPct: number | null;
}

/** The index of the first of `sorted` that is not below `value`. */
function firstFrom(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function unrecordedMs(momentsMs: readonly number[]): number {
  const stepsMs = momentsMs.slice(1).map((ms, before) => ms - (momentsMs[before] ?? 0));
  return stepsMs.reduce((total, stepMs) => total + (stepMs > GAP_MS ? stepMs : 0), 0);
}

/** The means of the samples within a lap, both ends included. Null if the lap was not recorded. */
export function telemetryMeans(
  telemetry: Telemetry,
  carNumber: string,
  { startMs, endMs }: FeedLap,
): TelemetryMeans | null {
  if (startMs === null || endMs === null) return null;
  const { utcMs, zeroUtcMs } = telemetry;
  const [fromMs, toMs] = [zeroUtcMs + startMs, zeroUtcMs + endMs];
  const [first, end] = [firstFrom(utcMs, fromMs), firstFrom(utcMs, toMs + 1)];
  if (
    first >= end ||
    unrecordedMs([fromMs, ...utcMs.slice(first, end), toMs]) >
      (toMs - fromMs) * MOST_UNRECORDED_SHARE
  )
    return null;

  function meanOf(
    channel: Channel,
    valueOf: (reading: number) => number | null = (reading) => reading,
  ): number | null {
    const read = telemetry.reading(carNumber, channel);
    let [total, count] = [0, 0];
    for (let sample = first; sample < end; sample++) {
      const reading = read(sample);
      const value = reading === null ? null : valueOf(reading);
      if (value === null) continue;
      total += value;
      count++;
    }
    return count === 0 ? null : total / count;
  }
  const avgSpeedKph = meanOf('speedKph');
  // A car that went round the track at no speed at all has a dead transmitter.
  if (!avgSpeedKph) return null;
  return {
    avgSpeedKph,
    avgRpm: meanOf('rpm'),
    avgGear: meanOf('gear'),
    brakePct: meanOf('brake', (brake) => (brake === NO_BRAKE_READING ? null : brake > 0 ? 100 : 0)),
    drsPct: meanOf('drs', (drs) => (DRS_OPEN.has(drs) ? 100 : 0)),
  };
}
