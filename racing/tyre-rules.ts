// What the regulations ask of a car's tyres in a dry race.
import { counted } from '../common/text.ts';
import { isNameOfGrandPrix } from './weekend-names.ts';

export interface TyreRules {
  /** How many different compounds a car must race on. */
  compounds: number;
  /** How many sets it must race on. */
  sets: number;
  /** The most laps that a set may do in the race. */
  mostLapsOfSet: number | null;
}

/** Monaco tried a second compulsory change. Qatar's kerbs damaged the tyres, and later its corners wore them out. */
const EXCEPTIONS: [season: number, grandPrix: string, rules: Partial<TyreRules>][] = [
  [2023, 'Qatar', { mostLapsOfSet: 18 }],
  [2025, 'Qatar', { mostLapsOfSet: 25 }],
  [2025, 'Monaco', { sets: 3 }],
];

export function tyreRulesOf(season: number, grandPrix: string, isSprint: boolean): TyreRules {
  if (isSprint) return { compounds: 1, sets: 1, mostLapsOfSet: null };
  const own = EXCEPTIONS.find(
    ([year, name]) => year === season && isNameOfGrandPrix(grandPrix, `${name} Grand Prix`),
  );
  return { compounds: 2, sets: 2, mostLapsOfSet: null, ...own?.[2] };
}

/** The rules as sentences, each with the test that a car's sets must pass. */
function clausesOf({ compounds, sets, mostLapsOfSet }: TyreRules): Clause[] {
  const clauses: (Clause | false)[] = [
    compounds > 1 && {
      saying: 'A car must race on two different compounds.',
      holds: (used) => new Set(used.map(({ tyre }) => tyre)).size >= compounds,
    },
    sets > compounds && {
      saying: `A car must race on ${counted(sets, 'set')} of tyres.`,
      holds: (used) => used.length >= sets,
    },
    mostLapsOfSet !== null && {
      saying: `No set may do more than ${mostLapsOfSet} laps.`,
      holds: (used) => used.every(({ laps = 0 }) => laps <= mostLapsOfSet),
    },
  ];
  return clauses.filter((clause) => clause !== false);
}

export interface UsedSet {
  tyre: string | number;
  /** Left out where it is still open. */
  laps?: number;
}

interface Clause {
  saying: string;
  holds: (used: readonly UsedSet[]) => boolean;
}

export const rulesInWords = (rules: TyreRules): string[] =>
  clausesOf(rules).map(({ saying }) => saying);

/** The first rule that a car would break with these sets. */
export function brokenRule(rules: TyreRules, used: readonly UsedSet[]): string | undefined {
  return clausesOf(rules).find(({ holds }) => !holds(used))?.saying;
}
