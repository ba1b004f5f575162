import type { LapTimes } from './sector-backfill.ts';

function minus(ownMs: number | null, otherMs: number | null = null): number | null {
  return ownMs === null || otherMs === null ? null : ownMs - otherMs;
}

/** Own times minus the teammate's on the same lap number: negative is quicker. */
export function teammateDeltas(own: LapTimes, teammate?: LapTimes): LapTimes {
  return {
    lapTimeMs: minus(own.lapTimeMs, teammate?.lapTimeMs),
    sector1Ms: minus(own.sector1Ms, teammate?.sector1Ms),
    sector2Ms: minus(own.sector2Ms, teammate?.sector2Ms),
    sector3Ms: minus(own.sector3Ms, teammate?.sector3Ms),
  };
}
