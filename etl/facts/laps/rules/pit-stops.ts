import { isKnown } from '../../../../common/collections.ts';
import { median } from '../../../../common/statistics.ts';
import { STATUS } from '../../../../racing/track-status.ts';
import { LONGEST_PIT_STOP_MS } from '../../../../schema/tables/fact-lap.ts';

export interface StopClues {
  lapNumber: number;
  lapTimeMs: number | null;
  pitTimeMs: number | null;
  isPitIn: boolean;
  isPitOut: boolean;
  status: number;
}

/** Whether each of one driver's laps, which come in order, ended in a pit stop. */
export function pitStops(laps: readonly StopClues[], isRace: boolean): boolean[] {
  function isLongStay({ status, lapTimeMs }: StopClues): boolean {
    const usualMs = median(laps.map((lap) => lap.lapTimeMs).filter(isKnown)) ?? Infinity;
    return status === STATUS.red || (lapTimeMs ?? 0) > usualMs + LONGEST_PIT_STOP_MS;
  }
  return laps.map((lap, index) => {
    if (lap.pitTimeMs !== null) return lap.pitTimeMs <= LONGEST_PIT_STOP_MS;
    // Without a time in the pit lane, the laps either side show whether the car went straight on.
    const next = laps[index + 1];
    const cameOut = lap.isPitIn && next?.lapNumber === lap.lapNumber + 1 && next.isPitOut;
    return isRace && cameOut && !isLongStay(lap) && !isLongStay(next);
  });
}
