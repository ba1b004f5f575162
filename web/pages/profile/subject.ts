import type { Answer, Filter, Row } from '../../api.ts';
import type { Profile } from '../../names.ts';

/** The driver or team that a profile page is about. */
export interface Subject {
  profile: Profile;
  title: string;
  where: Filter[];
}

export const PARTIAL_NOTE = '† On record for only some of these races.';

/** The answer's rows, each with the measures that are only partly on record in it, under `partial`. */
export function marked({ data, partial = {} }: Answer): Row[] {
  return data.map((row, at) => ({
    ...row,
    partial: Object.keys(partial)
      .filter((name) => partial[name]?.includes(at) && row[name] !== null)
      .join(' '),
  }));
}

export const titlesOf = (profile: Profile): string =>
  profile === 'driver' ? 'driver_titles' : 'constructor_titles';

export const championshipOf = (profile: Profile): string =>
  `championship=${profile === 'driver' ? 'drivers' : 'constructors'}`;

export function spansOf(seasons: readonly number[]): [first: number, last: number][] {
  const spans: [number, number][] = [];
  for (const season of [...new Set(seasons)].sort()) {
    const last = spans.at(-1);
    if (last?.[1] === season - 1) last[1] = season;
    else spans.push([season, season]);
  }
  return spans;
}

/** Writes seasons as "2007–2012, 2015". */
export function yearsText(seasons: readonly number[]): string {
  return spansOf(seasons)
    .map(([first, last]) => (first === last ? first : `${first}–${last}`))
    .join(', ');
}
