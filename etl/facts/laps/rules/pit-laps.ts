export interface PitLap {
  /** Null where nothing tells. */
  isPitIn: boolean | null;
  isPitOut: boolean;
}

interface PitClues {
  lapNumber: number;
  pitInMs: number | null;
  pitOutMs: number | null;
}

/** One driver's in-laps and out-laps: as the file has them, or else either side of each change of stint. */
export function pitLaps(
  laps: readonly PitClues[],
  stints: readonly (number | null)[],
  knowsPitEntries: boolean,
): PitLap[] {
  /** Whether a lap ended in the pits. Across missing laps, a change of stint could have been on any. */
  function endsInPits(index: number): boolean | null {
    const lap = laps[index];
    const next = laps[index + 1];
    const stint = stints[index] ?? null;
    const nextStint = stints[index + 1] ?? null;
    const isNextLap = lap !== undefined && next?.lapNumber === lap.lapNumber + 1;
    if (isNextLap && next.pitOutMs !== null) return true;
    if (stint === null || (next && nextStint === null)) return null;
    return next === undefined || stint === nextStint ? false : isNextLap || null;
  }
  return laps.map(({ pitInMs, pitOutMs }, index) =>
    knowsPitEntries
      ? { isPitIn: pitInMs !== null, isPitOut: pitOutMs !== null }
      : {
          isPitIn: endsInPits(index),
          isPitOut: pitOutMs !== null || endsInPits(index - 1) === true,
        },
  );
}
