// The laps that get a trace, and the samples that lie within each.
import { firstFrom, groupBy, minBy } from '../../common/collections.ts';
import type { CarSample, Fix, TraceLevel } from '../../racing/channels.ts';
import type { SessionLap } from '../laps/lap.ts';
import type { CarData, Samples } from '../laps/telemetry-means.ts';

export type Positions = Samples<'xDm' | 'yDm'>;

export interface LapSamples {
  car: CarSample[];
  fixes: Fix[];
}

export type FlyingLap = SessionLap & { startMs: number; timeMs: number };

/** A lap's samples are cut out only when it is written, as a whole race's would fill the memory. */
export type SamplesByLap = Map<FlyingLap, () => LapSamples>;

/** A lap from the grid or through the pit lane cannot be laid over another. */
function isFlying(lap: SessionLap): lap is FlyingLap {
  const { number, startMs, timeMs, pitInMs, pitOutMs } = lap;
  return number > 1 && startMs !== null && timeMs !== null && (pitInMs ?? pitOutMs) === null;
}

export function lapsToTrace(laps: readonly SessionLap[], level: TraceLevel): FlyingLap[] {
  const flying = level === 'none' ? [] : laps.filter(isFlying);
  if (level !== 'best') return flying;
  const kept = flying.filter(({ isDeleted }) => !isDeleted);
  return [...groupBy(kept, ({ carNumber }) => carNumber).values()].flatMap(
    (own) => minBy(own, ({ timeMs }) => timeMs) ?? [],
  );
}

/** The samples within a lap, both ends included. */
function during<Sample>(
  { utcMs }: { utcMs: readonly number[] },
  fromUtcMs: number,
  lapTimeMs: number,
  read: (sample: number, timeMs: number) => Sample | null,
): Sample[] {
  const samples: Sample[] = [];
  for (
    let at = firstFrom(utcMs, fromUtcMs);
    (utcMs[at] ?? Infinity) <= fromUtcMs + lapTimeMs;
    at++
  ) {
    const sample = read(at, Math.round((utcMs[at] ?? 0) - fromUtcMs));
    if (sample) samples.push(sample);
  }
  return samples;
}

export function samplesOf(
  lap: FlyingLap,
  carData: CarData,
  positions: Positions | null,
): LapSamples {
  const fromUtcMs = carData.zeroUtcMs + lap.startMs;
  const car = during(carData, fromUtcMs, lap.timeMs, (sample, timeMs) => {
    const speedKph = carData.reading('speedKph')(sample);
    if (speedKph === null) return null;
    const [throttle = null, brake = null, gear = null, rpm = null, drs = null] = (
      ['throttle', 'brake', 'gear', 'rpm', 'drs'] as const
    ).map((channel) => carData.reading(channel)(sample));
    return { timeMs, speedKph, throttle, brake, gear, rpm, drs };
  });
  if (!positions) return { car, fixes: [] };
  const x = positions.reading('xDm');
  const y = positions.reading('yDm');
  const fixes = during(positions, fromUtcMs, lap.timeMs, (sample, timeMs) => {
    const xDm = x(sample);
    const yDm = y(sample);
    return xDm === null || yDm === null ? null : { timeMs, xDm, yDm };
  });
  return { car, fixes };
}
