// Made-up telemetry of a lap, which adds up to its sector times.
import { interpolate } from '../analysis/traces/trace.ts';
import { minBy } from '../common/collections.ts';
import { mean, sum } from '../common/statistics.ts';
import type { Random } from '../common/random.ts';
import type { LapSamples } from '../timing/traces/samples.ts';
import type { SampledLap } from '../timing/traces/trace-layout.ts';
import type { DemoLap } from './race.ts';
import { makeTrack, type Track } from './track.ts';
import type { Car, Circuit } from './world.ts';

const STEP_M = 10;
const SAMPLE_MS = 280;
const TOP_KPH = 320;
/** How much the square of the speed in km/h rises with each metre from an apex. */
const GAIN = { braking: 620, accelerating: 210 };

export interface Style {
  /** Factors on the apex speeds. */
  slowCorners: number;
  fastCorners: number;
}

function speedsKph({ lengthM, corners }: Track, { slowCorners, fastCorners }: Style): number[] {
  return Array.from({ length: Math.round(lengthM / STEP_M) + 1 }, (_, step) => {
    const limits = corners.flatMap(({ atM, apexKph }) => {
      const kph = apexKph * (apexKph < 150 ? slowCorners : fastCorners);
      const sinceM = (step * STEP_M - atM + lengthM) % lengthM;
      return [
        kph ** 2 + GAIN.accelerating * Math.max(0, sinceM - 25),
        kph ** 2 + GAIN.braking * Math.max(0, lengthM - sinceM - 25),
      ];
    });
    return Math.min(TOP_KPH, Math.sqrt(Math.min(...limits)));
  });
}

function timesMs(speeds: readonly number[]): number[] {
  let totalMs = 0;
  return speeds.map(
    (kph, step) => (totalMs += step === 0 ? 0 : (7200 * STEP_M) / (kph + speeds[step - 1]!)),
  );
}

/** `shares` are the fractions of a typical lap's time that lie in each of the first two sectors. */
export function driveLap(
  track: Track,
  style: Style,
  sectorsMs: readonly number[],
  shares: readonly number[],
  random: Random,
): LapSamples {
  const speeds = speedsKph(track, style);
  const distancesM = speeds.map((_, step) => step * STEP_M);
  const ownMs = timesMs(speeds);
  const usualMs = timesMs(speedsKph(track, { slowCorners: 1, fastCorners: 1 }));
  const linesMs = [0, ...[1, 2].map((count) => sum(shares.slice(0, count))), 1].map((share) =>
    interpolate(distancesM, ownMs, interpolate(usualMs, distancesM, share * usualMs.at(-1)!)),
  );
  const clockMs = [0, 1, 2, 3].map((count) => sum(sectorsMs.slice(0, count)));
  const lapMs = sum(sectorsMs);
  const distanceAt = (timeMs: number): number =>
    interpolate(ownMs, distancesM, interpolate(clockMs, linesMs, timeMs));
  const kphAt = (timeMs: number): number => {
    const fromMs = Math.max(0, timeMs - 150);
    const toMs = Math.min(lapMs, timeMs + 150);
    return (3600 * (distanceAt(toMs) - distanceAt(fromMs))) / (toMs - fromMs);
  };
  const firstMs = random.wholeBetween(0, SAMPLE_MS - 1);
  const momentsMs = Array.from(
    { length: Math.ceil((lapMs - firstMs) / SAMPLE_MS) },
    (_, at) => firstMs + at * SAMPLE_MS,
  );
  return {
    car: momentsMs.map((timeMs) => {
      const kph = kphAt(timeMs);
      const gain = kphAt(Math.min(lapMs, timeMs + SAMPLE_MS)) - kph;
      const gear = Math.min(8, Math.floor(kph / 40) + 1);
      return {
        timeMs,
        speedKph: Math.round(kph),
        throttle:
          gain < -3 ? 0 : kph > 280 ? 100 : Math.min(100, Math.max(20, Math.round(gain * 25))),
        brake: gain < -6 ? 100 : 0,
        gear,
        rpm: Math.round(9800 + (kph - 40 * (gear - 1)) * 45),
        drs: kph > 300 && gain > -3 ? 12 : 0,
      };
    }),
    // Every second sample is enough for a track map.
    fixes: momentsMs
      .filter((_, at) => at % 2 === 0)
      .map((timeMs) => ({ timeMs, ...track.positionAt(distanceAt(timeMs)) })),
  };
}

/** A car that is quick on the straights has less wing, and pays for it in fast corners. */
export function bestLapSamples(
  cars: readonly Car[],
  circuit: Circuit,
  laps: readonly DemoLap[],
  random: Random,
): SampledLap[] {
  const track = makeTrack(circuit.lengthM, random);
  const usualKph = mean(cars.map(({ topSpeedKph }) => topSpeedKph)) ?? 0;
  return cars.flatMap((car) => {
    const best = minBy(
      laps.filter(({ driver }) => driver === car.code),
      ({ lapTimeMs }) => Number(lapTimeMs),
    );
    if (!best) return [];
    const style = {
      slowCorners: 1 + random.noise(0.015),
      fastCorners: 1 - (car.topSpeedKph - usualKph) * 0.005,
    };
    const sectorsMs = [best.sector1Ms, best.sector2Ms, best.sector3Ms].map(Number);
    const samples = driveLap(track, style, sectorsMs, circuit.sectorShares, random);
    return {
      driver: car.code,
      lapNumber: Number(best.lapNumber),
      lapTimeMs: Number(best.lapTimeMs),
      ...samples,
    };
  });
}
