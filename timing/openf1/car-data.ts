import type { SessionLap } from '../laps/lap.ts';
import { telemetryMeans, type Channel, type Samples } from '../laps/telemetry-means.ts';
import type { Openf1Row } from './tables.ts';

/** One car's rows of `car_data` or `location`, which may come in any order. */
export function inOrder<Name extends string>(
  rows: readonly Record<NoInfer<Name> | 'atMs', number | null>[],
): Samples<Name> {
  const samples = rows
    .filter(({ atMs }) => atMs !== null)
    .sort((a, b) => (a.atMs ?? 0) - (b.atMs ?? 0));
  return {
    utcMs: samples.map(({ atMs }) => atMs ?? 0),
    reading: (channel) => (sample) => samples[sample]?.[channel] ?? null,
  };
}

/** Sets each of one car's laps' telemetry means, from its rows of `car_data`. */
export function addMeans(
  laps: readonly SessionLap[],
  rows: readonly Openf1Row<'car_data'>[],
  zeroUtcMs: number,
): void {
  const carData = { ...inOrder<Channel>(rows), zeroUtcMs };
  for (const lap of laps) lap.means = telemetryMeans(carData, lap);
}
