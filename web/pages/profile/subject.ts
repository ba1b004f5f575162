import type { Answer, Filter, Row } from '../../api.ts';
import type { Profile } from '../../names.ts';

/** The driver or team that a profile page is about. */
export interface Subject {
  profile: Profile;
  title: string;
  /** It names the seasons too, so that the cube's reasons and coverage are of those. */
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
