// A long run is a rehearsal of the race: heavy with fuel, and lap after lap at one pace.
import { median } from '../../common/statistics.ts';

const FEWEST_LAPS = 5;
/** Of the driver's best lap. Quicker is a rehearsal of qualifying, slower a lap to cool the tyres. */
const RANGE = { from: 1.03, to: 1.13 };
/** Of the run's median. A driver who backs off to find a gap has not ended the run. */
const STEADY_RATIO = 1.02;

function steadyLaps(timesMs: readonly (number | null)[], fromMs: number, toMs: number): boolean[] {
  const isInRange = (ms: number | null): ms is number => ms !== null && ms >= fromMs && ms <= toMs;
  const runMs = median(timesMs.filter(isInRange)) ?? 0;
  return timesMs.map(
    (ms) => isInRange(ms) && ms <= runMs * STEADY_RATIO && ms >= runMs / STEADY_RATIO,
  );
}

/** `timesMs` are one stint's, null for a lap that began or ended in the pits or met a flag. */
export function longRunLaps(timesMs: readonly (number | null)[], bestMs: number): boolean[] {
  const heavy = steadyLaps(timesMs, bestMs * RANGE.from, bestMs * RANGE.to);
  if (heavy.filter(Boolean).length >= FEWEST_LAPS) return heavy;
  // Fuel costs little at Monza. But no rehearsal of qualifying goes on without a lap to cool the tyres.
  const steady = steadyLaps(timesMs, bestMs, bestMs * RANGE.to);
  const isUnbroken = steady.some(
    (_, at) => steady.slice(at, at + FEWEST_LAPS).filter(Boolean).length === FEWEST_LAPS,
  );
  return isUnbroken ? steady : timesMs.map(() => false);
}
