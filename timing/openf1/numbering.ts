// Corrects OpenF1's lap numbers from race control, pit stops and the official laps. OpenF1 counts
// laps itself, and a lap that it misses shifts all that follow.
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

/** How far the lap numbers are out, judged by the leader's lap in race control's messages. */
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

/**
 * How far the lap numbers are out, judged by pit stops. A stop has the number of its in-lap, and
 * the date of the pit exit, which is on the next lap.
 */
function shiftByStops(field: LapsByCar, stops: readonly Openf1Row<'pit'>[]): number | undefined {
  const votes = stops.flatMap(({ carNumber, atMs, lapNumber }) => {
    const outLap = lapAt(field.get(carNumber ?? '') ?? [], atMs ?? NaN);
    return outLap && outLap.number > 1 && lapNumber ? lapNumber + 1 - outLap.number : [];
  });
  return majorityOf(votes);
}

/**
 * Whether enough time passed before the first timed laps for `shift` more laps to have been run.
 */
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
  // Of two laps that now share a number, the later is kept, as the evidence is for that one.
  const isSound = ({ number }: DraftLap, index: number): boolean =>
    number > 0 && laps.slice(index + 1).every((later) => later.number > number);
  return laps.filter(isSound);
}

/**
 * Whether a car's first row is really lap 2, when no car has a lap 2. It is, unless there was time
 * for two laps before lap 3.
 */
function isSecondLap([first, next]: readonly DraftLap[]): boolean {
  const spareMs = (next?.startMs ?? NaN) - (first?.startMs ?? NaN) - (first?.timeMs ?? NaN);
  return (
    first?.number === 1 &&
    next?.number === 3 &&
    first.timeMs !== null &&
    !(spareMs > SHORTEST_LAP_MS)
  );
}

/** Corrects the field's lap numbers from OpenF1's own records, without the official laps. */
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

/**
 * Numbers a car's laps as the official ones, matched by their times to the millisecond. A lap
 * without a match is shifted as far as the lap before it.
 */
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

/**
 * Fills the holes in a car's lap numbers. A missing lap takes its official time, or is marked lost.
 */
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
