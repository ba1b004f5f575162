// One more made-up race, as the live feed would tell it.
import { groupBy } from '../common/collections.ts';
import type { JsonObject } from '../common/json.ts';
import { Random } from '../common/random.ts';
import { clockTime, HOUR_MS } from '../common/time.ts';
import type { Message } from '../timing/live/message.ts';
import { orderAt, type Run } from './order.ts';
import { runRace, type DemoLap } from './race.ts';
import { makeCars, makeCircuits, namesOf, type Car } from './world.ts';

/**
 * The race comes after the demo's last, on a weekend without a real one. Round 9 gets a safety car.
 */
const RACE = { round: 9, start: '2025-12-21T14:00:00', seed: 1 };
const START_MS = Date.parse(`${RACE.start}Z`);
const HEARTBEAT_MS = 15_000;
/** How far into its last lap a car that retires comes to rest. */
const STOPS_AFTER_MS = 20_000;

/** A change to a topic, with its time since the start of the race. */
type News = [atMs: number, topic: string, change: JsonObject];

interface TimedLap {
  lap: DemoLap;
  number: string;
  startMs: number;
  /** Null for the lap on which a car stops. */
  endMs: number | null;
}

const carNumber = (code: unknown): string => String(Number(String(code).slice(1)));
const value = (ms: unknown): JsonObject => ({ Value: clockTime(Number(ms) / 1000) });
const line = (number: string, change: JsonObject): JsonObject => ({ Lines: { [number]: change } });

/**
 * Gives each lap its start and end. Lap times that the demo's files leave out on purpose are
 * restored from the sectors, as the feed has them all.
 */
function onTheClock(laps: readonly DemoLap[]): TimedLap[] {
  return [...groupBy(laps, ({ driver }) => driver)].flatMap(([code, own]) => {
    let clockMs = 0;
    return own.map((lap) => {
      const { lapTimeMs, sector1Ms, sector2Ms, sector3Ms } = lap;
      const timeMs = Number(lapTimeMs ?? Number(sector1Ms) + Number(sector2Ms) + Number(sector3Ms));
      const startMs = clockMs;
      clockMs += timeMs;
      return { lap, number: carNumber(code), startMs, endMs: sector3Ms === null ? null : clockMs };
    });
  });
}

function timingNews({ lap, number, startMs, endMs }: TimedLap): News[] {
  const at = (ms: number, change: JsonObject): News => [ms, 'TimingData', line(number, change)];
  if (endMs === null) return [at(startMs + STOPS_AFTER_MS, { Stopped: true, Retired: true })];
  const isFirst = lap.lapNumber === 1;
  const secondMs = endMs - Number(lap.sector3Ms);
  const speed = (kph: unknown): JsonObject => ({ Value: typeof kph === 'number' ? `${kph}` : '' });
  const stops = Number(lap.stint);
  return [
    ...(lap.pitOutMs ? [at(Number(lap.pitOutMs) - HOUR_MS, { InPit: false, PitOut: true })] : []),
    at(secondMs - Number(lap.sector2Ms), {
      PitOut: false,
      Sectors: isFirst ? {} : { 0: value(lap.sector1Ms), 1: { Value: '' }, 2: { Value: '' } },
      Speeds: { I1: speed(lap.speedS1Kph), ST: speed(lap.speedLsKph) },
    }),
    at(secondMs, { Sectors: { 1: value(lap.sector2Ms) }, Speeds: { I2: speed(lap.speedS2Kph) } }),
    ...(lap.pitInMs
      ? [at(Number(lap.pitInMs) - HOUR_MS, { InPit: true, NumberOfPitStops: stops })]
      : []),
    at(endMs, {
      NumberOfLaps: lap.lapNumber,
      Sectors: { 2: value(lap.sector3Ms) },
      Speeds: { FL: speed(lap.speedFlKph) },
      ...(!isFirst && { LastLapTime: value(endMs - startMs) }),
    }),
  ];
}

function tyreNews({ lap, number, startMs, endMs }: TimedLap): News[] {
  const at = (ms: number, change: JsonObject): News => [
    ms + 3000,
    'TimingAppData',
    line(number, { Stints: { [Number(lap.stint) - 1]: change } }),
  ];
  const fitted = { Compound: lap.compound, StartLaps: 0, TotalLaps: 0 };
  return [
    ...(lap.tyreLifeLaps === 1 ? [at(startMs + (startMs > 0 ? 20_000 : -20_000), fitted)] : []),
    ...(endMs === null ? [] : [at(endMs, { TotalLaps: lap.tyreLifeLaps })]),
  ];
}

/** When each car passed the end of each sector. */
function runsOf(laps: readonly TimedLap[]): Run[] {
  const passingsOf = ({ lap, endMs }: TimedLap): number[] => {
    if (endMs === null) return [];
    const secondMs = endMs - Number(lap.sector3Ms);
    return [secondMs - Number(lap.sector2Ms), secondMs, endMs];
  };
  return [...groupBy(laps, ({ number }) => number)].map(([number, own]) => {
    const last = own.at(-1);
    return {
      number,
      passingsMs: [0, ...own.flatMap(passingsOf)],
      stoppedMs: last?.endMs === null ? last.startMs + STOPS_AFTER_MS : null,
    };
  });
}

/** The whole order whenever a car crosses the line, and that car's best lap. */
function orderNews(laps: readonly TimedLap[]): News[] {
  const runs = runsOf(laps);
  const bestsMs = new Map<string, number>();
  return laps.flatMap(({ number, startMs, endMs }): News[] => {
    if (endMs === null) return [];
    const Lines = orderAt(runs, endMs);
    if (startMs > 0) {
      bestsMs.set(number, Math.min(bestsMs.get(number) ?? Infinity, endMs - startMs));
      Lines[number] = { ...Lines[number], BestLapTime: value(bestsMs.get(number)) };
    }
    return [[endMs, 'TimingData', { Lines }]];
  });
}

/** The start, the safety car and the finish, timed by the laps on which the cars met them. */
function controlNews(laps: readonly TimedLap[], finishMs: number): News[] {
  const safetyCar = laps.filter(({ lap }) => String(lap.statusCodes).includes('4'));
  const firstLap = Math.min(...safetyCar.map(({ lap }) => Number(lap.lapNumber)));
  const ofFirstLap = safetyCar.filter(({ lap }) => lap.lapNumber === firstLap);
  const fromMs = Math.min(...ofFirstLap.map(({ startMs }) => startMs)) + 1000;
  const toMs = Math.max(...safetyCar.map(({ startMs }) => startMs)) + 1000;
  const steps: [atMs: number, topic: string, status: string, text: string][] = [
    [0, 'SessionStatus', 'Started', 'DEMO RACE: EVERY NAME AND TIME IS MADE UP'],
    [fromMs, 'TrackStatus', '4', 'SAFETY CAR DEPLOYED'],
    [toMs, 'TrackStatus', '1', 'TRACK CLEAR'],
    [finishMs + 500, 'SessionStatus', 'Finished', 'CHEQUERED FLAG'],
  ];
  return steps.flatMap(([atMs, topic, Status, Message], index): News[] => {
    const Utc = new Date(START_MS + atMs).toISOString();
    return [
      [atMs, topic, { Status }],
      [atMs, 'RaceControlMessages', { Messages: { [index]: { Utc, Message } } }],
    ];
  });
}

function snapshot(
  cars: readonly Car[],
  grandPrix: string,
  location: string,
  laps: number,
): JsonObject {
  const byCar = (entry: (car: Car, before: number) => JsonObject): JsonObject =>
    Object.fromEntries(cars.map((car, before) => [carNumber(car.code), entry(car, before)]));
  return {
    SessionInfo: {
      Meeting: { Name: grandPrix, Number: RACE.round, Location: location },
      Name: 'Race',
      StartDate: RACE.start,
    },
    SessionStatus: { Status: 'Inactive' },
    TrackStatus: { Status: '1' },
    LapCount: { TotalLaps: laps },
    WeatherData: { Rainfall: '0', TrackTemp: '34.5' },
    DriverList: byCar((car) => ({
      Tla: car.code,
      FirstName: namesOf(car).firstName,
      LastName: namesOf(car).lastName,
      TeamName: car.team,
      TeamColour: car.colour.slice(1),
    })),
    TimingData: {
      Lines: byCar(({ code }, before) => ({
        RacingNumber: carNumber(code),
        Position: String(before + 1),
        InPit: false,
      })),
    },
  };
}

export function demoFeed(): Message[] {
  const random = new Random(RACE.seed);
  const [circuit] = makeCircuits(RACE.round, random).slice(-1);
  if (!circuit) return [];
  const cars = makeCars(1, random);
  const all = onTheClock(runRace(cars, circuit, RACE.round, random));
  const finishMs = Math.min(
    ...all
      .filter(({ lap }) => lap.lapNumber === circuit.laps)
      .map(({ endMs }) => endMs ?? Infinity),
  );
  // A car that has been lapped begins no lap after the flag.
  const laps = all.filter(({ startMs }) => startMs < finishMs);
  const overMs = Math.max(...laps.map(({ endMs }) => endMs ?? 0)) + HEARTBEAT_MS;
  const news: News[] = [
    ...laps.flatMap((lap) => [...timingNews(lap), ...tyreNews(lap)]),
    ...orderNews(laps),
    ...controlNews(laps, finishMs),
    ...Array.from({ length: overMs / HEARTBEAT_MS }, (_, beat): News => [
      beat * HEARTBEAT_MS,
      'Heartbeat',
      {},
    ]),
    [overMs, 'SessionStatus', { Status: 'Finalised' }],
  ];
  const topics = snapshot(cars, circuit.grandPrix, circuit.location, circuit.laps);
  return [
    { topics, isSnapshot: true, utcMs: START_MS - 20_000 },
    ...news
      .sort(([a], [b]) => a - b)
      .map(([atMs, topic, change]) => ({
        topics: { [topic]: change },
        isSnapshot: false,
        utcMs: START_MS + atMs,
      })),
  ];
}
