// A race's overtakes: those of the lap chart, and those that the sector lines show.
import { groupBy } from '../../common/collections.ts';
import { isRace } from '../../racing/sessions.ts';
import { STATUS } from '../../racing/track-status.ts';
import type { RowOf } from '../../schema/table.ts';
import { factOvertake } from '../../schema/tables/event-facts.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { factPitStop, factRaceLap } from '../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import {
  sharedKeys,
  type Derived,
  type Keyed,
  type LapRow,
  type Lookups,
  type RowsOf,
} from '../rows/session.ts';
import { passesIn, type Leg } from './passes.ts';
import { NEUTRALISED_BY } from './periods.ts';

/** What the official laps and the timed ones both have. */
type ChartLap = Keyed &
  Pick<LapRow, 'position' | 'lap_time_ms' | 'is_stoppage' | 'gap_to_leader_ms'>;

/** By driver key, and then by lap number less one. */
type Field<Lap> = Map<number, (Lap | undefined)[]>;

interface Overtake {
  lapNumber: number;
  driverKey: number;
  passedKey: number;
}

const SECTORS = 3;
/** With less than this share of its laps known, a race's count would pass for a low one. */
const ENOUGH_SHARE = 0.8;

function fieldOf<Lap extends Keyed>(
  laps: readonly Lap[],
  numberOf: (lap: Lap) => number,
): Field<Lap> {
  const field: Field<Lap> = new Map();
  for (const [key, own] of groupBy(laps, (lap) => lap.driver_key)) {
    const byNumber: Lap[] = [];
    for (const lap of own) byNumber[numberOf(lap) - 1] = lap;
    field.set(key, byNumber);
  }
  return field;
}

function overtakesIn<Lap>(
  field: Field<Lap>,
  perLap: number,
  legsOf: (laps: (Lap | undefined)[], driverKey: number) => (Leg | undefined)[],
): Overtake[] {
  const keys = [...field.keys()];
  const cars = [...field].map(([key, laps]) => legsOf(laps, key));
  return passesIn(cars, perLap).map(({ leg, car, passed }) => ({
    lapNumber: Math.floor(leg / perLap) + 1,
    driverKey: keys[car]!,
    passedKey: keys[passed]!,
  }));
}

/** A red flag reorders the field. Then come the lap to the grid, and a start like the first. */
function isNearStoppage<Lap>(
  laps: readonly (Lap | undefined)[],
  at: number,
  isStopped: (lap?: Lap) => boolean,
): boolean {
  return isStopped(laps[at]) || isStopped(laps[at - 1]) || isStopped(laps[at - 2]);
}

function onLapChart<Lap extends ChartLap>(
  field: Field<Lap>,
  isPitIn: (driverKey: number, lapNumber: number) => boolean,
  isStopped: (lap?: Lap) => boolean,
): Overtake[] {
  return overtakesIn(field, 1, (laps, key) =>
    laps.map(
      (lap, at) =>
        lap && {
          order: lap.position,
          timeMs: lap.lap_time_ms,
          isInPitLane: isPitIn(key, at + 1) || isPitIn(key, at),
          isRacing: !isNearStoppage(laps, at, isStopped),
        },
    ),
  );
}

const isRedFlagged = (lap?: LapRow): boolean =>
  Boolean(lap?.is_stoppage) || lap?.track_status_key === STATUS.red;

/** A sector's line is crossed at the lap's end, less the sectors that follow. Gaps serve for a clock within one lap. */
function sectorLegs(laps: readonly (LapRow | undefined)[], { isPitIn }: Lookups): Leg[] {
  return Array.from(laps).flatMap((lap, at) => {
    const before = laps[at - 1];
    const timesMs = [lap?.sector1_ms, lap?.sector2_ms, lap?.sector3_ms].map((ms) => ms ?? NaN);
    const isRacing =
      !NEUTRALISED_BY[lap?.track_status_key ?? STATUS.unknown] &&
      !isNearStoppage(laps, at, isRedFlagged);
    const inPitLane = [before && isPitIn(before), false, lap && isPitIn(lap)];
    return timesMs.map((timeMs, sector) => {
      const order = timesMs
        .slice(sector + 1)
        .reduce((clockMs, laterMs) => clockMs - laterMs, lap?.gap_to_leader_ms ?? NaN);
      return {
        order: Number.isNaN(order) ? null : order,
        timeMs: timeMs || null,
        isInPitLane: Boolean(inPitLane[sector]),
        isRacing: isRacing && !inPitLane[sector],
      };
    });
  });
}

function mostHave(laps: readonly LapRow[], ...columns: (keyof LapRow)[]): boolean {
  const known = laps.filter((lap) => columns.every((column) => lap[column] !== null));
  return known.length > laps.length * ENOUGH_SHARE;
}

/** The official laps decide where they and their stops are loaded, so that seasons compare. */
function lapChartOf(
  rowsOf: RowsOf,
  timed: Field<LapRow>,
  { isPitIn }: Lookups,
): { field: Field<ChartLap>; overtakes: Overtake[] } | null {
  const stops = new Set(
    rowsOf(factPitStop).map((stop) => stop.driver_key * 1000 + Number(stop.lap_number)),
  );
  if (stops.size > 0 && rowsOf(factRaceLap).length > 0) {
    const field = fieldOf(rowsOf(factRaceLap), (lap) => lap.lap_number);
    const overtakes = onLapChart(
      field,
      (key, number) => stops.has(key * 1000 + number),
      (lap) => Boolean(lap?.is_stoppage),
    );
    return { field, overtakes };
  }
  if (timed.size < 2 || !mostHave(rowsOf(factLap), 'position', 'is_stop')) return null;
  const isInLap = (key: number, number: number): boolean => {
    const lap = timed.get(key)?.[number - 1];
    return lap !== undefined && isPitIn(lap);
  };
  return { field: timed, overtakes: onLapChart(timed, isInLap, isRedFlagged) };
}

export function deriveOvertakes(rowsOf: RowsOf, lookups: Lookups): Derived {
  if (!isRace(lookups.kind)) return [];
  const timed = fieldOf(rowsOf(factLap), (lap) => lap.lap_number_key);
  const chart = lapChartOf(rowsOf, timed, lookups);
  if (!chart) return [];
  const hasSectors =
    timed.size > chart.field.size * ENOUGH_SHARE &&
    mostHave(rowsOf(factLap), 'sector2_ms', 'sector3_ms', 'gap_to_leader_ms', 'is_stop');
  const bySectors = hasSectors
    ? overtakesIn(timed, SECTORS, (laps) => sectorLegs(laps, lookups))
    : [];

  const idOf = (one: Overtake): string => `${one.lapNumber} ${one.driverKey} ${one.passedKey}`;
  const unmatched = new Map(chart.overtakes.map((one) => [idOf(one), one]));
  const all = [
    ...bySectors.map((one) => ({ ...one, isTimed: true, isCharted: unmatched.delete(idOf(one)) })),
    ...[...unmatched.values()].map((one) => ({ ...one, isTimed: false, isCharted: true })),
  ].sort((a, b) => a.lapNumber - b.lapNumber);

  const rows = all.map((one, before): RowOf<typeof factOvertake> => {
    const [own, other] = [one.driverKey, one.passedKey].map(
      (key) => timed.get(key)?.[one.lapNumber - 1],
    );
    return {
      ...sharedKeys((own ?? chart.field.get(one.driverKey)?.[one.lapNumber - 1])!),
      overtake_number: before + 1,
      lap_number: one.lapNumber,
      passed_driver: lookups.driverOf(one.passedKey),
      tyre_key: own?.tyre_key ?? UNKNOWN_KEY,
      tyre_life_laps: own?.tyre_life_laps ?? null,
      passed_tyre: other?.tyre_key ? lookups.tyreOf(other.tyre_key).compound : null,
      passed_tyre_life_laps: other?.tyre_life_laps ?? null,
      is_on_lap_chart: one.isCharted,
      is_timed: hasSectors ? one.isTimed : null,
    };
  });
  return [[factOvertake, rows]];
}
