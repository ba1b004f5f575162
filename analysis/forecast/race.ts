/** What is known of a car when the lights go out. */
export interface Starter {
  driver: string;
  /** One name for all the names that the team has had. */
  team: string;
  /** From 1, without gaps. */
  slot: number;
  qualifyingPlace: number | null;
  /** The least by which it trailed the quickest in any part of qualifying. */
  qualifyingGapPct: number | null;
}

export interface Finisher extends Starter {
  /** From 1, without gaps: those who retired follow those who were classified. */
  place: number;
  hasFinished: boolean;
}

export interface Race<Car extends Starter = Finisher> {
  season: number;
  /** In the order of the grid. */
  cars: Car[];
}

/** As shares. */
export interface Chances {
  win: number;
  podium: number;
  topTen: number;
  expectedPlace: number;
}

/** The places that the chances are of. */
export const WITHIN = { win: 1, podium: 3, topTen: 10 } as const;

export type Target = keyof typeof WITHIN;

export const OUTCOMES = Object.keys(WITHIN) as Target[];

/** In order. Only they show how quick they were. */
export function finishersOf<Car extends Finisher>(cars: readonly Car[]): Car[] {
  return cars.filter(({ hasFinished }) => hasFinished).sort((a, b) => a.place - b.place);
}
