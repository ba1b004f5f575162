// TimingData, cut down to the signals from which laps are built.
import {
  asDurationMs,
  asNumber,
  asObject,
  asText,
  entriesOf,
  type JsonObject,
} from '../../common/json.ts';
import { TRAPS, type Change, type Trap } from '../laps/lap.ts';
import { screenOf, type Screen } from './screen.ts';
import type { TopicReader } from './stream.ts';

/**
 * One event in a car's timing. The kinds are listed in the order in which they take effect within a
 * message.
 */
export type Signal = {
  atMs: number;
  /**
   * Whether it happened during a silence, so that `atMs` is only the latest that it can have been.
   */
  isGuessed?: boolean;
} & (
  | { kind: 'sector'; index: number; ms: number }
  /** A null time is one that the feed blanked on purpose. */
  | { kind: 'lapTime'; ms: number | null }
  | { kind: 'speed'; trap: Trap; kph: number }
  | { kind: 'pitEntry' | 'pitExit' | 'stop' }
  /** A lost count ends a lap that the feed never sent, at a moment that can only be guessed. */
  | { kind: 'count'; laps: number; isLost?: boolean }
  /** The recording begins, or resumes after a silence. `screen` is null if no snapshot came. */
  | { kind: 'rejoin'; silentMs: number; screen: Screen | null }
);

export interface CarTiming {
  signals: Signal[];
  /** To the leader: "+1.234", "1L" for a lapped car, or "LAP 12" for the leader himself. */
  gaps: Change<string>[];
  /** Positions as the feed states them. From the archive, only the opening laps' are complete. */
  positions: Change<number>[];
  /** In qualifying, the times that stood as the car's best of a part, and were then taken back. */
  withdrawnMs: Set<number>;
  /** The best that stands, by part. */
  bestsMs: Map<string, number | null>;
}

export interface Timing {
  /** By car number. */
  cars: Map<string, CarTiming>;
  /** The part of qualifying, 1 to 3. A value of 0 means that it is unknown from then on. */
  parts: Change<number>[];
}

/** Most lines only colour the timing screen, or move an interval, and need not be parsed. */
const OF_INTEREST = /(?<!Ahead":\{)"Value"|"(?:InPit|NumberOfLaps|SessionPart|Retired|Stopped)"/;

/**
 * Gaps and positions are read for this many laps, which is enough to align the cars' clocks.
 * Skipping the rest saves time, as gaps are half of a race's lines.
 */
export const LAPS_WITH_GAPS = 10;

function addSignals(signals: Signal[], line: JsonObject, atMs: number): void {
  // Sectors that come as an array are a snapshot of the screen, and not new times.
  for (const [key, sector] of Array.isArray(line.Sectors) ? [] : entriesOf(line.Sectors)) {
    const ms = asDurationMs(sector.Value);
    if (ms && Number(key) < 3) signals.push({ atMs, kind: 'sector', index: Number(key), ms });
  }
  const lapTime = asObject(line.LastLapTime)?.Value;
  if (lapTime !== undefined)
    signals.push({ atMs, kind: 'lapTime', ms: asDurationMs(lapTime) || null });
  const speeds = asObject(line.Speeds);
  for (const trap of speeds ? TRAPS : []) {
    const kph = asNumber(asObject(speeds?.[trap])?.Value);
    if (kph !== null) signals.push({ atMs, kind: 'speed', trap, kph });
  }
  if (typeof line.InPit === 'boolean')
    signals.push({ atMs, kind: line.InPit ? 'pitEntry' : 'pitExit' });
  if (line.Retired === true || line.Stopped === true) signals.push({ atMs, kind: 'stop' });
  const laps = asNumber(line.NumberOfLaps);
  if (laps !== null) signals.push({ atMs, kind: 'count', laps });
}

/** A lap that ended under a red flag is taken back without a word from race control. */
function takeBests({ bestsMs, withdrawnMs }: CarTiming, { BestLapTimes }: JsonObject): void {
  // An array is a snapshot of the screen, which may be of another session.
  for (const [part, { Value }] of Array.isArray(BestLapTimes) ? [] : entriesOf(BestLapTimes)) {
    if (Value === undefined) continue;
    const beforeMs = bestsMs.get(part);
    const nowMs = asDurationMs(Value) || null;
    if (beforeMs && nowMs && beforeMs < nowMs) withdrawnMs.add(beforeMs);
    if (nowMs) withdrawnMs.delete(nowMs);
    bestsMs.set(part, nowMs);
  }
}

export interface TimingReader extends TopicReader<Timing> {
  /** Notes that nothing was heard for a while, up to `atMs`. */
  rejoin: (atMs: number, silentMs: number, snapshot: JsonObject | null) => void;
}

export function timingReader(): TimingReader {
  const timing: Timing = { cars: new Map(), parts: [] };
  const countsHeard = new Map<string, number>();
  let leadersLaps = 0;
  /** The latest silence's signal, for any car that first appears after it. */
  let lastRejoin: Signal[] = [];

  function carOf(number: string): CarTiming {
    const car = timing.cars.get(number) ?? {
      signals: [...lastRejoin],
      gaps: [],
      positions: [],
      withdrawnMs: new Set(),
      bestsMs: new Map(),
    };
    timing.cars.set(number, car);
    return car;
  }

  function takeOrder(car: CarTiming, line: JsonObject, atMs: number): void {
    const gap = asText(line.GapToLeader);
    const position = asNumber(line.Position);
    if (gap !== null && leadersLaps <= LAPS_WITH_GAPS) car.gaps.push({ atMs, value: gap });
    if (position !== null) car.positions.push({ atMs, value: position });
  }

  function takeLine(number: string, line: JsonObject, atMs: number): void {
    if (line.NumberOfLaps !== undefined) {
      const heard = (countsHeard.get(number) ?? 0) + 1;
      countsHeard.set(number, heard);
      leadersLaps = Math.max(leadersLaps, Math.min(heard, asNumber(line.NumberOfLaps) ?? 0));
    }
    const car = carOf(number);
    addSignals(car.signals, line, atMs);
    takeBests(car, line);
    takeOrder(car, line, atMs);
  }

  return {
    rejoin(atMs, silentMs, snapshot) {
      const lines = new Map(entriesOf(snapshot?.Lines));
      for (const [number, line] of lines) takeOrder(carOf(number), line, atMs);
      for (const [number, { signals }] of timing.cars) {
        const line = lines.get(number);
        signals.push({ atMs, kind: 'rejoin', silentMs, screen: line ? screenOf(line) : null });
        if (line?.Retired === true || line?.Stopped === true) signals.push({ atMs, kind: 'stop' });
      }
      lastRejoin = [{ atMs, kind: 'rejoin', silentMs, screen: null }];
    },
    take(message, atMs) {
      // A keyframe (`_kf`) in mid-stream begins a new session, of which nothing has been missed.
      if (message._kf === true) lastRejoin = [];
      const part = asNumber(message.SessionPart);
      if (part === 1 || part === 2 || part === 3) timing.parts.push({ atMs, value: part });
      for (const [number, line] of entriesOf(message.Lines)) takeLine(number, line, atMs);
    },
    result: () => timing,
    wants: (line) =>
      OF_INTEREST.test(line) ||
      (leadersLaps <= LAPS_WITH_GAPS && /GapToLeader|Position"/.test(line)),
  };
}
