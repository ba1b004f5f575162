export interface LapTimes {
  lapTimeMs: number | null;
  sector1Ms: number | null;
  sector2Ms: number | null;
  sector3Ms: number | null;
}

/** Where just one of the four times is unknown, the other three give it, if it comes out positive. */
export function backfillSectors({
  lapTimeMs,
  sector1Ms,
  sector2Ms,
  sector3Ms,
}: LapTimes): LapTimes {
  const unknown =
    Number(lapTimeMs === null) +
    Number(sector1Ms === null) +
    Number(sector2Ms === null) +
    Number(sector3Ms === null);
  const sectorsMs = (sector1Ms ?? 0) + (sector2Ms ?? 0) + (sector3Ms ?? 0);
  const missingMs = lapTimeMs === null ? sectorsMs : lapTimeMs - sectorsMs;
  const filledMs = unknown === 1 && missingMs > 0 ? missingMs : null;
  return {
    lapTimeMs: lapTimeMs ?? filledMs,
    sector1Ms: sector1Ms ?? filledMs,
    sector2Ms: sector2Ms ?? filledMs,
    sector3Ms: sector3Ms ?? filledMs,
  };
}

export function hasAllTimes({ lapTimeMs, sector1Ms, sector2Ms, sector3Ms }: LapTimes): boolean {
  return lapTimeMs !== null && sector1Ms !== null && sector2Ms !== null && sector3Ms !== null;
}
