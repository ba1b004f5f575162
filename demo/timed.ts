// A made-up qualifying and a made-up practice: runs from the garage and back.
import { HOUR_MS } from '../common/time.ts';
import { COMPOUNDS, type Compound, type DemoLap } from './race.ts';
import type { Random } from '../common/random.ts';
import type { Car, Circuit } from './world.ts';

interface Outing {
  compound: Compound;
  timedLaps: number;
  /** What the fuel on board and a green track cost. */
  handicapMs: number;
  qualifyingPart?: number;
}

/** How many cars take part in Q1, Q2 and Q3. */
const FIELDS = [20, 15, 10];

/** An out-lap, the timed laps and an in-lap, after the car's `before` earlier laps. */
function drive(
  car: Car,
  circuit: Circuit,
  outing: Outing,
  before: readonly DemoLap[],
  random: Random,
): DemoLap[] {
  const { compound, timedLaps, handicapMs, qualifyingPart = null } = outing;
  const { offsetMs, wearMs } = COMPOUNDS[compound];
  const leftMs = Number(before.at(-1)?.pitInMs ?? 0) + HOUR_MS / 10;
  const [first, second] = circuit.sectorShares;
  return Array.from({ length: timedLaps + 2 }, (_, age) => {
    const isOutLap = age === 0;
    const isInLap = age > timedLaps;
    const lapMs =
      (circuit.baseLapMs * car.pace + offsetMs + wearMs * age + handicapMs) *
      (isOutLap || isInLap ? 1.3 : 1);
    const [sector1Ms = 0, sector2Ms = 0, sector3Ms = 0] = [first, second, 1 - first - second].map(
      (share) => Math.round(lapMs * share + random.noise(90)),
    );
    const trap = (kph: number): number => Math.round(kph + car.topSpeedKph + random.noise(2));
    return {
      driver: car.code,
      team: car.team,
      lapNumber: before.length + age + 1,
      isRaining: false,
      compound,
      tyreLifeLaps: age + 1,
      stint: Number(before.at(-1)?.stint ?? 0) + 1,
      statusCodes: '1',
      isDeleted: false,
      qualifyingPart,
      lapTimeMs: sector1Ms + sector2Ms + sector3Ms,
      sector1Ms,
      sector2Ms,
      sector3Ms,
      speedS1Kph: trap(268),
      speedS2Kph: trap(254),
      speedFlKph: trap(284),
      speedLsKph: trap(318),
      pitOutMs: isOutLap ? leftMs : null,
      pitInMs: isInLap ? leftMs + Math.round(lapMs) * age : null,
      trackTempC: Math.round(circuit.trackTempC),
    };
  });
}

export function runPractice(cars: readonly Car[], circuit: Circuit, random: Random): DemoLap[] {
  return cars.flatMap((car) => {
    const quick = drive(
      car,
      circuit,
      { compound: 'SOFT', timedLaps: 1, handicapMs: -500 },
      [],
      random,
    );
    const compound = random.chance(0.7) ? 'MEDIUM' : 'HARD';
    return [
      ...quick,
      ...drive(
        car,
        circuit,
        { compound, timedLaps: random.wholeBetween(6, 9), handicapMs: 2600 },
        quick,
        random,
      ),
    ];
  });
}

/** The laps, and each driver's times in the parts, in the order of the grid. */
export function runQualifying(
  cars: readonly Car[],
  circuit: Circuit,
  random: Random,
): { laps: DemoLap[]; grid: { car: Car; timesMs: number[] }[] } {
  let grid = cars.map((car) => ({ car, laps: [] as DemoLap[], timesMs: [] as number[] }));
  FIELDS.forEach((size, before) => {
    const outing = {
      compound: 'SOFT',
      timedLaps: 1,
      handicapMs: -1200 - 400 * before,
      qualifyingPart: before + 1,
    } as const;
    const running = grid.slice(0, size);
    for (const { car, laps, timesMs } of running) {
      laps.push(...drive(car, circuit, outing, laps, random));
      timesMs.push(Number(laps.at(-2)?.lapTimeMs));
    }
    grid = [
      ...running.sort((a, b) => (a.timesMs[before] ?? 0) - (b.timesMs[before] ?? 0)),
      ...grid.slice(size),
    ];
  });
  return { laps: grid.flatMap(({ laps }) => laps), grid };
}
