// A plan as the editor holds it, and the changes that can be made to one. The server judges whether it is legal.

export interface Plan {
  /** The letter of each stint's tyre. */
  tyres: string[];
  /** The laps at whose end the car stops, in order. There is one fewer than there are tyres. */
  stops: number[];
}

export const planText = ({ tyres, stops }: Plan): string =>
  tyres.flatMap((tyre, at) => [tyre, stops[at] ?? []].flat()).join('-');

/** Null unless the text is a plan that can be drawn on a race of so many laps. */
export function planIn(text: string, letters: readonly string[], laps: number): Plan | null {
  const parts = text.toUpperCase().split('-');
  const tyres = parts.filter((_, at) => at % 2 === 0);
  const stops = parts.filter((_, at) => at % 2 === 1).map(Number);
  const isWhole =
    tyres.length > stops.length &&
    tyres.every((tyre) => letters.includes(tyre)) &&
    stops.every((lap, at) => Number.isInteger(lap) && lap > (stops[at - 1] ?? 0) && lap < laps);
  return isWhole ? { tyres, stops } : null;
}

export interface Stint {
  letter: string;
  firstLap: number;
  lastLap: number;
}

export const lengthOf = ({ firstLap, lastLap }: Stint): number => lastLap - firstLap + 1;

export const stintsOf = ({ tyres, stops }: Plan, laps: number): Stint[] =>
  tyres.map((letter, at) => ({
    letter,
    firstLap: (stops[at - 1] ?? 0) + 1,
    lastLap: stops[at] ?? laps,
  }));

/** The laps that a stop can move to, which leave a lap to the stint on either side. */
export const roomOf = (
  { stops }: Plan,
  at: number,
  laps: number,
): { min: number; max: number } => ({
  min: (stops[at - 1] ?? 0) + 1,
  max: (stops[at + 1] ?? laps) - 1,
});

export function withStopAt(plan: Plan, at: number, lap: number, laps: number): Plan {
  const { min, max } = roomOf(plan, at, laps);
  return { ...plan, stops: plan.stops.with(at, Math.min(max, Math.max(min, Math.round(lap)))) };
}

export const withTyre = (plan: Plan, at: number, letter: string): Plan => ({
  ...plan,
  tyres: plan.tyres.with(at, letter),
});

/** Halves the longest stint, with a new set of the same tyre. */
export function withAnotherStop(plan: Plan, laps: number): Plan {
  const stints = stintsOf(plan, laps);
  const longest = stints.reduce((most, one) => (lengthOf(one) > lengthOf(most) ? one : most));
  if (lengthOf(longest) < 2) return plan;
  const at = stints.indexOf(longest);
  return {
    tyres: plan.tyres.toSpliced(at, 0, longest.letter),
    stops: plan.stops.toSpliced(at, 0, Math.floor((longest.firstLap + longest.lastLap) / 2)),
  };
}

/** The car stays out on the tyres that it had. */
export const withoutStop = ({ tyres, stops }: Plan, at: number): Plan => ({
  tyres: tyres.toSpliced(at + 1, 1),
  stops: stops.toSpliced(at, 1),
});
