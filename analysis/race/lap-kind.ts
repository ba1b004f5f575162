import { groupBy } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { STATUS } from '../../racing/track-status.ts';
import type { LapKind } from '../../schema/tables/fact-lap.ts';

/** The margin by which the regulations, too, call a lap too slow. */
const SLOW_PCT = 107;

export interface KindClues {
  lapNumber: number;
  lapTimeMs: number | null;
  isPitIn: boolean;
  isPitOut: boolean;
  status: number;
  compound: string | null;
}

/** Why a lap says nothing of the car's pace, if its circumstances tell. */
function disturbance(lap: KindClues, previous?: KindClues): LapKind | null {
  if (lap.lapTimeMs === null) return 'no_time';
  if (lap.lapNumber === 1) return 'start';
  if (lap.isPitIn) return 'pit_in';
  if (lap.isPitOut) return 'pit_out';
  if (lap.status !== STATUS.clear && lap.status !== STATUS.unknown) return 'flag';
  // The track is green, but the field is bunched and the tyres are cold.
  const statusBefore = previous?.lapNumber === lap.lapNumber - 1 ? previous.status : null;
  return statusBefore === STATUS.safetyCar || statusBefore === STATUS.red ? 'restart' : null;
}

/** The kind of each of one driver's laps in one session, which come in order. */
export function lapKinds(laps: readonly KindClues[], isRace: boolean): LapKind[] {
  const disturbances = laps.map((lap, index) => disturbance(lap, laps[index - 1]));
  const undisturbed = laps.filter((_, index) => disturbances[index] === null);
  const normsMs = new Map<string | null, number>();
  for (const [compound, run] of groupBy(undisturbed, (lap) => lap.compound)) {
    const timesMs = run.map((lap) => lap.lapTimeMs ?? 0);
    // Outside races, half the laps are slow on purpose, so the median is no yardstick.
    normsMs.set(compound, isRace ? (median(timesMs) ?? 0) : Math.min(...timesMs));
  }
  const isSlow = (lap: KindClues): boolean =>
    (lap.lapTimeMs ?? 0) * 100 > (normsMs.get(lap.compound) ?? 0) * SLOW_PCT;
  return laps.map((lap, index) => disturbances[index] ?? (isSlow(lap) ? 'slow' : 'clean'));
}
