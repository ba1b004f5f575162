// A race's safety cars and red flags, and what each did to each car.
import { groupBy, indexBy, isKnown, minBy } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { isRace } from '../../racing/sessions.ts';
import { STATUS } from '../../racing/track-status.ts';
import type { RowOf } from '../../schema/table.ts';
import {
  factMessage,
  factNeutralisation,
  factNeutralisedCar,
} from '../../schema/tables/event-facts.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import {
  rounded,
  sharedKeys,
  type Derived,
  type LapRow,
  type Lookups,
  type RowsOf,
} from '../rows/session.ts';
import { announcedPeriods, NEUTRALISED_BY, periodsOfLaps, type Period } from './periods.ts';

/** One car's laps, by number. */
type Car = ReadonlyMap<number, LapRow>;
type CarRow = RowOf<typeof factNeutralisedCar>;

/** How much a flag slows a car depends on where it is on the road, so a stop is held against its neighbours. */
const NEIGHBOURS = 3;

/** Waiting behind a teammate takes a few seconds. This much longer in the pit lane is a repair or a penalty. */
const REPAIR_MS = 8000;

/** For each lap, its leader's or, where that is unknown, that of the car that went furthest. */
function leadersLaps(laps: readonly LapRow[], cars: readonly Car[]): LapRow[] {
  const lengths = new Map(cars.flatMap((car) => [...car.values()].map((lap) => [lap, car.size])));
  const rank = (lap: LapRow): number =>
    lap.position ?? (lap.gap_to_leader_ms === 0 ? 1 : 2000 - (lengths.get(lap) ?? 0));
  const told = laps.filter(({ track_status_key }) => track_status_key !== STATUS.unknown);
  return [...groupBy(told, (lap) => lap.lap_number_key).values()]
    .map((own) => minBy(own, rank) ?? own[0])
    .sort((a, b) => a.lap_number_key - b.lap_number_key);
}

/** A car's time over the last sector of a lap and the first of the next, or over the whole of both. */
function aroundLineMs(car: Car, lapNumber: number, isBySector: boolean): number {
  const [before, after] = [car.get(lapNumber), car.get(lapNumber + 1)];
  if (before?.is_stoppage || after?.is_stoppage) return NaN;
  return isBySector
    ? (before?.sector3_ms ?? NaN) + (after?.sector1_ms ?? NaN)
    : (before?.lap_time_ms ?? NaN) + (after?.lap_time_ms ?? NaN);
}

/** A stop's way through the pit lane, less the same stretch of the nearest cars that stayed out. */
function stopLossMs(car: Car, stop: LapRow, cars: readonly Car[]): number | null {
  const number = stop.lap_number_key;
  // Over whole laps, a leader's wait behind the safety car would pass for the cost of the stop.
  const isBySector = !Number.isNaN(aroundLineMs(car, number, true));
  const stretchMs = (one: Car): number => aroundLineMs(one, number, isBySector);
  const gapMs = (one: Car): number =>
    number === 1 ? 0 : (one.get(number - 1)?.gap_to_leader_ms ?? NaN);
  const apartMs = (one: Car): number => Math.abs(gapMs(one) - gapMs(car));
  const stayedOut = cars
    .filter((one) => [-1, 0, 1].every((step) => !one.get(number + step)?.is_stop))
    .filter((one) => !Number.isNaN(apartMs(one) + stretchMs(one)))
    .sort((a, b) => apartMs(a) - apartMs(b));
  const compared = number === 1 ? stayedOut : stayedOut.slice(0, NEIGHBOURS);
  const lossMs = stretchMs(car) - (median(compared.map(stretchMs)) ?? NaN);
  // No stop gains time: those that stayed out have run into the safety car's queue.
  return lossMs > 0 ? rounded(lossMs) : null;
}

/** A lapped car meets the flag on a lap of a lower number, so its own status decides. */
function stopUnder({ kind, firstLap, lastLap }: Period, car: Car): LapRow | undefined {
  return [...car.values()].find(
    ({ is_stop, lap_number_key: number, track_status_key: status }) =>
      is_stop &&
      number <= lastLap &&
      (status === STATUS.unknown
        ? number >= firstLap
        : number >= firstLap - 2 && NEUTRALISED_BY[status] === kind),
  );
}

/** One car's value before a neutralisation and after it. Null unless both are known. */
type Change = { before: number; after: number } | null;

/** Counted among these cars alone, so that a retirement is nobody's gain. */
function placeGains(positions: readonly Change[]): (number | null)[] {
  const known = positions.filter(isKnown);
  const ahead = (own: NonNullable<Change>, when: 'before' | 'after'): number =>
    known.filter((other) => other[when] < own[when]).length;
  return positions.map((own) => own && ahead(own, 'before') - ahead(own, 'after'));
}

function timeGainsMs(gapsMs: readonly Change[]): (number | null)[] {
  const closedMs = gapsMs.map((gap) => gap && gap.before - gap.after);
  const usualMs = median(closedMs.filter(isKnown)) ?? 0;
  return closedMs.map((ms) => (ms === null ? null : rounded(ms - usualMs)));
}

function carRows(
  period: Period,
  number: number,
  cars: readonly Car[],
  usualPitMs: number,
): CarRow[] {
  const { kind, firstLap, lastLap } = period;
  const through = cars.filter((car) => car.has(lastLap + 1) || car.get(lastLap)?.position);
  // A stop on the last lap has yet to cost its time, and cars in the pit lane have no order.
  const isUnsettled = through
    .map((car) => car.get(lastLap))
    .some((lap) => lap?.stop_kind ?? lap?.is_stoppage);
  const changesIn = (column: 'position' | 'gap_to_leader_ms'): Change[] =>
    through.map((car) => {
      const before = car.get(firstLap - 1)?.[column];
      const after = ((isUnsettled && car.get(lastLap + 1)) || car.get(lastLap))?.[column];
      return isKnown(before) && isKnown(after) ? { before, after } : null;
    });
  const places = placeGains(changesIn('position'));
  const timesMs = timeGainsMs(changesIn('gap_to_leader_ms'));
  return through.map((car, at) => {
    const stop = stopUnder(period, car);
    const [any] = [...car.values()] as [LapRow];
    return {
      ...sharedKeys(any),
      neutralisation_number: number,
      neutralisation: kind,
      first_lap: firstLap,
      last_lap: lastLap,
      place_gain: places[at] ?? null,
      time_gain_ms: timesMs[at] ?? null,
      has_stopped: stop ? true : any.is_stop === null ? null : false,
      stop_loss_ms:
        stop && (stop.pit_time_ms ?? 0) <= usualPitMs + REPAIR_MS
          ? stopLossMs(car, stop, cars)
          : null,
    };
  });
}

export function deriveNeutralisations(rowsOf: RowsOf, { kind }: Lookups): Derived {
  const laps = rowsOf(factLap);
  const [any] = laps;
  if (!any || !isRace(kind)) return [];
  const cars = [...groupBy(laps, (lap) => lap.driver_key).values()].map((own) =>
    indexBy(
      own.sort((a, b) => a.lap_number_key - b.lap_number_key),
      (lap) => lap.lap_number_key,
    ),
  );
  const calls = rowsOf(factMessage)
    .filter(({ lap_number }) => lap_number !== null)
    .sort((a, b) => a.message_number - b.message_number);
  const leading = leadersLaps(laps, cars);
  if (calls.length + leading.length === 0) return [];

  const announced = announcedPeriods(calls);
  const periods =
    announced.length > 0
      ? announced
      : periodsOfLaps(
          leading.map((lap) => ({ lapNumber: lap.lap_number_key, status: lap.track_status_key })),
        );
  const { session_key, grand_prix_key, schedule_key } = any;
  const rows = periods.map(
    ({ kind, firstLap, lastLap }, before): RowOf<typeof factNeutralisation> => ({
      session_key,
      grand_prix_key,
      schedule_key,
      neutralisation_number: before + 1,
      neutralisation: kind,
      first_lap: firstLap,
      last_lap: lastLap,
      length_laps: Math.max(1, lastLap - firstLap + 1),
      source: announced.length > 0 ? 'race_control' : 'laps',
    }),
  );
  const pitTimesMs = laps.filter((lap) => lap.is_stop).map((lap) => lap.pit_time_ms);
  const usualPitMs = median(pitTimesMs.filter(isKnown)) ?? Infinity;
  return [
    [factNeutralisation, rows],
    [
      factNeutralisedCar,
      periods.flatMap((period, before) => carRows(period, before + 1, cars, usualPitMs)),
    ],
  ];
}
