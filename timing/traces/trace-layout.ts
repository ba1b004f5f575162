// A session's samples as `fetch` and the demo write them, under the headers of FastF1's telemetry.
import { csvText, type CsvValue } from '../../common/csv-text.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import type { LapSamples } from './samples.ts';

export const TRACE_HEADERS = {
  season: 'Season',
  grandPrix: 'Grand_Prix',
  session: 'Session',
  driver: 'Driver',
  lapNumber: 'Lap_Number',
  lapTimeMs: 'Duration',
  timeMs: 'Time',
  source: 'Source',
  speedKph: 'Speed',
  throttle: 'Throttle',
  brake: 'Brake',
  gear: 'nGear',
  rpm: 'RPM',
  drs: 'DRS',
  xDm: 'X',
  yDm: 'Y',
} as const;

export interface SampledLap extends LapSamples {
  driver: string;
  lapNumber: number;
  lapTimeMs: number;
}

const NO_CHANNELS = new Array<CsvValue>(6).fill(null);

/**
 * Yields CSV text a lap at a time. Each row is one measurement of the car or of its position, and
 * none is interpolated.
 */
export function* tracesCsv(
  event: { season: number; grandPrix: string; session: SessionKind },
  laps: Iterable<SampledLap>,
): Generator<string> {
  yield csvText([Object.values(TRACE_HEADERS)]);
  for (const { driver, lapNumber, lapTimeMs, car, fixes } of laps) {
    const ofLap = csvText(
      [[event.season, event.grandPrix, event.session, driver, lapNumber, lapTimeMs / 1000]],
      '',
    );
    const line = (timeMs: number, ...cells: CsvValue[]): string =>
      `${ofLap},${timeMs / 1000},${cells.join(',')}\n`;
    yield [
      ...car.map(({ timeMs, speedKph, throttle, brake, gear, rpm, drs }) =>
        line(timeMs, 'car', speedKph, throttle, brake, gear, rpm, drs, null, null),
      ),
      ...fixes.map(({ timeMs, xDm, yDm }) => line(timeMs, 'pos', ...NO_CHANNELS, xDm, yDm)),
      // A lap without samples still gets a row, so that the load can say why it has no trace.
      ...(car.length === 0 ? [line(0, 'car', ...NO_CHANNELS, null, null)] : []),
    ].join('');
  }
}
