import { firstFrom, isKnown } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { DRS_OPEN, isFrozen, NO_PEDAL_READING, type Readings } from '../../racing/channels.ts';
import type { Lap, SessionLap, TelemetryMeans } from './lap.ts';

/** With more than this share of a lap unrecorded, a mean would be that of only some corners. */
const MOST_UNRECORDED_SHARE = 0.1;
/** A longer step between samples counts as unrecorded. They usually come about 240 ms apart. */
const GAP_MS = 3000;

/** In this many dry laps somebody always uses DRS, so a channel that shows no use is dead. */
const ENOUGH_FOR_DRS_LAPS = 100;

export type Channel = 'rpm' | 'speedKph' | 'gear' | 'throttle' | 'brake' | 'drs';

/** One car's samples over a session. */
export interface Samples<Name extends string> {
  /** The moment of each sample, in UTC and in order. */
  utcMs: readonly number[];
  reading(channel: Name): (sample: number) => number | null;
}

export interface CarData extends Samples<Channel> {
  /** The moment at which the session's clock read 0. */
  zeroUtcMs: number;
}

function unrecordedMs(momentsMs: readonly number[]): number {
  const stepsMs = momentsMs.slice(1).map((ms, before) => ms - (momentsMs[before] ?? 0));
  return stepsMs.reduce((total, stepMs) => total + (stepMs > GAP_MS ? stepMs : 0), 0);
}

/** The indexes from `first` up to `end`, without the samples that only repeat an old one. */
function liveSamples(carData: CarData, first: number, end: number): number[] {
  const speedKph = carData.reading('speedKph');
  const throttle = carData.reading('throttle');
  const brake = carData.reading('brake');
  const rpm = carData.reading('rpm');
  const at = (sample: number): Readings => ({
    speedKph: speedKph(sample),
    throttle: throttle(sample),
    brake: brake(sample),
    rpm: rpm(sample),
  });
  const all = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
  return all.filter((sample) => sample === 0 || !isFrozen(at(sample), at(sample - 1)));
}

/** The means of the samples within a lap, both ends included. Null if the lap was not recorded. */
export function telemetryMeans(carData: CarData, { startMs, endMs }: Lap): TelemetryMeans | null {
  if (startMs === null || endMs === null) return null;
  const { utcMs, zeroUtcMs } = carData;
  const fromMs = zeroUtcMs + startMs;
  const toMs = zeroUtcMs + endMs;
  const first = firstFrom(utcMs, fromMs);
  const end = firstFrom(utcMs, toMs + 1);
  const samples = liveSamples(carData, first, end);
  const momentsMs = [fromMs, ...samples.map((sample) => utcMs[sample] ?? 0), toMs];
  // Many short freezes leave out as much as one long one.
  const isMuchFrozen = samples.length <= (end - first) * (1 - MOST_UNRECORDED_SHARE);
  if (isMuchFrozen || unrecordedMs(momentsMs) > (toMs - fromMs) * MOST_UNRECORDED_SHARE)
    return null;

  function meanOf(
    channel: Channel,
    valueOf: (reading: number) => number | null = (reading) => reading,
  ): number | null {
    const read = carData.reading(channel);
    let total = 0;
    let count = 0;
    for (const sample of samples) {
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
    brakePct: meanOf('brake', (brake) => (brake === NO_PEDAL_READING ? null : brake > 0 ? 100 : 0)),
    drsPct: meanOf('drs', (drs) => (DRS_OPEN.has(drs) ? 100 : 0)),
  };
}

/**
 * Some sessions' DRS channel never changes. In a dry session that is a fault, so DRS use is made
 * unknown instead of 0%.
 */
export function forgetDeadDrs(laps: readonly SessionLap[]): void {
  const isWet = laps.some(({ tyre }) => /WET|INTER/.test(tyre.compound ?? ''));
  if (
    isWet ||
    laps.filter(({ means }) => means).length < ENOUGH_FOR_DRS_LAPS ||
    laps.some(({ means }) => means?.drsPct)
  )
    return;
  for (const { means } of laps) if (means) means.drsPct = null;
}

/** The distance that a flying lap covers: its mean speed times its time. */
export function lapLengthM(laps: readonly SessionLap[]): number | null {
  const flying = laps.filter(
    ({ number, pitInMs, pitOutMs }) => number > 1 && pitInMs === null && pitOutMs === null,
  );
  const lengthM = median(
    flying
      .map(({ means, timeMs }) =>
        means?.avgSpeedKph && timeMs ? (means.avgSpeedKph * timeMs) / 3600 : null,
      )
      .filter(isKnown),
  );
  return lengthM && Math.round(lengthM);
}
