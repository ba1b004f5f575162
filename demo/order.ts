// The order of the made-up race at one moment. Places and gaps both come from how far each car has
// gone, so they agree even while a stop is shuffling them.
import type { JsonObject } from '../common/json.ts';

const SECTORS_PER_LAP = 3;

/** One car's race. */
export interface Run {
  number: string;
  /** The start, and then the end of each sector that it drove. */
  passingsMs: number[];
  /** Null if it reaches the flag. */
  stoppedMs: number | null;
}

interface Progress {
  run: Run;
  /** With the fraction of the one that it is in. */
  sectors: number;
  /** When it had gone that far: now, unless it has taken the flag. */
  atMs: number;
}

function progressOf(run: Run, nowMs: number): Progress {
  const passed = run.passingsMs.findLastIndex((ms) => ms <= nowMs);
  const [fromMs = 0, toMs] = run.passingsMs.slice(passed, passed + 2);
  if (toMs === undefined)
    return { run, sectors: passed, atMs: run.stoppedMs === null ? fromMs : nowMs };
  return { run, sectors: passed + (nowMs - fromMs) / (toMs - fromMs), atMs: nowMs };
}

/** How long after the leader a car reached the place where it is. */
function behindMs({ sectors, atMs }: Progress, leader: Progress): number {
  const [fromMs = 0, toMs = fromMs] = leader.run.passingsMs.slice(Math.floor(sectors));
  return Math.round(atMs - fromMs - (sectors % 1) * (toMs - fromMs));
}

function gapText(car: Progress, ahead: Progress, leader: Progress): string {
  if (car === leader) return `LAP ${Math.floor(car.sectors / SECTORS_PER_LAP) + 1}`;
  const laps = Math.floor((ahead.sectors - car.sectors) / SECTORS_PER_LAP);
  if (laps > 0) return `${laps}L`;
  return `+${((behindMs(car, leader) - behindMs(ahead, leader)) / 1000).toFixed(3)}`;
}

/** Each car's position, gap and interval, by its number and as the feed spells them. */
export function orderAt(runs: readonly Run[], nowMs: number): Record<string, JsonObject> {
  const order = runs
    .map((run) => progressOf(run, nowMs))
    .sort((a, b) => b.sectors - a.sectors || a.atMs - b.atMs);
  const running = order.filter(({ run }) => nowMs < (run.stoppedMs ?? Infinity));
  return Object.fromEntries(
    order.map((car, before) => {
      const leader = running[0] ?? car;
      const gapTo = (ahead = leader): string =>
        running.includes(car) ? gapText(car, ahead, leader) : '';
      const line = {
        Position: String(before + 1),
        GapToLeader: gapTo(leader),
        IntervalToPositionAhead: { Value: gapTo(running[running.indexOf(car) - 1]) },
      };
      return [car.run.number, line];
    }),
  );
}
