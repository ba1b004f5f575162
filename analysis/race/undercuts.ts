// An undercut: stopping first, to be ahead on fresh tyres when the car in front has stopped too.
import { minBy } from '../../common/collections.ts';

const WITHIN_MS = 3000;
const MOST_LAPS_EARLIER = 3;

export interface DuelLap {
  /** The time since the start of the race, at the end of the lap. */
  endMs: number | null;
  isStop: boolean;
  isClear: boolean;
}

/** One driver's laps, by their numbers. */
export type DuelLaps = readonly (DuelLap | undefined)[];

export interface Undercut<Rival> {
  rival: Rival;
  hasWorked: boolean;
  gainMs: number;
}

const behindMs = (own: DuelLaps, other: DuelLaps, lap: number): number =>
  (own[lap]?.endMs ?? NaN) - (other[lap]?.endMs ?? NaN);

/**
 * The gap at the end of the rival's out-lap. NaN unless the rival stopped soon after, and the track
 * stayed clear.
 */
function afterAnswerMs(inLap: number, own: DuelLaps, other: DuelLaps): number {
  const answerLap = other.findIndex((lap, number) => number >= inLap - 1 && lap?.isStop);
  if (answerLap <= inLap || answerLap > inLap + MOST_LAPS_EARLIER) return NaN;
  for (let lap = inLap; lap <= answerLap + 1; lap++)
    if (!own[lap]?.isClear || !other[lap]?.isClear || (lap > inLap && own[lap]?.isStop)) return NaN;
  return behindMs(own, other, answerLap + 1);
}

/** The undercut that a stop on `inLap` attempted, if any. Of several rivals, the nearest counts. */
export function undercutAt<Rival>(
  inLap: number,
  own: DuelLaps,
  field: ReadonlyMap<Rival, DuelLaps>,
): Undercut<Rival> | null {
  const duels: { rival: Rival; beforeMs: number; afterMs: number }[] = [];
  field.forEach((other, rival) => {
    const beforeMs = behindMs(own, other, inLap - 1);
    const afterMs = beforeMs > 0 && beforeMs <= WITHIN_MS ? afterAnswerMs(inLap, own, other) : NaN;
    if (!Number.isNaN(afterMs)) duels.push({ rival, beforeMs, afterMs });
  });
  const duel = minBy(duels, ({ beforeMs }) => beforeMs);
  return duel
    ? { rival: duel.rival, hasWorked: duel.afterMs < 0, gainMs: duel.beforeMs - duel.afterMs }
    : null;
}
