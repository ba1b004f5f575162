// One session as it is heard: the state of each topic, and the same feed that the archive would give.
import { asNumber, asObject, entriesOf, type JsonObject } from '../../common/json.ts';
import { HOUR_MS } from '../../common/time.ts';
import { isRace } from '../../racing/sessions.ts';
import { sessionLaps, type FeedSessionLap } from '../feed-laps/session-laps.ts';
import { FeedReader, type Feed } from '../feed/feed.ts';
import { inflated } from '../feed/stream.ts';
import type { SessionLaps } from '../laps/lap.ts';
import { NOTHING_OFFICIAL } from '../laps/official.ts';
import { eventOf, kindsShownBy, type LiveEvent } from './event.ts';
import { FREE_TOPICS, SAMPLE_TOPICS, type Message } from './message.ts';
import { patched } from './state.ts';
import { meansOver, Statuses } from './statuses.ts';

/** A longer pause between messages counts as a silence, since a heartbeat comes every 15 s. */
export const SILENCE_MS = 20_000;

/**
 * A timestamp that steps back by less than this is held level, as the order of arrival is the true
 * one. Steps of 3 s have been seen.
 */
const STEP_BACK_MS = 5000;

/**
 * The session's clock starts at least this long before the first message, as a snapshot reports
 * earlier events that must fit on it.
 */
const CLOCK_LEAD_MS = 4 * HOUR_MS;

const WHOLE_TOPICS = [
  'DriverList',
  'LapCount',
  'TimingAppData',
  'RaceControlMessages',
  'PitStopSeries',
  'WeatherData',
];

/** Most timing messages only colour the screen or move a gap. */
function bearsOnLaps(topic: string, change: JsonObject): boolean {
  const lines = entriesOf(change.Lines).map(([, line]) => line);
  if (topic === 'TimingAppData') return lines.some((line) => 'Stints' in line);
  if (topic !== 'TimingData') return /^(Session|RaceControl)/.test(topic);
  return lines.some(
    (line) =>
      (line.NumberOfLaps ?? line.InPit ?? asObject(line.LastLapTime)?.Value) !== undefined ||
      asObject(asObject(line.Sectors)?.[2])?.Value,
  );
}

export class LiveSession {
  /** The current state of each topic, by its name. */
  readonly state: JsonObject = {};
  readonly firstUtcMs: number;
  /** The moment at which the session's clock read 0. */
  readonly zeroUtcMs: number;
  lastUtcMs: number | null = null;
  /** Rises whenever the session's laps may have changed. */
  revision = 0;
  /**
   * Whether the session was already over when first heard of: the feed keeps showing the last one.
   */
  isBygone = false;
  /** By car number, when each car that stands on the track was first heard to. */
  readonly stoppedUtcMs = new Map<string, number>();
  private runningUtcMs: number | null = null;
  private readonly reader = new FeedReader();
  readonly statuses = new Statuses(this.reader);
  private readonly clocksMs = new Map<string, number>();

  constructor(firstUtcMs: number) {
    this.firstUtcMs = firstUtcMs;
    this.zeroUtcMs = Math.floor(firstUtcMs / HOUR_MS) * HOUR_MS - CLOCK_LEAD_MS;
  }

  get isOver(): boolean {
    return meansOver(this.statuses.of('SessionStatus'));
  }

  /**
   * An unknown status counts as under way, as a recording without a snapshot may never give one.
   */
  get isUnderWay(): boolean {
    return (
      !this.isOver && this.runningUtcMs !== null && this.statuses.of('SessionStatus') !== 'Inactive'
    );
  }

  get event(): LiveEvent {
    return eventOf(this.state, this.runningUtcMs ?? this.firstUtcMs);
  }

  get isRace(): boolean {
    const { kind } = this.event;
    const fits = kindsShownBy(this.state);
    return kind ? isRace(kind) : fits('race') && !fits('qualifying');
  }

  get feed(): Feed {
    return this.reader.result();
  }

  laps(): SessionLaps<FeedSessionLap> {
    if (this.isBygone) return { laps: [], warnings: [] };
    return sessionLaps(this.feed, this.isRace, NOTHING_OFFICIAL, { isRunning: !this.isOver });
  }

  take({ topics, isSnapshot, utcMs }: Message): void {
    const silentMs = utcMs - (this.lastUtcMs ?? -Infinity);
    if (isSnapshot) this.takeSnapshot(topics, utcMs, silentMs);
    else {
      if (silentMs > SILENCE_MS) this.rejoinBlind(utcMs, silentMs);
      for (const [topic, change] of Object.entries(topics)) this.takePatch(topic, change, utcMs);
    }
    this.noteStops(topics.TimingData, utcMs);
    this.lastUtcMs = silentMs > -SILENCE_MS ? Math.max(utcMs, this.lastUtcMs ?? 0) : utcMs;
  }

  private noteStops(timing: unknown, utcMs: number): void {
    for (const [number, { Stopped }] of entriesOf(asObject(timing)?.Lines)) {
      if (Stopped === false) this.stoppedUtcMs.delete(number);
      if (Stopped === true && !this.stoppedUtcMs.has(number)) this.stoppedUtcMs.set(number, utcMs);
    }
  }

  private rejoinBlind(utcMs: number, silentMs: number): void {
    const atMs = this.clock('TimingData', utcMs);
    this.reader.timing.rejoin(atMs, silentMs, null);
    // Without heartbeats in the recording, a silence may only mean that the cars stood still.
    if (this.state.Heartbeat || this.lastUtcMs === null)
      this.statuses.forget(Math.max(0, atMs - silentMs));
  }

  private takePatch(topic: string, payload: unknown, utcMs: number): void {
    // After the session's end, timestamps stand still while samples go on, which would misalign the
    // samples with the session's clock.
    if (SAMPLE_TOPICS.includes(topic) && !this.isOver) {
      const samples = typeof payload === 'string' && inflated(payload);
      if (samples) this.reader.take(topic, samples, utcMs - this.zeroUtcMs);
    }
    const change = asObject(payload);
    if (!change || !FREE_TOPICS.includes(topic)) return;
    const atMs = this.clock(topic, utcMs);
    this.state[topic] = patched(this.state[topic], change);
    this.statuses.take(topic, change, atMs);
    if (WHOLE_TOPICS.includes(topic)) this.reader.take(topic, change, atMs);
    if (topic === 'TimingData') {
      this.statuses.expectPart(change.SessionPart);
      this.reader.timing.take(change, atMs);
    }
    if (!bearsOnLaps(topic, change)) return;
    this.revision++;
    if (topic === 'TimingData') this.runningUtcMs ??= utcMs;
  }

  private takeSnapshot(topics: JsonObject, utcMs: number, silentMs: number): void {
    const heardUntilMs = this.lastUtcMs ?? -Infinity;
    const atMs = this.clock('TimingData', Math.max(utcMs, heardUntilMs));
    for (const topic of FREE_TOPICS) {
      const whole = asObject(topics[topic]);
      if (whole) this.state[topic] = patched(null, whole);
      if (whole && WHOLE_TOPICS.includes(topic)) this.reader.take(topic, whole, atMs);
    }
    this.statuses.catchUp(topics, atMs, (ms) =>
      ms > heardUntilMs ? Math.max(0, ms - this.zeroUtcMs) : null,
    );
    this.isBygone = this.isOver && (this.isBygone || this.runningUtcMs === null);
    const timing = asObject(topics.TimingData);
    const hasBegun =
      this.feed.sessionStatuses?.some(({ value }) => value === 'Started') ||
      entriesOf(timing?.Lines).some(([, line]) => asNumber(line.NumberOfLaps));
    if (hasBegun) this.reader.timing.rejoin(atMs, silentMs, timing);
    else if (timing) this.reader.timing.take(timing, atMs);
    if (hasBegun && !this.isOver) this.runningUtcMs ??= utcMs;
    this.revision++;
  }

  private clock(topic: string, utcMs: number): number {
    const ownMs = Math.max(0, utcMs - this.zeroUtcMs);
    const lastMs = this.clocksMs.get(topic) ?? 0;
    const atMs = lastMs - ownMs < STEP_BACK_MS ? Math.max(ownMs, lastMs) : ownMs;
    this.clocksMs.set(topic, atMs);
    return atMs;
  }
}
