import { groupBy } from '../../common/collections.ts';
import type { SessionLap } from './lap.ts';

/**
 * Sets positions by the order in which cars completed each lap, as a source's own can lag behind.
 */
export function setPositions(laps: readonly SessionLap[]): void {
  const completed = laps.filter(({ isGenerated, endMs }) => !isGenerated && endMs !== null);
  for (const sameLap of groupBy(completed, ({ number }) => number).values()) {
    sameLap
      .sort((a, b) => (a.endMs ?? 0) - (b.endMs ?? 0))
      .forEach((lap, ahead) => (lap.position = ahead + 1));
  }
}
