// Cuts one car's signals into laps.
import type { Signal } from '../feed/timing.ts';
import { MOST_LAPS } from '../laps/lap.ts';
import { LATE_MS } from './counts.ts';
import { blankLap, type FeedLap } from './feed-lap.ts';

function hasMeasurements({ timeMs, sectorsMs, speedsKph }: FeedLap): boolean {
  return [timeMs, ...sectorsMs, ...Object.values(speedsKph)].some((value) => value !== null);
}

function closing(open: FeedLap, count: Extract<Signal, { kind: 'count' }>): FeedLap {
  const { atMs, laps, isGuessed = false } = count;
  const isPatchy = open.isPatchy || isGuessed;
  const isLost = Boolean(count.isLost || (isPatchy && laps > 1 && !hasMeasurements(open)));
  return {
    ...(isLost ? blankLap() : open),
    endMs: atMs,
    isClosed: true,
    isLost,
    isPatchy,
    rejoinMs: isGuessed ? atMs : null,
    isEndGuessed: isGuessed,
  };
}

export function splitIntoLaps(signals: readonly Signal[]): FeedLap[] {
  const closed: FeedLap[] = [];
  let open = blankLap();
  let count = 0;
  let hasLeftPits = false;
  let earlierExitMs: number | null = null;

  for (const signal of signals) {
    const { atMs } = signal;
    const last = closed.at(-1);
    const isLate = last && !last.isEndGuessed && atMs - (last.endMs ?? 0) < LATE_MS;
    const owner = isLate ? last : open;
    if (signal.isGuessed) hasLeftPits = true;
    if (signal.kind === 'sector') {
      owner.sectorsMs[signal.index] = signal.ms;
      owner.sectorArrivalsMs[signal.index] = atMs;
    } else if (signal.kind === 'lapTime') {
      if (signal.ms === null) owner.isTimeBlanked = true;
      else owner.timeMs = signal.ms;
    } else if (signal.kind === 'speed') {
      // The longest straight can begin at the line, so its speed always belongs to the open lap.
      (signal.trap === 'ST' ? open : owner).speedsKph[signal.trap] = signal.kph;
    } else if (signal.kind === 'pitEntry') {
      if (hasLeftPits) open.pitInMs = atMs;
      open.isPitGuessed ||= Boolean(signal.isGuessed);
    } else if (signal.kind === 'pitExit') {
      earlierExitMs = open.pitOutMs;
      open.pitOutMs = atMs;
      hasLeftPits = true;
      open.isPitGuessed ||= Boolean(signal.isGuessed);
    } else if (signal.kind === 'rejoin') {
      open.isPatchy = hasLeftPits = true;
    } else if (signal.kind === 'count' && signal.laps > count) {
      count = signal.laps;
      if (!hasLeftPits || closed.length === MOST_LAPS) continue;
      const next = blankLap();
      // When a car leaves the garage, its count rises at the pit exit, which begins the next lap.
      if (!signal.isGuessed && open.pitOutMs !== null && atMs - open.pitOutMs < LATE_MS) {
        next.pitOutMs = open.pitOutMs;
        open.pitOutMs = earlierExitMs;
      }
      closed.push(closing(open, signal));
      open = next;
      earlierExitMs = null;
    }
  }

  const laps = [...closed, open];
  // Before the first exit from the garage there is no lap.
  return laps.filter(
    (lap, index) => (index > 0 && lap.isClosed) || lap.isLost || hasMeasurements(lap),
  );
}
