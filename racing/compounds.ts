// The names of tyres, and which of Pirelli's compounds were a weekend's hard, medium and soft.

/**
 * From Pirelli's announcements, by way of Armchair-Strategist's table. Each group is a round, with
 * its compounds from hard to soft: 234 is C2, C3 and C4. Later rounds are unknown.
 */
const ALLOCATIONS: Record<number, string> = {
  2019: '234 123 234 234 123 345 345 234 234 123 234 234 123 234 345 234 123 234 234 123 345',
  2020: '234 234 234 123 234 123 234 234 123 345 234 123 234 123 234 234 345',
  2021: '234 234 123 123 345 345 345 234 234 123 234 234 123 234 345',
  2022: '123 234 235 234 234 123 345 345 345 123 345 234 234 234 123 234 345 123 234 234 234 345',
  2023: '123 234 234 345 234 345 123 345 345 123 345 234 123 345 345 123 123 234 345 234 345 345',
  2024: '123 234 345 123 234 234 345 345 345 123 345 123 345 234 123 345 345 345 234 345 345 345 123 345',
  2025: '345 234 123 123 345 345 456 456 123 456 345 234 134 345 234 345 456 345 134 245 234 345 123 345',
  2026: '345 234 123 345 345 345 234 345 123 234 345 234 345 234',
};

const NAMES = ['HARD', 'MEDIUM', 'SOFT'];

/** Until this season each compound had a name of its own, from hypersoft to superhard. */
const LAST_SEASON_OF_NAMES = 2018;

export interface RoundOfSeason {
  season: number;
  /** Null unless it is a round of the real championship. */
  round: number | null;
}

/** The compound behind a tyre's name. Null where it is unknown. */
export function compoundOf(tyre: string, { season, round }: RoundOfSeason): string | null {
  if (/^(C\d|INTERMEDIATE|WET)$/.test(tyre)) return tyre;
  if (season <= LAST_SEASON_OF_NAMES) return /(SOFT|MEDIUM|HARD)$/.test(tyre) ? tyre : null;
  const digit = ALLOCATIONS[season]?.split(' ')[(round ?? 0) - 1]?.[NAMES.indexOf(tyre)];
  return digit === undefined ? null : `C${digit}`;
}

/** The dry tyres from the softest, with their letters. Those of 2018 need two, as S and H are taken. */
const LETTERS: Record<string, string> = {
  HYPERSOFT: 'HS',
  ULTRASOFT: 'US',
  SUPERSOFT: 'SS',
  SOFT: 'S',
  MEDIUM: 'M',
  HARD: 'H',
  SUPERHARD: 'SH',
};

/** A tyre as a strategy such as M-H-S writes it. */
export function tyreLetter(tyre: string): string {
  return LETTERS[tyre] ?? (/^C\d$/.test(tyre) ? tyre : tyre.charAt(0));
}

/** How many steps a dry tyre is harder than a medium, or than a C3. */
export function hardnessOf(tyre: string): number {
  const names = Object.keys(LETTERS);
  if (names.includes(tyre)) return names.indexOf(tyre) - names.indexOf('MEDIUM');
  return /^C\d$/.test(tyre) ? 3 - Number(tyre[1]) : 0;
}

/** Null for a compound such as a test tyre, which may be slick or wet. */
export function tyreTypeOf(compound: string): 'slick' | 'wet' | null {
  if (/WET|INTER/.test(compound)) return 'wet';
  return /SOFT|MEDIUM|HARD|^C\d$/.test(compound) ? 'slick' : null;
}
