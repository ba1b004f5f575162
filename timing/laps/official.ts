/** What the results add to the timing, by car number. */
export interface Official {
  /** Each car's official time for lap 1, as the timing has no true one. */
  firstLapsMs: ReadonlyMap<string, number>;
  nonStarters: ReadonlySet<string>;
  /** The laps that each car completed. */
  lapCounts: ReadonlyMap<string, number>;
}

export const NOTHING_OFFICIAL: Official = {
  firstLapsMs: new Map(),
  nonStarters: new Set(),
  lapCounts: new Map(),
};

/** A lap of a Grand Prix, as the results have it. */
export interface OfficialLap {
  carNumber: string;
  number: number;
  timeMs: number | null;
  position: number | null;
}

export interface OfficialStop {
  carNumber: string;
  /** The in-lap. */
  lapNumber: number;
  laneMs: number | null;
}
