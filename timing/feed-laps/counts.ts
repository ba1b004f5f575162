// Laps are cut where a car's lap count rises, so one faulty count would renumber all that follow.
import { sum } from '../../common/statistics.ts';
import type { Signal } from '../feed/timing.ts';
import { MOST_LAPS, SHORTEST_LAP_MS } from '../laps/lap.ts';
import { bridgeSilences } from './silences.ts';

type Count = Extract<Signal, { kind: 'count' }>;

/** News of a lap trails the car across the line by up to this much. No sector is this short. */
export const LATE_MS = 5000;

const isCount = (signal: Signal): signal is Count => signal.kind === 'count';

/** What a count should have been, by its neighbours. The last has only the clock to go by. */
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

/** Now and then the feed falls back some laps and tells them again. Once is enough. */
function withoutRetelling(signals: readonly Signal[]): readonly Signal[] {
  const kept: Signal[] = [];
  let highest = 0;
  let isRetelling = false;
  let sinceCount: Signal[] = [];
  for (const signal of signals) {
    sinceCount.push(signal);
    if (!isCount(signal)) continue;
    // A count is the last signal of its message, and speaks for all of that message.
    const isRetold = ({ atMs }: Signal): boolean =>
      atMs === signal.atMs ? signal.laps < highest : isRetelling;
    for (const earlier of sinceCount) if (!isRetold(earlier)) kept.push(earlier);
    isRetelling = signal.laps < highest;
    highest = Math.max(highest, signal.laps);
    sinceCount = [];
  }
  return isRetelling ? kept : kept.concat(sinceCount);
}

/** How long the lap took that ended at `endMs`: by its time, else by its sectors. */
function lapLengthMs(signals: readonly Signal[], endMs: number): number | undefined {
  const earlier = signals.filter(({ atMs }) => atMs < endMs + LATE_MS);
  const time = earlier.findLast((signal) => signal.kind === 'lapTime');
  if (time?.ms && time.atMs > endMs - LATE_MS) return time.ms;
  const sectors = earlier.filter((signal) => signal.kind === 'sector').slice(-3);
  const totalMs = sum(sectors.map(({ ms }) => ms));
  const isWhole = sectors.map(({ index }) => index).join('') === '012';
  return isWhole && (sectors[0]?.atMs ?? 0) > endMs - totalMs ? totalMs : undefined;
}

/** The counts that belong between two that are more than one apart. */
function countsBetween(before: Count, after: Count, signals: readonly Signal[]): Count[] {
  const missing = Math.min(after.laps - before.laps - 1, MOST_LAPS);
  const spanMs = after.atMs - before.atMs;
  const lengthMs = lapLengthMs(signals, after.atMs);
  const lostMs = spanMs - (lengthMs ?? spanMs / (missing + 1));
  // The lap began where the last one ended: it is the counter that jumped, not the car.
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

/** One car's signals with counts that rise by one a lap, and whether any had to be put right. */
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
