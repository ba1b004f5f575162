// Plans as people write them: M-18-H is mediums until lap 18, and then hards.
import type { Tyre } from '../../analysis/simulation/race.ts';
import { usedSets } from '../../analysis/simulation/search.ts';
import type { Plan } from '../../analysis/simulation/trials.ts';
import { listed } from '../../common/text.ts';
import { tyreLetter } from '../../racing/compounds.ts';
import { brokenRule, type TyreRules } from '../../racing/tyre-rules.ts';
import { QueryError, quoted } from '../query/errors.ts';

/** In place of a plan, it means the one that was run. */
export const AS_RUN = 'as-run';

export const PLAN_LIMITS = { plans: 8, stops: 8 };

export function planText({ tyres, stopLaps }: Plan, known: readonly Tyre[]): string {
  return tyres
    .flatMap((tyre, at) => [tyreLetter(known[tyre]!.name), stopLaps[at] ?? []].flat())
    .join('-');
}

export function parsePlan(text: string, known: readonly Tyre[], laps: number): Plan {
  const fault = (why: string): QueryError => new QueryError(`The plan ${quoted(text)} ${why}`);
  const words = text
    .trim()
    .toUpperCase()
    .split(/\s*[-–]\s*/);
  if (
    words.length % 2 === 0 ||
    !words.every((word, at) => (at % 2 ? /^\d{1,3}$/ : /^[A-Z]\w*$/).test(word))
  )
    throw fault(
      'cannot be read. Write it like M-18-H, which is mediums until lap 18 and then hards.',
    );
  const stopLaps = words.filter((_, at) => at % 2).map(Number);
  if (stopLaps.length > PLAN_LIMITS.stops) throw fault(`has more than ${PLAN_LIMITS.stops} stops.`);
  if (stopLaps.some((lap, at) => lap <= (stopLaps[at - 1] ?? 0) || lap >= laps))
    throw fault(`must have its stops in order, on laps from 1 to ${laps - 1}.`);
  const letters = known.map(({ name }) => tyreLetter(name));
  const tyres = words
    .filter((_, at) => at % 2 === 0)
    .map((word) => {
      const tyre = known.findIndex(({ name }, at) => word === name || word === letters[at]);
      if (tyre < 0)
        throw fault(
          `has a tyre that nobody raced on here. Those that were raced are ${listed(letters)}.`,
        );
      return tyre;
    });
  return { tyres, stopLaps };
}

export function checkRules(text: string, plan: Plan, rules: TyreRules, laps: number): void {
  const broken = brokenRule(rules, usedSets(plan, laps));
  if (broken) throw new QueryError(`The plan ${quoted(text)} breaks a rule. ${broken}`);
}
