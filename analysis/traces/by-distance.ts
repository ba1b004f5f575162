// From one lap's samples, which come by time, to its trace by distance. docs/telemetry.md has the method.
import {
  DRS_OPEN,
  isFrozen,
  NO_PEDAL_READING,
  type CarSample,
  type Fix,
} from '../../racing/channels.ts';
import { TRACE_STEP_M } from '../../schema/tables/trace-facts.ts';
import { interpolate, type Point, type TracedLap } from './trace.ts';

export type Measured = Pick<
  TracedLap,
  'length_m' | 'min_speed_kph' | 'max_speed_kph' | 'hole_ms' | 'missing_reason'
>;

/**
 * A longer step between samples is a hole. They come about 240 ms apart, though even pole laps have
 * steps of 1.4 s.
 */
export const HOLE_MS = 800;
/** A lap with a longer hole gets no trace, as a whole braking zone fits into this. */
const LONGEST_HOLE_MS = 3000;
const MOST_HOLE_SHARE = 0.25;
/**
 * Positions are interpolated over at most this long, in which a straight line stays on the track.
 */
const POSITION_HOLE_MS = 1500;
const STANDSTILL_KPH = 10;
const TOP_GEAR = 8;
/** The range of plausible lap lengths. No circuit has been shorter or, since 1977, longer. */
const LAP_LENGTHS_M = [2000, 8000] as const;
const MS_PER_M_AT_1_KPH = 3600;

const pedal = (reading: number | null): number | null =>
  reading === NO_PEDAL_READING ? null : reading;

function blend(from: number | null, to: number | null, share: number): number | null {
  return from === null || to === null ? null : Math.round(from + (to - from) * share);
}

/** Extends the first and the last sample to the start and the end of the lap. */
function withEnds(samples: readonly CarSample[], lapTimeMs: number): CarSample[] {
  const first = samples[0]!;
  const last = samples.at(-1)!;
  return [
    ...(first.timeMs > 0 ? [{ ...first, timeMs: 0 }] : []),
    ...samples,
    ...(last.timeMs < lapTimeMs ? [{ ...last, timeMs: lapTimeMs }] : []),
  ];
}

/**
 * The distance at each sample, by the trapezoid rule. Multiplying each speed by the step before it
 * would overstate the distance under acceleration, most of all across a hole.
 */
function distancesM(samples: readonly CarSample[]): number[] {
  let totalM = 0;
  return samples.map(({ timeMs, speedKph }, at) => {
    const before = samples[at - 1] ?? { timeMs, speedKph };
    return (totalM +=
      (((before.speedKph + speedKph) / 2) * (timeMs - before.timeMs)) / MS_PER_M_AT_1_KPH);
  });
}

function positions(fixes: readonly Fix[]): (timeMs: number) => Pick<Point, 'x_dm' | 'y_dm'> {
  let after = 1;
  return (timeMs) => {
    while (after < fixes.length - 1 && fixes[after]!.timeMs < timeMs) after++;
    const from = fixes[after - 1];
    const to = fixes[after];
    if (
      !from ||
      !to ||
      Math.max(to.timeMs, timeMs) - Math.min(from.timeMs, timeMs) > POSITION_HOLE_MS
    )
      return { x_dm: null, y_dm: null };
    const share = (timeMs - from.timeMs) / (to.timeMs - from.timeMs);
    return { x_dm: blend(from.xDm, to.xDm, share), y_dm: blend(from.yDm, to.yDm, share) };
  };
}

function pointsOf(
  samples: readonly CarSample[],
  atM: readonly number[],
  fixes: readonly Fix[],
): Point[] {
  const lengthM = atM.at(-1)!;
  const positionAt = positions(fixes);
  const stepsM = Array.from(
    { length: Math.ceil((lengthM - 1) / TRACE_STEP_M) },
    (_, step) => step * TRACE_STEP_M,
  );
  let after = 1;
  return [...stepsM, lengthM].map((distanceM) => {
    while (after < samples.length - 1 && atM[after]! < distanceM) after++;
    const from = samples[after - 1]!;
    const to = samples[after]!;
    // Under even acceleration, it is the square of the speed that is linear in distance.
    const speedKph = Math.sqrt(
      interpolate(
        [atM[after - 1]!, atM[after]!],
        [from.speedKph ** 2, to.speedKph ** 2],
        distanceM,
      ),
    );
    const sinceMs =
      (2 * MS_PER_M_AT_1_KPH * (distanceM - atM[after - 1]!)) / (from.speedKph + speedKph);
    const share = sinceMs / (to.timeMs - from.timeMs);
    const isHole = to.timeMs - from.timeMs > HOLE_MS;
    const { brake, gear, drs } = share < 0.5 ? from : to;
    const measured = <Value>(value: Value): Value | null => (isHole ? null : value);
    return {
      distance_m: Math.round(distanceM),
      time_ms: Math.round(from.timeMs + sinceMs),
      is_hole: isHole,
      speed_kph: measured(Math.round(speedKph)),
      throttle_pct: measured(blend(pedal(from.throttle), pedal(to.throttle), share)),
      is_braking: measured(pedal(brake) === null ? null : brake !== 0),
      gear: measured(gear !== null && gear <= TOP_GEAR ? gear : null),
      rpm: measured(blend(from.rpm, to.rpm, share)),
      is_drs_open: measured(drs === null ? null : DRS_OPEN.has(drs)),
      ...positionAt(from.timeMs + sinceMs),
    };
  });
}

function within<Sample extends { timeMs: number }>(
  samples: readonly Sample[],
  lapTimeMs: number,
): Sample[] {
  return samples
    .filter(({ timeMs }) => timeMs >= 0 && timeMs <= lapTimeMs)
    .sort((a, b) => a.timeMs - b.timeMs)
    .filter(({ timeMs }, at, sorted) => timeMs !== sorted[at - 1]?.timeMs);
}

function stepsMs(samples: readonly CarSample[]): number[] {
  return samples.map(({ timeMs }, at) => timeMs - (samples[at - 1]?.timeMs ?? 0));
}

export function noTrace(reason: string, holeMs = 0): { measured: Measured; points: Point[] } {
  const unknown = { length_m: null, min_speed_kph: null, max_speed_kph: null };
  return { measured: { ...unknown, hole_ms: holeMs, missing_reason: reason }, points: [] };
}

/** Samples may be in any order. A lap with too little data gets no points, and a reason. */
export function traceByDistance(
  car: readonly CarSample[],
  fixes: readonly Fix[],
  lapTimeMs: number,
): { measured: Measured; points: Point[] } {
  const sent = within(car, lapTimeMs);
  const own = sent.filter((sample, at) => !isFrozen(sample, sent[at - 1]));
  if (own.length === 0) return noTrace('the recording has no speeds of it', lapTimeMs);
  const samples = withEnds(own, lapTimeMs);
  const holesMs = stepsMs(samples).filter((stepMs) => stepMs > HOLE_MS);
  const holeMs = holesMs.reduce((total, stepMs) => total + stepMs, 0);
  const longestMs = Math.max(0, ...holesMs);
  if (longestMs > LONGEST_HOLE_MS) {
    const wasSent = Math.max(...stepsMs(withEnds(sent, lapTimeMs))) <= LONGEST_HOLE_MS;
    const what = wasSent ? "the car's data is frozen for" : 'the recording has a hole of';
    return noTrace(`${what} ${(longestMs / 1000).toFixed(1)} s`, holeMs);
  }
  if (holeMs > lapTimeMs * MOST_HOLE_SHARE)
    return noTrace(
      `${Math.round((100 * holeMs) / lapTimeMs)}% of it lies in holes of the recording`,
      holeMs,
    );

  const speedsKph = own.map(({ speedKph }) => speedKph);
  const lowestKph = Math.min(...speedsKph);
  const highestKph = Math.max(...speedsKph);
  if (lowestKph === highestKph)
    return noTrace('its speed never changes, so the sensor is stuck', holeMs);
  if (lowestKph < STANDSTILL_KPH) return noTrace('the car stands still in it', holeMs);
  const atM = distancesM(samples);
  const lengthM = atM.at(-1)!;
  if (lengthM < LAP_LENGTHS_M[0] || lengthM > LAP_LENGTHS_M[1])
    return noTrace(`its speeds add up to ${Math.round(lengthM)} m, which is no lap`, holeMs);
  return {
    measured: {
      length_m: Math.round(lengthM * 10) / 10,
      min_speed_kph: Math.round(lowestKph),
      max_speed_kph: Math.round(highestKph),
      hole_ms: holeMs,
      missing_reason: null,
    },
    // A position of (0, 0) means no fix, even when the car is said to be on the track.
    points: pointsOf(
      samples,
      atM,
      within(fixes, lapTimeMs).filter(({ xDm, yDm }) => xDm !== 0 || yDm !== 0),
    ),
  };
}
