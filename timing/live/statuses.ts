// Tracks the session status, the track status and the part of qualifying. Each comes in a topic of
// its own, and again in SessionData.
import { asNumber, asObject, asText, entriesOf, type JsonObject } from '../../common/json.ts';
import { STATUS } from '../../racing/track-status.ts';
import type { FeedReader } from '../feed/feed.ts';
import { utcMsOf } from './message.ts';

const TOPICS = ['SessionStatus', 'TrackStatus'] as const;
type StatusTopic = (typeof TOPICS)[number];

/** SessionData has words where TrackStatus has codes. */
const CODES = new Map<string | null, string>(
  Object.entries({
    AllClear: STATUS.clear,
    Yellow: STATUS.yellow,
    SCDeployed: STATUS.safetyCar,
    Red: STATUS.red,
    VSCDeployed: STATUS.vsc,
    VSCEnding: STATUS.vscEnding,
  }).map(([word, code]) => [word, String(code)]),
);

/** "Finished" does not count as over, as lap times still come after it. */
export function meansOver(sessionStatus: unknown): boolean {
  return sessionStatus === 'Finalised' || sessionStatus === 'Ends';
}

export class Statuses {
  private readonly reader: FeedReader;
  private readonly latest = new Map<StatusTopic, { value: string; atMs: number }>();
  /**
   * The status topics that have sent a message. SessionData stands in only for the others, which
   * many recorders leave out.
   */
  private readonly spoken = new Set<StatusTopic>();

  constructor(reader: FeedReader) {
    this.reader = reader;
  }

  of(topic: StatusTopic): string | null {
    return this.latest.get(topic)?.value ?? null;
  }

  take(topic: string, change: JsonObject, atMs: number): void {
    for (const own of TOPICS.filter((name) => name === topic)) {
      this.spoken.add(own);
      this.set(own, asText(change.Status), atMs);
    }
    if (topic === 'SessionData')
      for (const [, entry] of entriesOf(change.StatusSeries))
        this.setAll(entry, atMs, (name) => !this.spoken.has(name));
  }

  /**
   * Takes the changes that were missed from a snapshot, which lists every change so far. `clockOf`
   * gives null for a moment that was already heard.
   */
  catchUp(topics: JsonObject, atMs: number, clockOf: (utcMs: number) => number | null): void {
    const unheard = (series: unknown): [JsonObject, number][] =>
      entriesOf(series).flatMap(([, entry]) => {
        const ms = clockOf(utcMsOf(entry.Utc) ?? 0);
        return ms === null ? [] : [[entry, Math.min(ms, atMs)]];
      });
    const { StatusSeries, Series } = asObject(topics.SessionData) ?? {};
    for (const [entry, ms] of unheard(StatusSeries)) this.setAll(entry, ms, () => true);
    for (const topic of TOPICS) this.set(topic, asText(asObject(topics[topic])?.Status), atMs);
    for (const [entry, ms] of unheard(Series)) this.setPart(entry.QualifyingPart, ms);
    this.setPart(asObject(topics.TimingData)?.SessionPart, atMs);
  }

  /** After a silence without a snapshot, the flag and the part are unknown until they next change. */
  forget(atMs: number): void {
    this.set('TrackStatus', String(STATUS.unknown), atMs);
    this.reader.timing.result().parts.push({ atMs, value: 0 });
  }

  /**
   * Fills in an unknown part of qualifying when the next is announced: what ran before Q2 was Q1.
   * Call it before the timing reader takes the message.
   */
  expectPart(next: unknown): void {
    const part = asNumber(next);
    const last = this.reader.timing.result().parts.at(-1);
    if (last?.value === 0 && (part === 2 || part === 3)) last.value = part - 1;
  }

  private setPart(part: unknown, atMs: number): void {
    this.reader.timing.take({ SessionPart: part }, atMs);
  }

  private setAll(entry: JsonObject, atMs: number, isWanted: (topic: StatusTopic) => boolean): void {
    const values = {
      SessionStatus: asText(entry.SessionStatus),
      TrackStatus: CODES.get(asText(entry.TrackStatus)) ?? null,
    };
    for (const topic of TOPICS.filter(isWanted)) this.set(topic, values[topic], atMs);
  }

  private set(topic: StatusTopic, value: string | null, fromMs: number): void {
    const last = this.latest.get(topic);
    if (value === null || value === last?.value) return;
    const atMs = Math.max(fromMs, last?.atMs ?? 0);
    this.latest.set(topic, { value, atMs });
    this.reader.take(topic, { Status: value }, atMs);
  }
}
