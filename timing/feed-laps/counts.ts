// Laps are cut where a car's lap count rises, so one faulty count would renumber all that follow.
import { sum } from '../../common/statistics.ts';
import type { Signal } from '../feed/timing.ts';
import { MOST_LAPS, SHORTEST_LAP_MS } from '../laps/lap.ts';
import { bridgeSilences } from './silences.ts';

type Count = Extract<Signal, { kind: 'count' }>;

/**
 * A lap's messages arrive up to this long after the car crosses the line. No sector is this short.
 */
export const LATE_MS = 5000;

const isCount = (signal: Signal): signal is Count => signal.kind === 'count';

/**
 * What a lap count should have been, judged by the counts before and after it. The last count is
 * judged by the time that has passed.
 */
function properLaps(count: Count, before: Count | undefined, after: Count | undefined): number {
  const lapsBefore = before?.laps ?? 0;
  if (count.laps === lapsBefore) return count.laps;
  if (after?.laps === lapsBefore + 2) return lapsBefore + 1;
  const isTooHigh = after
    ? after.laps < count.laps && after.laps > lapsBefore
    : before && (count.laps - lapsBefore - 1) * SHORTEST_LAP_MS > count.atMs - before.atMs;
  return isTooHigh && count.laps > lapsBefore + 1 ? lapsBefore + 1 : count.laps;
}

function withoutSlips(signals: readonly Signal[]): Signal[] {
  const counts = signals.filter(isCount);
  const mended = new Map<Signal, Count>();
  let before: Count | undefined;
  counts.forEach((count, index) => {
    const laps = properLaps(count, before, counts[index + 1]);
    before = laps === count.laps ? count : { ...count, laps };
    if (before !== count) mended.set(count, before);
  });
  return signals.map((signal) => mended.get(signal) ?? signal);
}

/** Drops the repeats that come when the feed falls back some laps and sends them again. */
function withoutRetelling(signals: readonly Signal[]): readonly Signal[] {
  const kept: Signal[] = [];
  let highest = 0;
  let isRetelling = false;
  let sinceCount: Signal[] = [];
  for (const signal of signals) {
    sinceCount.push(signal);
    if (!isCount(signal)) continue;
    // A count is the last signal of its message, and decides whether that message is a repeat.
    const isRetold = ({ atMs }: Signal): boolean =>
      atMs === signal.atMs ? signal.laps < highest : isRetelling;
    for (const earlier of sinceCount) if (!isRetold(earlier)) kept.push(earlier);
    isRetelling = signal.laps < highest;
    highest = Math.max(highest, signal.laps);
    sinceCount = [];
  }
  return isRetelling ? kept : kept.concat(sinceCount);
}

/** The length of the lap that ended at `endMs`: its lap time, or else the sum of its sectors. */
function lapLengthMs(signals: readonly Signal[], endMs: number): number | undefined {
  const earlier = signals.filter(({ atMs }) => atMs < endMs + LATE_MS);
  const time = earlier.findLast((signal) => signal.kind === 'lapTime');
  if (time?.ms && time.atMs > endMs - LATE_MS) return time.ms;
  const sectors = earlier.filter((signal) => signal.kind === 'sector').slice(-3);
  const totalMs = sum(sectors.map(({ ms }) => ms));
  const isWhole = sectors.map(({ index }) => index).join('') === '012';
  return isWhole && (sectors[0]?.atMs ?? 0) > endMs - totalMs ? totalMs : undefined;
}

/** The lap counts that are missing between two counts that differ by more than one. */
function countsBetween(before: Count, after: Count, signals: readonly Signal[]): Count[] {
  const missing = Math.min(after.laps - before.laps - 1, MOST_LAPS);
  const spanMs = after.atMs - before.atMs;
  const lengthMs = lapLengthMs(signals, after.atMs);
  const lostMs = spanMs - (lengthMs ?? spanMs / (missing + 1));
  // There was no time for another lap in between, so the counter jumped and no lap is missing.
  if (lostMs < SHORTEST_LAP_MS) return [];
  return Array.from({ length: missing }, (_, earlier) => ({
    kind: 'count',
    laps: before.laps + earlier + 1,
    atMs: before.atMs + Math.round((lostMs * (earlier + 1)) / missing),
    isLost: missing > 1 || lengthMs === undefined,
  }));
}

/** In a race a count is a finished lap, so one that is skipped is a lap that the feed has lost. */
function withSkippedCounts(signals: readonly Signal[], startMs: number | null): Signal[] {
  const counts = signals.filter(isCount);
  if (startMs !== null && (counts[0]?.atMs ?? 0) > startMs)
    counts.unshift({ kind: 'count', laps: 0, atMs: startMs });
  const skipped: Count[] = [];
  for (const [index, count] of counts.entries()) {
    const before = counts[index - 1];
    if (before && count.laps > before.laps + 1 && skipped.length < MOST_LAPS)
      skipped.push(...countsBetween(before, count, signals));
  }
  return [...signals, ...skipped].sort((a, b) => a.atMs - b.atMs);
}

/**
 * One car's signals, with lap counts that rise by one a lap, and whether any had to be corrected.
 */
export function mendCounts(
  told: readonly Signal[],
  isRace: boolean,
  startMs: number | null,
): { signals: readonly Signal[]; wasFaulty: boolean } {
  const once = bridgeSilences(withoutRetelling(withoutSlips(told)), isRace);
  const signals = isRace ? withSkippedCounts(once, startMs) : once;
  const sent = new Set(told.filter(isCount));
  const isMended = (signal: Count): boolean => !sent.has(signal) && !signal.isGuessed;
  return { signals, wasFaulty: signals.filter(isCount).some(isMended) };
}
