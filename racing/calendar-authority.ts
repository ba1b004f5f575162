/**
 * Whose word on a weekend counts, the weakest first: a lap file's; that of results which only
 * plan the race; our own table's; a loaded calendar's; F1DB's; that of Ergast's results which have seen it run.
 */
export const AUTHORITIES = ['laps', 'planned', 'known', 'listed', 'records', 'results'] as const;

export type Authority = (typeof AUTHORITIES)[number];

export function weightOf(authority: Authority): number {
  return AUTHORITIES.indexOf(authority);
}
