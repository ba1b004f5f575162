// Who can still win a championship. This is arithmetic, and no estimate.
import { sum } from '../../common/statistics.ts';
import type { Scale } from '../../racing/points.ts';

export interface Score {
  points: number;
  /** Its classified places in Grands Prix, in any order. Null if some races are not known. */
  places: readonly number[] | null;
}

export interface Standing extends Score {
  name: string;
  isExcluded: boolean;
}

/** Positive if `a` has more wins, or as many and more second places, and so on. */
function countback(a: readonly number[], b: readonly number[]): number {
  const own = a.toSorted((x, y) => x - y);
  const other = b.toSorted((x, y) => x - y);
  const at = own.findIndex((place, index) => place !== other[index]);
  return at < 0 ? own.length - other.length : Math.sign((other[at] ?? Infinity) - own[at]!);
}

/** Positive if `a` is ahead, and 0 if nothing that is known parts them. */
export function lead(a: Score, b: Score): number {
  return a.points - b.points || (a.places && b.places ? countback(a.places, b.places) : 0);
}

export function plus(score: Score, { points, places }: Score): Score {
  return {
    points: score.points + points,
    places: score.places && places && [...score.places, ...places],
  };
}

/** What cars in these places take from a race, without its fastest lap. */
export function haulOf(places: readonly number[], scale: Scale): Score {
  return {
    points: sum(places.map((place) => scale.places[place - 1] ?? 0)),
    places: scale.isGrandPrix ? places : [],
  };
}

/** After taking the first places and the fastest lap of every one of `races`. */
export function atBest(score: Score, races: readonly Scale[], cars: number): Score {
  const first = Array.from({ length: cars }, (_, ahead) => ahead + 1);
  return races.reduce((total, scale) => {
    const { points, places } = haulOf(first, scale);
    return plus(total, { points: points + scale.fastestLap, places });
  }, score);
}

/** Those who would be champion if they won all that is left, and their rivals scored no more. */
export function contendersOf<One extends Standing>(
  table: readonly One[],
  left: readonly Scale[],
  cars: number,
): One[] {
  const ranked = table.filter(({ isExcluded }) => !isExcluded);
  return ranked.filter((one) => {
    const best = atBest(one, left, cars);
    return ranked.every((rival) => rival === one || lead(best, rival) >= 0);
  });
}
