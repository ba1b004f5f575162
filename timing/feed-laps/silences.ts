// A recording that begins late, or has a silence, lacks some lap counts. They are filled in here,
// as later laps would otherwise be misnumbered.
import type { Screen } from '../feed/screen.ts';
import type { Signal } from '../feed/timing.ts';
import { MOST_LAPS, SHORTEST_LAP_MS } from '../laps/lap.ts';

type Rejoin = Extract<Signal, { kind: 'rejoin' }>;

/** What had been heard of a car when the silence began. */
interface Before {
  count: number;
  isInPit: boolean;
  /** Whether the car had entered the pits on the lap that it was on. */
  isOnInLap: boolean;
}

function sectorSignals(sectorsMs: readonly (number | null)[], atMs: number): Signal[] {
  return sectorsMs.flatMap((ms, index) => (ms ? { atMs, kind: 'sector', index, ms } : []));
}

/**
 * Whether the screen's last lap time belongs to the last counted lap. Outside races it can belong
 * to an in-lap that has not been counted yet.
 */
function showsLastLap(screen: Screen, isRace: boolean): boolean {
  const { lastLapMs, isInPit, isJustAcross, lastSectorsMs, bestCount, count } = screen;
  const isFlying = !isInPit && ((isJustAcross && lastSectorsMs.length > 0) || bestCount === count);
  return lastLapMs !== null && (isRace || isFlying);
}

/** What the screen tells of the last lap that was finished. */
function lastLapSignals(screen: Screen, before: Before, atMs: number, isRace: boolean): Signal[] {
  const { count, isPitOut, isInPit, isJustAcross, lastLapMs, lastSectorsMs } = screen;
  const isOutLap =
    isRace && before.isInPit && count === before.count + 1 + Number(before.isOnInLap);
  const isEntryHeard = before.isOnInLap && count === before.count + 1;
  const isInLap = isRace && !isEntryHeard && (isPitOut || (isInPit && isJustAcross));
  return [
    ...sectorSignals(lastSectorsMs, atMs),
    { atMs, kind: 'lapTime', ms: lastLapMs },
    ...(isOutLap ? [{ atMs, kind: 'pitExit', isGuessed: true } as const] : []),
    ...(isInLap ? [{ atMs, kind: 'pitEntry', isGuessed: true } as const] : []),
  ];
}

/** What the screen tells of the lap that the car is on. */
function openLapSignals(screen: Screen, before: Before, atMs: number, isRace: boolean): Signal[] {
  const { count, isPitOut, isInPit, isJustAcross, sectorsMs } = screen;
  const isNewLap = count > before.count;
  const isOutLap =
    (isPitOut && isNewLap) || (before.isInPit && count <= before.count + Number(before.isOnInLap));
  const hasComeIn = (isNewLap || !before.isInPit) && !(isRace && isJustAcross);
  const hasMoved = isInPit ? hasComeIn : isOutLap;
  return [
    ...sectorSignals(sectorsMs, atMs),
    ...(hasMoved
      ? [{ atMs, kind: isInPit ? 'pitEntry' : 'pitExit', isGuessed: true } as const]
      : []),
  ];
}

/**
 * The lap counts that a silence hid, up to `count`. Their laps are marked as lost, except one that
 * the timing screen still shows.
 */
function unheardCounts(
  count: number,
  { atMs, screen }: Rejoin,
  before: Before,
  isRace: boolean,
): Signal[] {
  const signals: Signal[] = [];
  for (let laps = before.count + 1; laps <= Math.min(count, MOST_LAPS); laps++) {
    const isShown = laps === count && screen !== null && showsLastLap(screen, isRace);
    if (isShown) signals.push(...lastLapSignals(screen, before, atMs, isRace));
    // Outside races the first count ends no lap, and an in-lap is over long before its count comes.
    const isWhole = !isRace && (laps === 1 || (laps === before.count + 1 && before.isOnInLap));
    signals.push({ atMs, kind: 'count', laps, isLost: !isShown && !isWhole, isGuessed: true });
  }
  return signals;
}

/** The signals that a silence hid, followed by those heard from then until the next silence. */
function bridged(
  rejoin: Rejoin,
  heard: readonly Signal[],
  before: Before,
  isRace: boolean,
): Signal[] {
  const { atMs, silentMs, screen } = rejoin;
  const counts = heard.filter((signal) => signal.kind === 'count');
  if (!screen) {
    // Only the next count can tell which lap the car is on.
    if (!counts[0]) return silentMs < SHORTEST_LAP_MS ? [rejoin, ...heard] : [rejoin];
    return [...unheardCounts(counts[0].laps - 1, rejoin, before, isRace), rejoin, ...heard];
  }
  if (screen.count < before.count) return [rejoin, ...heard];
  // A snapshot can be newer than the first messages that follow it.
  const retoldMs = counts.filter(({ laps }) => laps <= screen.count).map((count) => count.atMs);
  return [
    ...unheardCounts(screen.count, rejoin, before, isRace),
    rejoin,
    ...openLapSignals(screen, before, atMs, isRace),
    ...heard.filter((signal) => !retoldMs.includes(signal.atMs)),
  ];
}

function stateAfter(signals: readonly Signal[]): Before {
  const state = { count: 0, isInPit: false, isOnInLap: false };
  for (const signal of signals) {
    if (signal.kind === 'count' && signal.laps > state.count) {
      state.count = signal.laps;
      state.isOnInLap = false;
    } else if (signal.kind === 'pitEntry') state.isInPit = state.isOnInLap = true;
    else if (signal.kind === 'pitExit') state.isInPit = state.isOnInLap = false;
    else if (signal.kind === 'rejoin' && signal.screen) state.isInPit = signal.screen.isInPit;
  }
  return state;
}

/** One car's signals, with those that each silence hid filled in as far as they can be inferred. */
export function bridgeSilences(signals: readonly Signal[], isRace: boolean): readonly Signal[] {
  const starts = signals.flatMap(({ kind }, index) => (kind === 'rejoin' ? index : []));
  if (starts.length === 0) return signals;
  return starts.reduce(
    (told, start, index) => {
      const heard = signals.slice(start + 1, starts[index + 1]);
      return told.concat(bridged(signals[start] as Rejoin, heard, stateAfter(told), isRace));
    },
    signals.slice(0, starts[0]),
  );
}
