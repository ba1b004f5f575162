// One made-up race, lap by lap, with the habits and the gaps of real timing data.
import type { CsvRecord, LAP_HEADERS } from '../timing/csv-layout.ts';
import { HOUR_MS } from '../common/time.ts';
import type { Random } from '../common/random.ts';
import type { Car, Circuit } from './world.ts';

export type DemoLap = CsvRecord<typeof LAP_HEADERS>;

/** Each compound's cost against a new soft, and its loss per lap of age. */
export const COMPOUNDS = {
  SOFT: { offsetMs: 0, wearMs: 135 },
  MEDIUM: { offsetMs: 450, wearMs: 95 },
  HARD: { offsetMs: 850, wearMs: 70 },
  INTERMEDIATE: { offsetMs: 9000, wearMs: 110 },
};
export type Compound = keyof typeof COMPOUNDS;

const STRATEGIES: Compound[][] = [
  ['MEDIUM', 'HARD'],
  ['HARD', 'MEDIUM'],
  ['SOFT', 'HARD', 'MEDIUM'],
  ['SOFT', 'MEDIUM', 'SOFT'],
];
const FUEL_MS_PER_LAP = 50;
const DRS_GAIN = 0.008;

interface Conditions {
  circuit: Circuit;
  /** It rains up to and including this lap; 0 in a dry race. */
  rainUntilLap: number;
  statusOf(lapNumber: number): string;
}

interface Runner {
  car: Car;
  plan: { fromLap: number; compound: Compound }[];
  lastLap: number;
  clockMs: number;
  pitOutMs: number | null;
}

function makeConditions(circuit: Circuit, round: number, random: Random): Conditions {
  const incidentLap = random.wholeBetween(8, circuit.laps - 12);
  const incident =
    [
      ['24', '4', '4', '41'],
      ['126', '671'],
      ['12', '21'],
    ][round % 3] ?? [];
  return {
    circuit,
    rainUntilLap: round % 7 === 3 ? random.wholeBetween(10, 20) : 0,
    statusOf: (lapNumber) => (lapNumber === 1 ? '12' : (incident[lapNumber - incidentLap] ?? '1')),
  };
}

function makeRunner(car: Car, { circuit, rainUntilLap }: Conditions, random: Random): Runner {
  const dry = STRATEGIES[random.wholeBetween(0, STRATEGIES.length - 1)] ?? [];
  const stintLaps = (circuit.laps - rainUntilLap) / dry.length;
  const plan = dry.map((compound, index) => ({
    compound,
    fromLap:
      rainUntilLap + 1 + Math.round(index * stintLaps + (index > 0 ? random.between(-4, 4) : 0)),
  }));
  return {
    car,
    plan: rainUntilLap > 0 ? [{ compound: 'INTERMEDIATE', fromLap: 1 }, ...plan] : plan,
    lastLap: random.chance(0.1) ? random.wholeBetween(2, circuit.laps - 2) : Infinity,
    clockMs: HOUR_MS,
    pitOutMs: null,
  };
}

function driveLap(
  runner: Runner,
  lapNumber: number,
  conditions: Conditions,
  random: Random,
): DemoLap {
  const { car, plan } = runner;
  const { circuit } = conditions;
  const stint = plan.findLastIndex(({ fromLap }) => fromLap <= lapNumber);
  const { compound = 'HARD', fromLap = 1 } = plan[stint] ?? {};
  const tyreLifeLaps = lapNumber - fromLap + 1;
  const statusCodes = conditions.statusOf(lapNumber);
  const isRaining = lapNumber <= conditions.rainUntilLap;
  const isPitting = plan[stint + 1]?.fromLap === lapNumber + 1;
  const hasDrs = statusCodes === '1' && !isRaining && lapNumber > 2 && random.chance(0.3);
  const caution = statusCodes.includes('4') ? 1.35 : statusCodes.includes('6') ? 1.22 : 1;

  const { offsetMs, wearMs } = COMPOUNDS[compound];
  const racingMs =
    circuit.baseLapMs * car.pace * (hasDrs ? 1 - DRS_GAIN : 1) +
    offsetMs +
    wearMs * tyreLifeLaps +
    FUEL_MS_PER_LAP * (circuit.laps - lapNumber);
  const sectorMs = (share: number, extraMs: number): number =>
    Math.round(racingMs * caution * share + extraMs + random.noise(110));
  const [first, second] = circuit.sectorShares;
  const sector1Ms = sectorMs(
    first,
    lapNumber === 1 ? random.between(3000, 7000) : runner.pitOutMs === null ? 0 : 18_000,
  );
  const sector2Ms = sectorMs(second, random.chance(0.004) ? 9000 : 0);
  const sector3Ms = sectorMs(1 - first - second, isPitting ? 3500 : 0);
  const lapTimeMs = sector1Ms + sector2Ms + sector3Ms;

  const { pitOutMs } = runner;
  runner.clockMs += lapTimeMs;
  const pitInMs = isPitting ? runner.clockMs - 2000 : null;
  runner.pitOutMs = pitInMs === null ? null : pitInMs + random.wholeBetween(21_000, 25_500);
  const trap = (kph: number, missing: number): number | null =>
    random.chance(missing)
      ? null
      : Math.round((kph + car.topSpeedKph - (isRaining ? 18 : 0)) / caution + random.noise(2));
  const rounded = (value: number): number => Math.round(value * 100) / 100;
  const isDeleted = random.chance(0.012);
  const isRetiring = lapNumber === runner.lastLap;
  return {
    driver: car.code,
    team: car.team,
    lapNumber,
    isRaining,
    compound,
    tyreLifeLaps,
    stint: stint + 1,
    statusCodes,
    isDeleted,
    deletedReason: isDeleted
      ? `TRACK LIMITS AT TURN ${random.wholeBetween(1, 4) * 3} LAP ${lapNumber}`
      : null,
    lapTimeMs: isRetiring || (random.chance(0.01) && lapNumber > 1) ? null : lapTimeMs,
    // The clock of sector 1 starts at the line, which a car on the grid has yet to cross.
    sector1Ms: lapNumber === 1 ? null : sector1Ms,
    sector2Ms: isRetiring ? null : sector2Ms,
    sector3Ms: isRetiring ? null : sector3Ms,
    speedS1Kph: trap(262, 0.08),
    speedS2Kph: trap(248, 0.003),
    speedFlKph: trap(278, isPitting ? 1 : 0.003),
    speedLsKph: trap(hasDrs ? 316 : 300, 0.04),
    avgSpeedKph: rounded((circuit.lengthM / lapTimeMs) * 3600),
    avgRpm: Math.round(10_300 / Math.sqrt(caution) + random.noise(90)),
    avgGear: rounded(5.3 / caution + random.noise(0.08)),
    brakePct: rounded(circuit.brakePct * car.braking + random.noise(0.6)),
    drsPct: hasDrs ? rounded(random.between(6, 16)) : 0,
    onTrackPct: 100,
    pitInMs,
    pitOutMs,
    trackTempC: Math.round((circuit.trackTempC - (isRaining ? 9 : 0) - lapNumber / 20) * 10) / 10,
  };
}

export function runRace(
  cars: readonly Car[],
  circuit: Circuit,
  round: number,
  random: Random,
): DemoLap[] {
  const conditions = makeConditions(circuit, round, random);
  const runners = cars.map((car) => makeRunner(car, conditions, random));
  return Array.from({ length: circuit.laps }, (_, before) => before + 1).flatMap((lapNumber) =>
    runners
      .filter(({ lastLap }) => lapNumber <= lastLap)
      .map((runner) => ({ runner, lap: driveLap(runner, lapNumber, conditions, random) }))
      .sort((a, b) => a.runner.clockMs - b.runner.clockMs)
      .map(({ runner, lap }, ahead) => ({
        ...lap,
        position: lapNumber === runner.lastLap ? null : ahead + 1,
      })),
  );
}
