import { readingFor, restoreRepeatedSpeeds, statusCodesOf, type Weather } from './conditions.ts';
import type { Deletions } from './deletions.ts';
import { NO_TYRE, type Change, type Lap, type LapTyre, type SessionLap } from './lap.ts';

/** What went on during a session. Null where the source does not tell. */
export interface Surroundings {
  trackStatuses: readonly Change<string>[] | null;
  /** 1 to 3, in qualifying. */
  parts: readonly Change<number>[] | null;
  weather: readonly Change<Weather>[] | null;
  deletions: Deletions | null;
}

export const NO_SURROUNDINGS: Surroundings = {
  trackStatuses: null,
  parts: null,
  weather: null,
  deletions: null,
};

/** One car's laps, in order, with their tyres and all that went on around them. */
export function describeLaps<Told extends Lap>(
  carNumber: string,
  laps: readonly Told[],
  tyres: readonly LapTyre[],
  { trackStatuses, parts, weather, deletions }: Surroundings,
): (Told & SessionLap)[] {
  const statusCodes = laps.map((lap) => statusCodesOf(lap, trackStatuses ?? []));
  restoreRepeatedSpeeds(laps, statusCodes);
  return laps.map((lap, index) => {
    const reason = deletions?.(carNumber, lap.timeMs);
    const reading = readingFor(lap, weather ?? []);
    const underWayMs = lap.pitOutMs ?? lap.startMs ?? lap.endMs ?? 0;
    return Object.assign(lap, {
      carNumber,
      tyre: tyres[index] ?? NO_TYRE,
      position: null,
      qualifyingPart: parts?.findLast(({ atMs }) => atMs <= underWayMs)?.value || null,
      statusCodes: statusCodes[index] ?? null,
      isDeleted: deletions && reason !== undefined,
      deletedReason: reason ?? null,
      isRaining: reading?.isRaining ?? null,
      trackTempC: reading?.trackTempC ?? null,
      air: reading?.air,
      means: null,
    });
  });
}
