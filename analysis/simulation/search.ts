// The best legal plan for each number of stops. The planner proposes, and the simulator decides in traffic.
import { groupBy, minBy } from '../../common/collections.ts';
import { mean } from '../../common/statistics.ts';
import { brokenRule, type TyreRules, type UsedSet } from '../../racing/tyre-rules.ts';
import { Planner, sequencesOf, SHORTEST_STINT_LAPS, WINDOW_MS } from './planner.ts';
import type { RunRace } from './replay.ts';
import { planOf, type Plan, type Trials } from './trials.ts';

export const SEARCH = {
  mostStops: 3,
  /** How many choices of tyres are simulated for each number of stops, and how many of those are refined. */
  proposals: 8,
  refined: 2,
  /** A stop is tried this many laps either side of where it stands. */
  reachLaps: 6,
  runs: 20,
};

/** No team would stop more often than this, so a sprint is not searched for three stops. */
const LAPS_PER_STOP = 12;

/** A plan is judged by its time, and a place at the flag counts as this much. */
const PLACE_MS = 1000;

export interface Found extends Plan {
  /** For each change of tyres, the first and the last lap that cost little more. */
  windows: [first: number, last: number][];
}

export function usedSets({ tyres, stopLaps }: Plan, laps: number): UsedSet[] {
  return tyres.map((tyre, at) => ({
    tyre,
    laps: (stopLaps[at] ?? laps) - (stopLaps[at - 1] ?? 0),
  }));
}

/** A change of tyres under a red flag is free, and is no stop. */
export function stopsIn({ stopLaps }: Plan, trials: Trials): number {
  return stopLaps.filter((lap) => trials.usualLossMs(lap) > 0).length;
}

/** A tyre with fewer clean laps was run only for a start or for the fastest lap, which tells nothing of a stint. */
const FEWEST_CLEAN_LAPS = 15;

/** Every car has two sets of hards, and more of the others. */
const FEWEST_SETS = 2;

/** By tyre: how many sets a plan may use, which is as many as any car did. */
export function stockOf({ tyres, cars }: RunRace): number[] {
  const [, second = 0] = tyres.map(({ cleanLaps }) => cleanLaps).sort((a, b) => b - a);
  return tyres.map(({ name, cleanLaps }) => {
    // The rules ask for two compounds, however little is known of the second.
    if (cleanLaps < Math.min(second, FEWEST_CLEAN_LAPS)) return 0;
    return Math.max(
      FEWEST_SETS,
      ...cars.map(({ stints }) => stints.filter(({ tyre }) => tyre === name).length),
    );
  });
}

/** Each legal choice of tyres with its quickest laps in free air, the quickest first. */
function proposals(trials: Trials, rules: TyreRules, stock: readonly number[]): Plan[] {
  const { race, scenario } = trials.replay;
  const planner = new Planner(race, scenario.flags, rules.mostLapsOfSet);
  const tyres = race.tyres.map((_, at) => at);
  const asRun = planOf(trials.asRun);
  const freeChanges = Math.min(1, asRun.stopLaps.length - stopsIn(asRun, trials));
  return sequencesOf(tyres, SEARCH.mostStops + freeChanges + 1)
    .filter((sets) =>
      stock.every((most, tyre) => sets.filter((own) => own === tyre).length <= most),
    )
    .flatMap(([first, ...later]) => {
      if (first === undefined) return [];
      const costsMs = planner.costsMs({ tyre: first, ageLaps: race.fromLap }, race.fromLap, later);
      const costMs = Math.min(...costsMs);
      if (costMs === Infinity) return [];
      const stopLaps = planner.stopsFrom(costsMs.indexOf(costMs), later).map(({ lap }) => lap);
      return { costMs, tyres: [first, ...later], stopLaps };
    })
    .filter((plan) => !brokenRule(rules, usedSets(plan, race.laps)))
    .sort((a, b) => a.costMs - b.costMs)
    .map(({ tyres: own, stopLaps }) => ({ tyres: own, stopLaps }));
}

export function search(trials: Trials, rules: TyreRules, stock: readonly number[]): Found[] {
  const { laps } = trials.replay.race;
  const scoresMs = new Map<string, number>();
  function scoreMs(plan: Plan): number {
    const key = JSON.stringify([plan.tyres, plan.stopLaps]);
    if (!scoresMs.has(key)) {
      const { timesMs, places } = trials.run(plan, SEARCH.runs);
      scoresMs.set(key, (mean(timesMs) ?? 0) + PLACE_MS * (mean(places) ?? 0));
    }
    return scoresMs.get(key)!;
  }

  /** The plan with one stop on another lap, if it is still legal and has as many stops. */
  function moved(plan: Plan, stop: number, lap: number): Plan | undefined {
    const other = { ...plan, stopLaps: plan.stopLaps.with(stop, lap) };
    const sets = usedSets(other, laps);
    const isSound =
      sets.every((set) => Number(set.laps) > 0) &&
      sets.slice(1, -1).every((set) => Number(set.laps) >= SHORTEST_STINT_LAPS) &&
      !brokenRule(rules, sets);
    return isSound && stopsIn(other, trials) === stopsIn(plan, trials) ? other : undefined;
  }

  function refined(proposal: Plan): Plan {
    return proposal.stopLaps.reduce((plan, _, stop) => {
      const firstLap = plan.stopLaps[stop]! - SEARCH.reachLaps;
      const others = Array.from({ length: 2 * SEARCH.reachLaps + 1 }, (__, later) =>
        moved(plan, stop, firstLap + later),
      );
      return minBy([plan, ...others.filter((other) => other !== undefined)], scoreMs) ?? plan;
    }, proposal);
  }

  function windowOf(plan: Plan, stop: number): [number, number] {
    function edge(step: number): number {
      for (let lap = plan.stopLaps[stop]!; ; lap += step) {
        const next = moved(plan, stop, lap + step);
        if (!next || scoreMs(next) > scoreMs(plan) + WINDOW_MS) return lap;
      }
    }
    return [edge(-1), edge(1)];
  }

  // The plan that was run stands too, so that the search never offers a worse one with as many stops.
  const asRun = planOf(trials.asRun);
  const standing = brokenRule(rules, usedSets(asRun, laps)) ? [] : [asRun];
  const byStops = groupBy([...standing, ...proposals(trials, rules, stock)], (plan) =>
    stopsIn(plan, trials),
  );
  return [...byStops]
    .filter(([stops]) => stops <= Math.min(SEARCH.mostStops, Math.max(1, laps / LAPS_PER_STOP)))
    .sort(([a], [b]) => a - b)
    .map(([, plans]) => {
      const tried = plans.slice(0, SEARCH.proposals).sort((a, b) => scoreMs(a) - scoreMs(b));
      const best = minBy(tried.slice(0, SEARCH.refined).map(refined), scoreMs) ?? plans[0];
      return { ...best, windows: best.stopLaps.map((_, stop) => windowOf(best, stop)) };
    });
}
