// A race as the forecast sees it, and the chances that it gives each car.

/** What is known of a car when the lights go out. */
export interface Starter {
  driver: string;
  /** The team's lineage, which stays the same when the team is renamed. */
  team: string;
  /** The place on the grid, from 1 and without gaps. */
  slot: number;
  qualifyingPlace: number | null;
  /** The car's smallest gap to the quickest in any part of qualifying. */
  qualifyingGapPct: number | null;
}

export interface Finisher extends Starter {
  /** The finishing place, from 1 and without gaps. Retired cars follow the classified ones. */
  place: number;
  hasFinished: boolean;
}

export interface Race<Car extends Starter = Finisher> {
  season: number;
  /** In the order of the grid. */
  cars: Car[];
}

/** The chances are from 0 to 1. */
export interface Chances {
  win: number;
  podium: number;
  topTen: number;
  expectedPlace: number;
}

/** The lowest finishing place that counts for each outcome. */
export const WITHIN = { win: 1, podium: 3, topTen: 10 } as const;

export type Target = keyof typeof WITHIN;

export const OUTCOMES = Object.keys(WITHIN) as Target[];

/** The cars that finished, in order. Only their places say anything about pace. */
export function finishersOf<Car extends Finisher>(cars: readonly Car[]): Car[] {
  return cars.filter(({ hasFinished }) => hasFinished).sort((a, b) => a.place - b.place);
}
