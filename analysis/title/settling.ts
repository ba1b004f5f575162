// What the leader of a championship needs from one round, to be out of a rival's reach after it.
import type { Scale } from '../../racing/points.ts';
import { atBest, haulOf, lead, plus, type Score } from './contest.ts';

export interface Need {
  /** The fewest points by which to outscore the rival that are always enough. Negative is a loss. */
  margin: number;
  /** Whether one point fewer is enough with some results, by the countback. */
  mayTie: boolean;
}

type Duel = [leader: Score, rival: Score];

const NOTHING: Score = { points: 0, places: [] };

/** Every way for at most `cars` cars to be classified in the first `last` places. */
function placings(cars: number, last: number): number[][] {
  if (cars === 0 || last === 0) return [[]];
  const withLast = placings(cars - 1, last - 1).map((places) => [...places, last]);
  return [...placings(cars, last - 1), ...withLast];
}

/** Every pair of hauls that two rivals can take from a race. */
function duelsIn(scale: Scale, cars: number): Duel[] {
  // The first places without points stand for all lower ones, as they weigh most in a countback.
  const hauls = placings(cars, scale.places.length + cars).map((places) => ({
    taken: places,
    ...haulOf(places, scale),
  }));
  const bonus = { points: scale.fastestLap, places: [] };
  const withBonus = (haul: Score): Score[] =>
    bonus.points > 0 && haul.points > 0 ? [plus(haul, bonus)] : [];
  return hauls.flatMap((own) =>
    hauls
      .filter(({ taken }) => !taken.some((place) => own.taken.includes(place)))
      .flatMap((other): Duel[] => [
        [own, other],
        ...withBonus(own).map((more): Duel => [more, other]),
        ...withBonus(other).map((more): Duel => [own, more]),
      ]),
  );
}

const marginOf = ([own, other]: Duel): number => own.points - other.points;

/**
 * `round` has the next round's Grand Prix last, and `later` the races after it. Null if no result
 * of that round puts the leader out of reach of all of `rivals`.
 */
export function needsOf(
  leader: Score,
  rivals: readonly Score[],
  round: readonly Scale[],
  later: readonly Scale[],
  cars: number,
): Need[] | null {
  const reaches = rivals.map((rival) => atBest(rival, later, cars));
  const best = atBest(leader, round, cars);
  if (reaches.some((reach) => lead(best, reach) <= 0)) return null;

  const [inRace = [], inSprint = [[NOTHING, NOTHING] as Duel]] = round
    .map((scale) => duelsIn(scale, cars))
    .reverse();
  const sprintMargins = new Set(inSprint.map(marginOf));
  return reaches.map((reach) => {
    const level = reach.points - leader.points;
    // The margin that leaves them level on points is enough only where the countback is won.
    const ties = inRace
      .filter((duel) => sprintMargins.has(level - marginOf(duel)))
      .map(
        ([own, other]) =>
          lead({ ...plus(leader, own), points: 0 }, { ...plus(reach, other), points: 0 }) > 0,
      );
    return ties.includes(true) && !ties.includes(false)
      ? { margin: level, mayTie: false }
      : { margin: Math.floor(level) + 1, mayTie: ties.includes(true) };
  });
}
