import type { IssueLog } from '../../../read/issues.ts';
import type { SourceLap } from '../layouts/laps.ts';

/**
 * FastF1's version 2 gave the number 0 to a first lap that was never finished. But where a driver
 * has a lap 0 and a lap 1, the rows of lap 0 are the grid, added for a chart of positions.
 */
export function withoutLapZero(laps: SourceLap[], log: IssueLog): SourceLap[] {
  const zeros = laps.filter(({ lapNumber }) => lapNumber === 0);
  if (zeros.length === 0) return laps;
  const starters = new Set(
    laps.filter(({ lapNumber }) => lapNumber === 1).map(({ driver }) => driver),
  );
  const isGrid = zeros.some(({ driver }) => starters.has(driver));
  for (const lap of zeros) {
    if (!isGrid && lap.lapTimeMs === null) lap.lapNumber = 1;
    else
      log.record(
        'set_aside',
        lap,
        'lap 0 is no lap: they count from 1. If it is the grid, nothing is lost.',
        'lap number',
        '0',
      );
  }
  return laps.filter(({ lapNumber }) => lapNumber > 0);
}
