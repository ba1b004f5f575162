// Qualifying on the timing screen: each part has times of its own, and Q1 and Q2 end with a cut.
import { asDurationMs, asNumber, asObject, entriesOf, type JsonObject } from '../../common/json.ts';
import type { BoardCar, BoardQualifying } from '../../racing/live.ts';
import type { LiveSession } from './session.ts';

const PARTS = [1, 2, 3];

export function secondsOf(time: unknown): number | null {
  const ms = asDurationMs(asObject(time)?.Value);
  return ms ? ms / 1000 : null;
}

export function partTimesOf(line: JsonObject): (number | null)[] {
  return PARTS.map((part) => secondsOf(asObject(line.BestLapTimes)?.[part - 1]));
}

/** The part that is on, or about to begin. If its announcement was missed, its first time tells. */
export function partOf(timing: JsonObject): number | null {
  const times = entriesOf(timing.Lines).map(([, line]) => partTimesOf(line));
  const announced = asNumber(timing.SessionPart);
  return PARTS.findLast((part) => part === announced || times.some((own) => own[part - 1])) ?? null;
}

/**
 * How many cars go through from Q1, and from Q2. The feed says so once, before the start. Failing
 * that, the rules drop five cars of 20 each time, or six of 22.
 */
export function carsThroughOf(timing: JsonObject): number[] {
  const byRule = [entriesOf(timing.Lines).length > 20 ? 16 : 15, 10];
  return byRule.map((cars, at) => asNumber(asObject(timing.NoEntries)?.[at + 1]) || cars);
}

/** The part that decides a car's place: the one that is on, or the one in which it was knocked out. */
export function decidingPart(line: JsonObject, part: number, carsThrough: number[]): number {
  if (line.KnockedOut !== true) return part;
  const position = asNumber(line.Position) ?? Infinity;
  return 1 + carsThrough.filter((cars) => position <= cars).length;
}

/**
 * The feed turns to the next part two minutes before its green light, while the session's status is
 * still that of the last part's end.
 */
function isAwaited({ feed, statuses, isOver }: LiveSession, part: number): boolean {
  if (isOver || statuses.of('SessionStatus') === 'Started') return false;
  const announcedMs = feed.timing.parts.find(({ value }) => value === part)?.atMs ?? 0;
  const startedMs = feed.sessionStatuses?.findLast(({ value }) => value === 'Started')?.atMs;
  return startedMs === undefined || startedMs < announcedMs;
}

export function qualifyingOf(
  session: LiveSession,
  part: number,
  cars: readonly BoardCar[],
): BoardQualifying {
  const carsThrough = carsThroughOf(asObject(session.state.TimingData) ?? {});
  const lastSafe = carsThrough[part - 1] ?? Infinity;
  const timeOf = (car?: BoardCar): number | null => car?.part_times?.[part - 1] ?? null;
  const hasTimes = cars.some(timeOf);
  const isAtRisk = ({ position, state }: BoardCar): boolean =>
    hasTimes && state !== 'knocked_out' && (position ?? 0) > lastSafe;
  return {
    is_between_parts: part > 1 && !hasTimes && isAwaited(session, part),
    cars_through: carsThrough,
    cut_off_time: timeOf(cars.find(({ position }) => position === lastSafe)),
    drop_zone: cars.filter(isAtRisk).map(({ car_number }) => car_number),
  };
}
