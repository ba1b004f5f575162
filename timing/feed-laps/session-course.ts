// How the start, red flags and the finish bear on one car's laps.
import type { Signal } from '../feed/timing.ts';
import { UNFINISHED_LAP_MS, type Change } from '../laps/lap.ts';
import { blankLap, type FeedLap } from './feed-lap.ts';

/** The session status "Finished" can come this long after the winner has crossed the line. */
const FLAG_DELAY_MS = 1000;

export interface Course {
  isRace: boolean;
  statuses: readonly Change<string>[];
  totalLaps: number | null;
  /** Whether the session is still running, or was when its recording stopped. */
  isRunning: boolean;
}

export function startOf({ statuses }: Course): number | null {
  return statuses.find(({ value }) => value === 'Started')?.atMs ?? null;
}

function restartsOf({ statuses }: Course): number[] {
  const running = statuses.filter(
    ({ value }) => value === 'Started' || value === 'Aborted' || value === 'Finished',
  );
  return running
    .filter(({ value }, index) => value === 'Started' && running[index - 1]?.value === 'Aborted')
    .map(({ atMs }) => atMs);
}

/** The laps to the grid pass through the pit lane, and are no part of lap 1. */
export function forgetLapsToGrid([first]: readonly FeedLap[], course: Course): void {
  if (!first || first.pitOutMs === null) return;
  if (first.pitInMs !== null && first.pitInMs < first.pitOutMs) first.pitInMs = null;
  if (course.isRace && first.pitOutMs < (startOf(course) ?? Infinity)) first.pitOutMs = null;
}

/** A lap starts where the last one ended, unless the car stood still in between. */
export function setStarts(laps: readonly FeedLap[], course: Course): void {
  laps.forEach(
    (lap, index) =>
      (lap.startMs = laps[index - 1]?.endMs ?? (course.isRace ? startOf(course) : lap.pitOutMs)),
  );
  for (const restartMs of restartsOf(course)) {
    const lap = laps.find(({ pitOutMs }) => pitOutMs !== null && pitOutMs > restartMs);
    if (lap && !course.isRace) lap.startMs = lap.pitOutMs;
    // In a race, a lap that has a time includes the stoppage in it, so its start is left alone.
    else if (lap?.timeMs === null) lap.startMs = restartMs;
  }
}

export function finishOf({ statuses }: Course): number {
  return statuses.find(({ value }) => value === 'Finished')?.atMs ?? Infinity;
}

function isAfterFinish(number: number, startMs: number, course: Course): boolean {
  return startMs > finishOf(course) - FLAG_DELAY_MS || number > (course.totalLaps ?? Infinity);
}

/** The way back to the pits after the flag is no lap of a race. */
export function withoutCoolDown(laps: readonly FeedLap[], course: Course): FeedLap[] {
  return laps.filter(
    (lap) => !course.isRace || lap.isClosed || !isAfterFinish(lap.number, lap.startMs ?? 0, course),
  );
}

/** Whether a car of a running race may yet finish the lap that it is on. */
export function isStillRacing(signals: readonly Signal[], course: Course): boolean {
  const last = signals.findLast(({ kind }) => kind === 'count' || kind === 'stop');
  return course.isRace && course.isRunning && last?.kind !== 'stop';
}

/** A car on the grid, or one that leaves the pit lane after the start, has started. */
export function tookTheStart(signals: readonly Signal[], course: Course): boolean {
  const startMs = startOf(course);
  if (startMs === null) return false;
  if (
    signals.some(
      ({ atMs, kind }) =>
        atMs > startMs && (kind === 'speed' || kind === 'sector' || kind === 'pitExit'),
    )
  )
    return true;
  const before = signals.findLast(
    ({ atMs, kind }) =>
      atMs <= startMs && (kind === 'pitExit' || kind === 'pitEntry' || kind === 'stop'),
  );
  return before?.kind === 'pitExit';
}

/** The lap on which a car stopped out on the track. The feed never ends such a lap. */
export function unfinishedLap(laps: readonly FeedLap[], course: Course): FeedLap | null {
  const last = laps.at(-1);
  const startMs = last ? last.endMs : startOf(course);
  if (
    startMs === null ||
    (last && (last.pitInMs !== null || last.isEndGuessed)) ||
    isAfterFinish(laps.length + 1, startMs, course)
  )
    return null;
  const later = course.statuses.filter(({ atMs }) => atMs > startMs);
  if (!later.some(({ value }) => value === 'Finished')) return null;
  const endMs = later[0]?.value === 'Aborted' ? later[0].atMs : startMs + UNFINISHED_LAP_MS;
  return { ...blankLap(), number: laps.length + 1, startMs, endMs, isGenerated: true };
}
