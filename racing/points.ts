// What a race or a sprint is worth, when it runs its full distance.

/** Until 1990 only a driver's best results counted. */
export const FIRST_SEASON_OF_ALL_SCORES = 1991;

export const CARS_PER_TEAM = 2;

export interface Scale {
  /** Points from first place down. */
  places: readonly number[];
  /** For the fastest lap, if that car is in one of those places. */
  fastestLap: number;
  /** Only places in a Grand Prix break a tie. */
  isGrandPrix: boolean;
}

const TOP_TEN = [25, 18, 15, 12, 10, 8, 6, 4, 2, 1];

export const PLAIN_SCALE: Scale = { places: TOP_TEN, fastestLap: 0, isGrandPrix: true };

function placesOf(season: number, round: number): number[] {
  if (season < 2003) return [10, 6, 4, 3, 2, 1];
  if (season < 2010) return [10, 8, 6, 5, 4, 3, 2, 1];
  const isAbuDhabi2014 = season === 2014 && round === 19;
  return isAbuDhabi2014 ? TOP_TEN.map((points) => 2 * points) : TOP_TEN;
}

/** For seasons from 1991. */
export function scaleOf(season: number, round: number, kind: 'race' | 'sprint'): Scale {
  if (kind === 'sprint') {
    const places = season === 2021 ? [3, 2, 1] : [8, 7, 6, 5, 4, 3, 2, 1];
    return { places, fastestLap: 0, isGrandPrix: false };
  }
  const fastestLap = season >= 2019 && season <= 2024 ? 1 : 0;
  return { places: placesOf(season, round), fastestLap, isGrandPrix: true };
}
