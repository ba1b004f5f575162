// A made-up lap of 90 s with three corners, at 80, 130 and 230 km/h.
import { interpolate, Trace } from '../../analysis/traces/trace.ts';
import { traceByDistance } from '../../analysis/traces/by-distance.ts';
import { fastf1Csv, madeUpLaps, plainCsv } from '../support/fixtures.ts';

const SECONDS = [0, 10, 13, 14, 24, 38, 40.5, 41.5, 50, 66, 68, 69, 75, 90];
const KPH = [300, 300, 80, 80, 300, 300, 130, 130, 300, 300, 230, 230, 300, 300];

/** A slower lap is slower everywhere, so all are equally long. `lateMs` is the error in the estimate of its start. */
export function samples(lapTimeMs = 90_000, { stepMs = 250, lateMs = 0 } = {}) {
  return Array.from({ length: Math.floor((lapTimeMs - 100) / stepMs) + 1 }, (_, at) => {
    const timeMs = 100 + at * stepMs;
    const kphAt = (ms) =>
      (interpolate(SECONDS, KPH, (90 * (ms + lateMs)) / lapTimeMs) * 90_000) / lapTimeMs;
    const [speedKph, isBraking] = [kphAt(timeMs), kphAt(timeMs + 1) < kphAt(timeMs) - 0.001];
    return {
      timeMs,
      speedKph,
      throttle: isBraking ? 0 : 100,
      brake: isBraking ? 100 : 0,
      gear: 5,
      rpm: 11_000,
      drs: 8,
    };
  });
}

export function traced(lapTimeMs, { car = samples(lapTimeMs), fixes = [], ...lap } = {}) {
  const { measured, points } = traceByDistance(car, fixes, lapTimeMs);
  return new Trace(
    { lap_time_ms: lapTimeMs, sector1_ms: null, sector2_ms: null, ...measured, ...lap },
    points,
  );
}

const START_MS = Date.UTC(2023, 2, 19, 15);
const dated = (ms) => new Date(ms).toISOString().replace('T', ' ').slice(0, -1);

/** Four laps each of AAA and BBB. Lap 2 is the best of both. */
export function raceLaps(changes = {}) {
  const clocks = {};
  return madeUpLaps(changes).map((lap) => {
    const startMs = clocks[lap.driver] ?? START_MS;
    clocks[lap.driver] = startMs + lap.lapTimeMs;
    return { ...lap, startMs, date: dated(startMs) };
  });
}

export const lapsFile = (laps = raceLaps()) => fastf1Csv(laps, { grandPrix: 'EventName' });

export const lapOf = (driver, number) =>
  raceLaps().find((lap) => lap.driver === driver && lap.lapNumber === number);

const cells = ({ rpm, speedKph, gear, throttle, brake, drs }) =>
  `${rpm},${speedKph.toFixed(2)},${gear},${throttle},${brake ? 'True' : 'False'},${drs}`;

/** As get_car_data() gives them: the samples within some laps, on the clock of the first. */
export function carDataFile(laps, { hasDates = true } = {}) {
  const rows = laps.flatMap(({ startMs, lapTimeMs }) =>
    samples(lapTimeMs).map((sample) => {
      const atMs = startMs + sample.timeMs;
      return `${hasDates ? `${dated(atMs)},` : ''}${cells(sample)},car,${(atMs - laps[0].startMs) / 1000}`;
    }),
  );
  return plainCsv(`${hasDates ? 'Date,' : ''}RPM,Speed,nGear,Throttle,Brake,DRS,Source,Time`, rows);
}

/** As get_telemetry() gives them, with a row at each end, and rows of positions whose speed was not measured. */
export function telemetryFile(laps, keep = () => true) {
  const rows = laps.flatMap(({ driver, lapTimeMs }) => {
    const car = samples(lapTimeMs).filter(keep);
    const row = (sample, source, timeMs, x) =>
      `${driver},${timeMs / 1000},${cells(sample)},${source},${x},7`;
    return [
      row(car[0], 'interpolation', 0, 0),
      ...car.flatMap((sample) => [
        row({ ...sample, speedKph: 1 }, 'pos', sample.timeMs - 50, sample.timeMs - 50),
        row(sample, 'car', sample.timeMs, -1),
      ]),
      row(car.at(-1), 'interpolation', lapTimeMs, 0),
    ];
  });
  return plainCsv('Driver,Time,RPM,Speed,nGear,Throttle,Brake,DRS,Source,X,Y', rows);
}
