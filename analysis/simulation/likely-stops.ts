// The stops that a car is likely to make in the rest of a race, and how a flag changes them.
import type { Random } from '../../common/random.ts';
import { sum } from '../../common/statistics.ts';
import { brokenRule, type TyreRules } from '../../racing/tyre-rules.ts';
import { sequencesOf, SHORTEST_STINT_LAPS, WINDOW_MS, type Planner } from './planner.ts';
import { stopLossMs, stopShare, type Flag, type Race, type Stop } from './race.ts';
import type { Runner } from './so-far.ts';

/** A plan that costs this much more than the best is e times less likely, and so is a lap to stop on. */
const SPREAD_MS = { tyres: 2000, lap: 800 };
/** Teams stop early, to cover a rival: each lap of waiting is taken to cost this much. */
const COVER_MS = 100;
/** A stop also costs about this many places, so where passing is hard, teams make fewer than are quickest in free air. */
const PASSES_PER_STOP = 3.75;
/** Under a flag, a stop is brought forward if it was due within this share of the race. */
const FORWARD_SHARE = 0.3;

/** Some more sets, with what the rest of the race costs by the lap of the next stop. */
interface Option {
  tyres: number[];
  costsMs: Float64Array;
  bestMs: number;
}

/** From the likeliest. There is always one, as a car may yet break a rule. */
export function optionsOf(
  runner: Runner,
  race: Race,
  planner: Planner,
  rules: TyreRules,
): Option[] {
  const { fromLap, laps, tyres } = race;
  const mostStops =
    Math.max(2, Math.ceil((laps - fromLap) / (rules.mostLapsOfSet ?? Infinity))) +
    Number(runner.isStopping);
  // A car that has just changed tyres does not give up its place to do so again.
  const firstLap =
    fromLap + Math.max(1, runner.tyresUsed.length > 1 ? SHORTEST_STINT_LAPS - runner.racedLaps : 0);
  const all = sequencesOf(
    tyres.map((_, at) => at),
    Math.min(4, mostStops),
  ).map((later) => {
    const costsMs = planner.costsMs(runner.set, runner.racedLaps, later).map((ms, lap) => {
      const isOpen = runner.isStopping ? lap === fromLap : lap >= firstLap || lap === laps;
      return isOpen ? ms + PASSES_PER_STOP * race.passMs * later.length : Infinity;
    });
    const bestMs = Math.min(...costsMs);
    return { tyres: later, bestMs, costsMs: costsMs.map((ms, lap) => ms + COVER_MS * lap) };
  });
  const possible = all
    .filter(({ bestMs }) => bestMs < Infinity)
    .sort((a, b) => a.bestMs - b.bestMs);
  const legal = possible.filter(
    (option) =>
      !brokenRule(
        rules,
        [...runner.tyresUsed, ...option.tyres].map((tyre) => ({ tyre })),
      ),
  );
  return [legal, possible, all].find(({ length }) => length > 0)!;
}

/** The index of one of some costs, the lower the likelier. */
function drawn(costsMs: readonly number[], spreadMs: number, random: Random): number {
  const leastMs = Math.min(...costsMs);
  const weights = costsMs.map((ms) => Math.exp((leastMs - ms) / spreadMs));
  let left = random.next() * sum(weights);
  return Math.max(
    0,
    weights.findIndex((weight) => (left -= weight) < 0),
  );
}

export function drawStops(options: readonly Option[], planner: Planner, random: Random): Stop[] {
  const { tyres, costsMs } =
    options[
      drawn(
        options.map(({ bestMs }) => bestMs),
        SPREAD_MS.tyres,
        random,
      )
    ]!;
  return planner.stopsFrom(drawn([...costsMs], SPREAD_MS.lap, random), tyres);
}

/** The first and last lap for the next stop of the likeliest plan. Null if that has none. */
export function windowOf([likeliest]: readonly Option[]): [first: number, last: number] | null {
  if (!likeliest || likeliest.tyres.length === 0 || likeliest.bestMs === Infinity) return null;
  const limitMs = Math.min(...likeliest.costsMs) + WINDOW_MS;
  const isWithin = (ms: number): boolean => ms <= limitMs;
  return [likeliest.costsMs.findIndex(isWithin), likeliest.costsMs.findLastIndex(isWithin)];
}

/** The stops as a team would make them if `flags` came out, at the start of each of `flagLaps`. */
export function underFlags(
  stops: readonly Stop[],
  race: Race,
  flags: readonly Flag[],
  flagLaps: readonly number[],
): Stop[] {
  const laps = stops.map(({ lap }) => lap);
  for (const flagLap of flagLaps) {
    const next = laps.findIndex((lap) => lap >= flagLap);
    const savedShare = 1 - stopShare(flags[flagLap], flags[flagLap + 1]);
    if (laps[next]! - flagLap <= 2 * savedShare * FORWARD_SHARE * race.laps) laps[next] = flagLap;
  }
  return stops.map((stop, at) => ({
    ...stop,
    lap: laps[at]!,
    lossMs: stopLossMs(race, flags, laps[at]!),
  }));
}
