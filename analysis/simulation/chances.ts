// Each car's chances from the end of a lap: the rest of the race is run many times, with flags and retirements drawn.
import { Random } from '../../common/random.ts';
import type { TyreRules } from '../../racing/tyre-rules.ts';
import { WITHIN, type Chances } from '../forecast/race.ts';
import type { Outlook } from './beliefs.ts';
import { drawStops, optionsOf, underFlags, windowOf } from './likely-stops.ts';
import { Planner } from './planner.ts';
import { FLAG, stopLossMs, type Drive, type Flag, type Race } from './race.ts';
import { Simulator } from './simulator.ts';
import { soFar, type Seen } from './so-far.ts';

const SEED = 1950;
/** How many plans are drawn for each car. Each run takes one of them. */
const PLANS_DRAWN = 24;
/** By flag: for how many laps it is usually out. */
const FLAG_LAPS = [0, 2, 5, 2];

/** How often things happen in a Grand Prix, once lap 1 is over. */
export interface Rates {
  /** By flag. */
  flags: number[];
  /** The share of cars that retire. */
  retirements: number;
  /** How many earlier races they rest on. */
  races: number;
}

export interface Prospect {
  seen: Seen;
  outlook: Outlook;
  rates: Rates;
  rules: TyreRules;
  /** The laps to forecast from. */
  lapNumbers: number[];
  runs: number;
}

export interface CarChances extends Chances {
  driver: string;
  /** On the road. */
  position: number;
  pitWindow: [first: number, last: number] | null;
  /** Where it would come out, if it alone stopped at the end of the next lap. */
  rejoin: { place: number; behind: string | null } | null;
}

/** The flags so far, and then green, once a flag that is out has run its usual course. */
function expectedFlags(seen: readonly Flag[], laps: number): Flag[] {
  const now = seen.at(-1) ?? FLAG.green;
  const outLaps = seen.length - 1 - seen.findLastIndex((flag) => flag !== now);
  const leftLaps =
    now === FLAG.green ? 0 : Math.max(now === FLAG.vsc ? 0 : 1, FLAG_LAPS[now]! - outLaps);
  return Array.from(
    { length: laps + 1 },
    (_, lap) => seen[lap] ?? (lap < seen.length + leftLaps ? now : FLAG.green),
  );
}

/** Adds flags at their past rates. `flagLaps` are the laps on which they come out. */
function drawFlags(
  expected: readonly Flag[],
  { fromLap, laps }: Race,
  chancesPerLap: readonly number[],
  random: Random,
): { flags: Flag[]; flagLaps: number[] } {
  const flags = [...expected];
  const flagLaps: number[] = [];
  for (let lap = fromLap + 1; lap <= laps; lap++) {
    let luck = random.next();
    const flag = chancesPerLap.findIndex((chance) => (luck -= chance) < 0);
    if (flag <= 0 || flags[lap]) continue;
    flags.fill(flag as Flag, lap, lap + FLAG_LAPS[flag]!);
    flagLaps.push(lap);
  }
  return { flags, flagLaps };
}

function rejoinOf(race: Race, flags: readonly Flag[], car: number): CarChances['rejoin'] {
  if (race.fromLap + 1 >= race.laps) return null;
  const gapMs = race.cars[car]!.gapMs + stopLossMs(race, flags, race.fromLap + 1);
  const ahead = race.cars.filter((other, at) => at !== car && other.gapMs < gapMs);
  return { place: ahead.length + 1, behind: ahead.at(-1)?.driver ?? null };
}

function chancesAt(
  { seen, outlook, rates, rules, runs }: Prospect,
  lapNumber: number,
): CarChances[] {
  const { race, runners, flags: flagsSoFar } = soFar(seen, outlook, lapNumber);
  const random = new Random(SEED);
  const expected = expectedFlags(flagsSoFar, race.laps);
  const planner = new Planner(race, expected, rules.mostLapsOfSet);
  const options = runners.map((runner) => optionsOf(runner, race, planner, rules));
  const plans = options.map((own) =>
    Array.from({ length: PLANS_DRAWN }, () => drawStops(own, planner, random)),
  );
  const flagChances = rates.flags.map((perRace) => perRace / outlook.grandPrixLaps);
  const retirementChance = rates.retirements / outlook.grandPrixLaps;

  const simulator = new Simulator(race);
  const tallies = runners.map(() => ({ win: 0, podium: 0, topTen: 0, expectedPlace: 0 }));
  for (let run = 0; run < runs; run++) {
    const { flags, flagLaps } = drawFlags(expected, race, flagChances, random);
    const drives = runners.map(({ set, penaltyMs }, car): Drive => {
      const stops = plans[car]![random.wholeBetween(0, PLANS_DRAWN - 1)]!;
      return {
        set,
        penaltyMs,
        stops: flagLaps.length > 0 ? underFlags(stops, race, flags, flagLaps) : stops,
        lastLap: Math.min(race.laps, lapNumber + Math.floor(random.next() / retirementChance)),
      };
    });
    simulator.run({ flags, drives }, random);
    simulator.order.forEach((car, ahead) => {
      const tally = tallies[car]!;
      const hasFinished = ahead < simulator.running;
      tally.expectedPlace += ahead + 1;
      if (hasFinished && ahead < WITHIN.win) tally.win++;
      if (hasFinished && ahead < WITHIN.podium) tally.podium++;
      if (hasFinished && ahead < WITHIN.topTen) tally.topTen++;
    });
  }
  return tallies.map(({ win, podium, topTen, expectedPlace }, car) => ({
    driver: runners[car]!.driver,
    position: car + 1,
    win: win / runs,
    podium: podium / runs,
    topTen: topTen / runs,
    expectedPlace: expectedPlace / runs,
    pitWindow: windowOf(options[car]!),
    rejoin: rejoinOf(race, expected, car),
  }));
}

/** For each of the laps, the cars that are still running, in their order on the road. */
export function inRace(prospect: Prospect): CarChances[][] {
  return prospect.lapNumbers.map((lapNumber) => chancesAt(prospect, lapNumber));
}
