// Finds the laps whose official time includes the wait under a red flag, and so says nothing of
// pace.
import { isKnown } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { STATUS } from '../../racing/track-status.ts';

export interface StoppageClues {
  lapNumber: number;
  /** The lap's time or, without one, its longest sector. */
  timeMs: number | null;
  status?: number;
  isPitIn?: boolean;
}

/**
 * A lap that is this much slower than usual includes a stoppage. A damaged car can lose three
 * minutes on its way to the pits, and no race has been stopped for less than five.
 */
export const STANDING_MS = 240_000;

/**
 * Whether each of a race's laps includes standing under a red flag. Each driver's laps are in
 * order.
 */
export function stoppages(drives: readonly (readonly StoppageClues[])[]): boolean[][] {
  const usualMs =
    median(
      drives
        .map((drive) => median(drive.map(({ timeMs }) => timeMs).filter(isKnown)))
        .filter(isKnown),
    ) ?? Infinity;
  const isLong = ({ timeMs }: StoppageClues): boolean => (timeMs ?? 0) > usualMs + STANDING_MS;
  // Most of the field must stand, as a single car that does is being repaired. Nearby laps count
  // too, as lapped cars stand on a lap of another number.
  function didFieldStand(lapNumber: number): boolean {
    const near = drives.map((drive) =>
      drive.filter((lap) => Math.abs(lap.lapNumber - lapNumber) <= 2),
    );
    const running = near.filter(({ length }) => length > 2);
    const standing = near.filter((laps) => laps.some(isLong));
    return standing.length > Math.max(1, running.length / 2);
  }
  return drives.map((drive) =>
    drive.map((lap, at) => {
      const before = drive[at - 1];
      const isAfterRed = before?.status === STATUS.red;
      // The wait began in the pit lane on the previous lap, and ran on into this one.
      if (isAfterRed && before.isPitIn && isLong(before)) return true;
      return (
        isLong(lap) && (isAfterRed || lap.status === STATUS.red || didFieldStand(lap.lapNumber))
      );
    }),
  );
}
