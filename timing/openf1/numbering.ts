// OpenF1 counts laps itself, and a lap that it misses shifts all that follow. Other records know better.
import { groupBy, isKnown, minBy } from '../../common/collections.ts';
import { median } from '../../common/statistics.ts';
import { SHORTEST_LAP_MS } from '../laps/lap.ts';
import type { OfficialLap } from '../laps/official.ts';
import { blankDraft, lapAt, type DraftLap } from './drafts.ts';
import type { RaceControlMessage } from './race-control.ts';
import type { Openf1Row } from './tables.ts';

type LapsByCar = ReadonlyMap<string, DraftLap[]>;

/** With fewer cars than this, the leader may not be among them. */
const ENOUGH_CARS = 10;
const ENOUGH_MESSAGES = 5;
/** How far from its own number a lap's time is looked for among the official ones. */
const LARGEST_SHIFT_LAPS = 5;

function majorityOf(votes: readonly number[]): number | undefined {
  const most = minBy(groupBy(votes, (vote) => vote).values(), ({ length }) => -length);
  return most && most.length > votes.length * 0.6 ? most[0] : undefined;
}

/** Each of race control's messages has the leader's lap. */
function shiftByMessages(
  field: LapsByCar,
  messages: readonly RaceControlMessage[],
): number | undefined {
  const timed = [...field.values()].flat().filter(({ number, timeMs }) => number > 1 && timeMs);
  const votes = messages.flatMap(({ atMs, leadersLap }) => {
    const running = timed.filter(
      ({ startMs, timeMs }) =>
        startMs !== null && startMs <= atMs && atMs < startMs + (timeMs ?? 0),
    );
    const leading = minBy(running, ({ number }) => -number);
    return leading && leadersLap ? leadersLap - leading.number : [];
  });
  return field.size >= ENOUGH_CARS && votes.length >= ENOUGH_MESSAGES
    ? majorityOf(votes)
    : undefined;
}

/** A stop has the number of its in-lap, and the date of the exit that begins the next. */
function shiftByStops(field: LapsByCar, stops: readonly Openf1Row<'pit'>[]): number | undefined {
  const votes = stops.flatMap(({ carNumber, atMs, lapNumber }) => {
    const outLap = lapAt(field.get(carNumber ?? '') ?? [], atMs ?? NaN);
    return outLap && outLap.number > 1 && lapNumber ? lapNumber + 1 - outLap.number : [];
  });
  return majorityOf(votes);
}

/** Whether there was time, before the first timed laps, for `shift` more than their numbers say. */
function hasRoomFor(shift: number, field: LapsByCar): boolean {
  const room = [...field.values()].map(([first, ...rest]) => {
    const next = rest.find(({ timeMs }) => timeMs);
    const quickestMs = Math.min(...rest.map(({ timeMs }) => timeMs ?? Infinity));
    const elapsedMs = (next?.startMs ?? NaN) - (first?.startMs ?? NaN);
    // A first row that is dated after the next has a restart's date, and tells nothing.
    return first && next && elapsedMs > SHORTEST_LAP_MS
      ? elapsedMs / quickestMs - (next.number - first.number)
      : null;
  });
  return (median(room.filter(isKnown)) ?? Infinity) >= shift - 0.1;
}

/** If the later laps are misnumbered, the first row is a mix of several, and only its date is true. */
function renumbered(laps: readonly DraftLap[], numberOf: (lap: DraftLap) => number): DraftLap[] {
  const [first, second] = laps;
  const numbers = laps.map(numberOf);
  if (first?.number === 1 && numbers[0] === 1 && second && numbers[1] !== second.number)
    Object.assign(first, blankDraft(1), {
      row: first.row,
      nextRow: first.nextRow,
      startMs: first.startMs,
    });
  laps.forEach((lap, index) => (lap.number = numbers[index] ?? lap.number));
  // Where two come to share a number, the later has the evidence for it.
  const isSound = ({ number }: DraftLap, index: number): boolean =>
    number > 0 && laps.slice(index + 1).every((later) => later.number > number);
  return laps.filter(isSound);
}

/** With no lap 2 in the whole field, the first row is lap 2, unless the clock leaves room for both. */
function isSecondLap([first, next]: readonly DraftLap[]): boolean {
  const spareMs = (next?.startMs ?? NaN) - (first?.startMs ?? NaN) - (first?.timeMs ?? NaN);
  return (
    first?.number === 1 &&
    next?.number === 3 &&
    first.timeMs !== null &&
    !(spareMs > SHORTEST_LAP_MS)
  );
}

/** By OpenF1's own records alone. */
export function mendNumbers(
  field: LapsByCar,
  messages: readonly RaceControlMessage[],
  stops: readonly Openf1Row<'pit'>[],
): Map<string, DraftLap[]> {
  const voted = shiftByMessages(field, messages) || shiftByStops(field, stops) || 0;
  const shift = voted > 0 && !hasRoomFor(voted, field) ? 0 : voted;
  const lacksLap2 = shift === 0 && ![...field.values()].flat().some(({ number }) => number === 2);
  return new Map(
    [...field].map(([car, laps]) => {
      const firstNumber = lacksLap2 && isSecondLap(laps) ? 2 : 1;
      return [car, renumbered(laps, ({ number }) => (number > 1 ? number + shift : firstNumber))];
    }),
  );
}

/** A time to the millisecond identifies a lap. One without a match moves with the lap before it. */
export function numberAsOfficial(
  laps: readonly DraftLap[],
  official: readonly OfficialLap[],
): DraftLap[] {
  const byTime = groupBy(official, ({ timeMs }) => timeMs);
  let usualShift = 0;
  const shifts = laps.map(({ number, timeMs }) => {
    const near = ((timeMs && byTime.get(timeMs)) || [])
      .map((lap) => lap.number - number)
      .filter((shift) => Math.abs(shift) <= LARGEST_SHIFT_LAPS);
    const shift = minBy(near, (other) => Math.abs(other - usualShift));
    usualShift = shift ?? usualShift;
    return shift;
  });
  if (shifts.filter(isKnown).length < laps.filter(({ timeMs }) => timeMs).length / 2)
    return [...laps];
  return renumbered(laps, (lap) => {
    const index = laps.indexOf(lap);
    const nearest = shifts.slice(0, index + 1).findLast(isKnown) ?? shifts.find(isKnown) ?? 0;
    return lap.number + (shifts[index] ?? (lap.number === 1 ? 0 : nearest));
  });
}

/** Every number from the first lap to the last. A missing lap takes its official time, or is lost. */
export function withoutHoles(
  laps: readonly DraftLap[],
  official: readonly OfficialLap[],
): DraftLap[] {
  const numbers = [...laps, ...official].map(({ number }) => number);
  const first = laps[0]?.row?.lapNumber === 1 ? 1 : Math.min(...numbers);
  return Array.from({ length: Math.max(0, Math.max(...numbers) - first + 1) }, (_, later) => {
    const isIt = ({ number }: { number: number }): boolean => number === first + later;
    const lap = laps.find(isIt) ?? blankDraft(first + later);
    lap.timeMs ??= official.find(isIt)?.timeMs ?? null;
    lap.isLost = lap.row === null && lap.timeMs === null && lap.number > 1;
    return lap;
  });
}
