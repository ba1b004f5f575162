import type { SessionLap } from '../laps/lap.ts';
import { telemetryMeans, type CarData } from '../laps/telemetry-means.ts';
import type { Openf1Row } from './tables.ts';

/** Gives one car's laps the means of its samples. */
export function addMeans(
  laps: readonly SessionLap[],
  rows: readonly Openf1Row<'car_data'>[],
  zeroUtcMs: number,
): void {
  const samples = rows
    .filter(({ atMs }) => atMs !== null)
    .sort((a, b) => (a.atMs ?? 0) - (b.atMs ?? 0));
  const carData: CarData = {
    utcMs: samples.map(({ atMs }) => atMs ?? 0),
    zeroUtcMs,
    reading: (channel) => (sample) => samples[sample]?.[channel] ?? null,
  };
  for (const lap of laps) lap.means = telemetryMeans(carData, lap);
}
