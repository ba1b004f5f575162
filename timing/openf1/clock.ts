// When each lap began and ended. OpenF1's dates jitter by tenths of a second; its durations are exact.
import { isKnown } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { SHORTEST_LAP_MS, UNFINISHED_LAP_MS } from '../laps/lap.ts';
import type { DraftLap } from './drafts.ts';

/**
 * If a lap starts more than this after the last one's end, some time in between belongs to no lap,
 * and a new run of laps begins.
 */
const JITTER_MS = 5000;
/** A run's start, as the median of its laps' dates gives it, is within this of the truth. */
const RUN_ERROR_MS = 1000;

function runsOf(laps: readonly DraftLap[]): DraftLap[][] {
  const runs: DraftLap[][] = [];
  let dueMs = NaN;
  laps.forEach((lap, index) => {
    const follows = isKnown(laps[index - 1]?.timeMs) && !((lap.startMs ?? NaN) - dueMs > JITTER_MS);
    if (follows) runs.at(-1)?.push(lap);
    else runs.push([lap]);
    dueMs = (lap.startMs ?? (follows ? dueMs : NaN)) + (lap.timeMs ?? NaN);
  });
  return runs;
}

/**
 * Lays a run of laps end to end. It starts at `knownMs` if the laps' dates agree with that, and
 * otherwise where their median puts it.
 */
function settleRun(run: readonly DraftLap[], knownMs: number | null): void {
  let elapsedMs = 0;
  const offsetsMs = run.map(({ timeMs }) => (elapsedMs += timeMs ?? 0) - (timeMs ?? 0));
  const datedMs = median(
    run.map(({ startMs }, at) => startMs && startMs - (offsetsMs[at] ?? 0)).filter(isKnown),
  );
  const agrees = knownMs !== null && !(Math.abs(knownMs - (datedMs ?? NaN)) > RUN_ERROR_MS);
  const fromMs = agrees ? knownMs : datedMs && Math.round(datedMs);
  run.forEach((lap, at) => (lap.startMs = fromMs && fromMs + (offsetsMs[at] ?? 0)));
}

/** A lost lap has no date, and gets an even share of the time around it. */
function dateLostLaps(laps: readonly DraftLap[]): void {
  laps.forEach((lap, index) => {
    const before = laps[index - 1];
    if (lap.startMs !== null || !isKnown(before?.startMs)) return;
    const ahead = laps.slice(index).findIndex(({ startMs }) => startMs !== null);
    const spanMs = (laps[index + ahead]?.startMs ?? NaN) - before.startMs;
    if (before.timeMs !== null) lap.startMs = before.startMs + before.timeMs;
    else if (ahead > 0) lap.startMs = before.startMs + Math.round(spanMs / (ahead + 1));
  });
}

/**
 * When the race started. After a red flag on lap 1, a car's first row can have the restart's date,
 * and then race control's green light is used.
 */
function raceStartMs(
  field: readonly DraftLap[][],
  greenLightsMs: readonly number[],
): number | null {
  const starters = field.filter(([first]) => first?.number === 1);
  const middle = (momentOf: (laps: DraftLap[]) => number): number | null =>
    median(starters.map(momentOf).filter(Number.isFinite));
  const byTimes = middle(([first, second]) => (second?.startMs ?? NaN) - (first?.timeMs ?? NaN));
  if (byTimes !== null) return Math.round(byTimes);
  const datedMs = middle(([first]) => first?.startMs ?? NaN);
  const nextMs = middle((laps) => laps.slice(1).find(({ startMs }) => startMs)?.startMs ?? NaN);
  const latestMs = (nextMs ?? Infinity) - SHORTEST_LAP_MS;
  if (datedMs !== null && datedMs < latestMs) return Math.round(datedMs);
  return greenLightsMs.findLast((atMs) => atMs < latestMs) ?? null;
}

/** In a race, one lap ends where the next begins, and all cars' first laps begin together. */
export function setRaceClock(field: readonly DraftLap[][], greenLightsMs: readonly number[]): void {
  const startMs = raceStartMs(field, greenLightsMs);
  for (const laps of field) {
    if (laps[0]?.number === 1) laps[0].startMs = null;
    for (const run of runsOf(laps)) settleRun(run, run[0]?.number === 1 ? startMs : null);
    if (laps[0]?.number === 1) laps[0].startMs = startMs;
    dateLostLaps(laps);
    laps.forEach((lap, index) => (lap.endMs = laps[index + 1]?.startMs ?? ownEndMs(lap)));
  }
}

function ownEndMs({ startMs, timeMs }: DraftLap): number | null {
  return startMs && startMs + (timeMs ?? UNFINISHED_LAP_MS);
}

/** Outside races a car can stand in the garage between laps, so an in-lap ends by its own time. */
export function setOpenClock(laps: readonly DraftLap[]): void {
  laps.forEach((lap, index) => {
    const next = laps[index + 1];
    const flownOnMs = next?.isPitOut ? null : next?.startMs;
    const endMs = Math.min(ownEndMs(lap) ?? Infinity, next?.startMs ?? Infinity);
    lap.endMs = flownOnMs ?? (endMs < Infinity ? endMs : null);
  });
}
