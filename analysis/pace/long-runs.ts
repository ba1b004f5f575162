// A long run is a rehearsal of the race: heavy with fuel, and lap after lap at one pace.
import { median } from '../../common/statistics.ts';

const FEWEST_LAPS = 5;
/** Of the driver's best lap. Quicker is a rehearsal of qualifying, slower a lap to cool the tyres. */
const RANGE = { from: 1.03, to: 1.13 };
/** Of the run's median. A driver who backs off to find a gap has not ended the run. */
const STEADY_RATIO = 1.02;

/** `timesMs` are one stint's, null for a lap that began or ended in the pits or met a flag. */
export function longRunLaps(timesMs: readonly (number | null)[], bestMs: number): boolean[] {
  const isInRange = (ms: number | null): ms is number =>
    ms !== null && ms >= bestMs * RANGE.from && ms <= bestMs * RANGE.to;
  const runMs = median(timesMs.filter(isInRange)) ?? 0;
  const isSteady = timesMs.map(
    (ms) => isInRange(ms) && ms <= runMs * STEADY_RATIO && ms >= runMs / STEADY_RATIO,
  );
  return isSteady.filter(Boolean).length >= FEWEST_LAPS ? isSteady : timesMs.map(() => false);
}
