// Makes the times of one car's laps fit together.
import { hasAllSectors, sectorSumMs, SUSPECT_MS } from '../laps/lap.ts';
import type { FeedLap } from './feed-lap.ts';

/** How far the interval between two laps' messages may differ from the lap time. */
const JITTER_MS = 5000;

/** The feed has been seen to stall, but not for this long. */
const LONGEST_DELAY_MS = 60_000;

/**
 * A long lap time is believed if it equals the sum of its sectors or, in a race, the time elapsed.
 */
function isBelievable(lap: FeedLap, previous: FeedLap | undefined, isRace: boolean): boolean {
  const { timeMs, endMs } = lap;
  if (timeMs === null || timeMs < sectorSumMs(lap)) return false;
  if (timeMs < SUSPECT_MS || timeMs === sectorSumMs(lap)) return true;
  const isUncheckable = lap.isEndGuessed || previous?.isEndGuessed === true;
  const offMs = Math.abs((endMs ?? NaN) - (previous?.endMs ?? NaN) - timeMs);
  return isRace && (isUncheckable || offMs < JITTER_MS);
}

/** The feed sends only what has changed, so a time equal to the last lap's never arrives. */
function restoreRepeats(lap: FeedLap, previous: FeedLap): void {
  if (lap.timeMs === null) {
    if (hasAllSectors(lap) && sectorSumMs(lap) === previous.timeMs) lap.timeMs = previous.timeMs;
    return;
  }
  const missing = lap.sectorsMs.indexOf(null);
  if (missing < 0 || !hasAllSectors(lap, missing + 1)) return;
  const restMs = lap.timeMs - sectorSumMs(lap);
  if (restMs === previous.sectorsMs[missing]) lap.sectorsMs[missing] = restMs;
}

/** Messages can only be late, so the earliest evidence of a lap's end is the best. */
function earliestEndMs(lap: FeedLap): number | null {
  const bySectors = lap.sectorArrivalsMs.map((arrivalMs, index) =>
    arrivalMs !== null && hasAllSectors(lap, index + 1)
      ? arrivalMs + sectorSumMs(lap, index + 1)
      : Infinity,
  );
  const endMs = Math.min(lap.endMs ?? Infinity, ...bySectors);
  return endMs < Infinity ? endMs : lap.pitInMs;
}

/** Lap times are exact, so an early end of one lap moves the ends of its neighbours earlier too. */
function pullEndsTogether(laps: readonly FeedLap[]): void {
  const pull = (lap: FeedLap, by: FeedLap, stepMs: number): void => {
    const toMs = (by.endMs ?? 0) + stepMs;
    const byMs = (lap.endMs ?? 0) - toMs;
    if (lap.isEndGuessed && !Number.isNaN(toMs) && (stepMs < 0 || !by.isEndGuessed)) {
      lap.endMs = toMs;
      lap.isEndGuessed = by.isEndGuessed;
    }
    if (by.isEndGuessed) return;
    // A difference beyond any delay means that the lap time leaves out a stay in the garage.
    if (byMs > 0 && byMs < LONGEST_DELAY_MS) lap.endMs = toMs;
  };
  const pairs = laps.slice(1).map((lap, index) => ({ before: laps[index] as FeedLap, lap }));
  for (const { before, lap } of pairs.toReversed()) pull(before, lap, -(lap.timeMs ?? NaN));
  for (const { before, lap } of pairs) pull(lap, before, lap.timeMs ?? NaN);
}

/** The laps that have an end, numbered, with their times checked and their ends made exact. */
export function settleTimes(laps: readonly FeedLap[], isRace: boolean): FeedLap[] {
  laps.forEach((lap, index) => {
    const previous = laps[index - 1];
    if (!isBelievable(lap, previous, isRace)) lap.timeMs = null;
    if (lap.timeMs === null && lap.isTimeBlanked && hasAllSectors(lap))
      lap.timeMs = sectorSumMs(lap);
    if (previous) restoreRepeats(lap, previous);
  });
  for (const lap of laps) lap.endMs = earliestEndMs(lap);
  const ended = laps.filter(({ endMs }) => endMs !== null);
  ended.forEach((lap, before) => (lap.number = before + 1));
  pullEndsTogether(ended);
  return ended;
}
