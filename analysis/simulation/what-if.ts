// What one car's other plans would have brought, against the one that it ran.
import { minBy } from '../../common/collections.ts';
import { mean, quantile } from '../../common/statistics.ts';
import type { TyreRules } from '../../racing/tyre-rules.ts';
import type { Flag } from './race.ts';
import { replayOf, type RunRace } from './replay.ts';
import { search, stockOf, stopsIn, usedSets, type Found } from './search.ts';
import { fitErrorOf, planOf, Trials, type Plan } from './trials.ts';

export const WHAT_IF_RUNS = 400;

/** Eight runs in ten fall between these shares of them. */
const RANGE = [0.1, 0.9];

export interface WhatIf {
  run: RunRace;
  driver: string;
  rules: TyreRules;
  hasFlags: boolean;
  /** Null stands for the plan that was run. Without any, the legal ones are searched. */
  plans: (Plan | null)[];
}

/** Where the car is at the end of a lap, as a mean over the runs. */
export interface Passage {
  timeMs: number;
  leaderMs: number;
  /** The time of the best-placed other car. */
  rivalMs: number;
  place: number;
}

export interface Tried extends Plan, Partial<Pick<Found, 'windows'>> {
  stops: number;
  /** For each stint: whether its set gets older than any of its compound did. */
  stretched: boolean[];
  deltaMs: number;
  deltaRangeMs: number[];
  expectedPlace: number;
  placeRange: number[];
  win: number;
  podium: number;
  /** By lap number. */
  passages: Passage[];
  /** For each change of tyres: the likeliest place to come out in, and the car then ahead. */
  rejoins: { place: number; behind: string | null }[];
}

export interface Verdict {
  asRun: Tried;
  tried: Tried[];
  /** By lap number. */
  flags: readonly Flag[];
  fitError: number;
}

const commonest = (values: readonly number[]): number =>
  minBy(new Set(values), (value) => -values.filter((other) => other === value).length) ?? 0;

function tryPlan(
  trials: Trials,
  plan: Plan,
  asRunMs?: readonly number[],
): Tried & { timesMs: number[] } {
  const {
    simulator,
    car,
    replay: { race },
  } = trials;
  const passages = Array.from({ length: race.laps + 1 }, () => ({
    timeMs: 0,
    leaderMs: 0,
    rivalMs: 0,
    place: 0,
  }));
  const exits = plan.stopLaps.map(() => new Array<{ slot: number; ahead: number }>());
  const { timesMs, places } = trials.run(plan, WHAT_IF_RUNS, (lap, isAfterStops) => {
    const { order, timeMs } = simulator;
    const slot = order.indexOf(car);
    if (isAfterStops)
      return void exits[plan.stopLaps.indexOf(lap)]?.push({ slot, ahead: order[slot - 1] ?? -1 });
    passages[lap]!.timeMs += timeMs[car]! / WHAT_IF_RUNS;
    passages[lap]!.leaderMs += timeMs[order[0]!]! / WHAT_IF_RUNS;
    passages[lap]!.rivalMs += timeMs[order[slot === 0 ? 1 : 0] ?? car]! / WHAT_IF_RUNS;
    passages[lap]!.place += (slot + 1) / WHAT_IF_RUNS;
  });
  const deltasMs = timesMs.map((ms, run) => ms - (asRunMs?.[run] ?? ms));
  const within = (place: number): number => mean(places.map((own) => Number(own <= place))) ?? 0;
  const sets = trials.setsOf(plan);
  return {
    ...plan,
    stops: stopsIn(plan, trials),
    stretched: usedSets(plan, race.laps).map(
      ({ laps = 0 }, at) => sets[at]!.ageLaps + laps > race.tyres[sets[at]!.tyre]!.oldestLaps,
    ),
    timesMs,
    deltaMs: mean(deltasMs) ?? 0,
    deltaRangeMs: RANGE.map((share) => quantile(deltasMs, share)),
    expectedPlace: mean(places) ?? 0,
    placeRange: RANGE.map((share) => quantile(places, share)),
    win: within(1),
    podium: within(3),
    passages,
    rejoins: exits.map((own) => {
      const slot = commonest(own.map((exit) => exit.slot));
      const ahead = commonest(own.filter((exit) => exit.slot === slot).map((exit) => exit.ahead));
      return { place: slot + 1, behind: race.cars[ahead]?.driver ?? null };
    }),
  };
}

export function whatIf({ run, driver, rules, hasFlags, plans }: WhatIf): Verdict {
  const asItWas = replayOf(run);
  const replay = hasFlags ? asItWas : replayOf(run, false);
  const trials = new Trials(
    replay,
    replay.cars.findIndex((car) => car.driver === driver),
  );
  const asRun = tryPlan(trials, planOf(trials.asRun));
  const chosen = plans.length > 0 ? plans : search(trials, rules, stockOf(run));
  return {
    asRun,
    tried: chosen.map((plan) => (plan ? tryPlan(trials, plan, asRun.timesMs) : asRun)),
    flags: replay.scenario.flags,
    fitError: fitErrorOf(asItWas, WHAT_IF_RUNS),
  };
}
