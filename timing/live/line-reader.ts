// From the lines of a recording to messages, with each snapshot whole and in its place.
import { isKnown } from '../../common/collections.ts';
import { asList, asObject, type JsonObject } from '../../common/json.ts';
import { scheduledStartMs } from './event.ts';
import { readLine, type RecordedItem } from './formats.ts';
import { LONGEST_RECORD_CHARS, utcMsOf, type Message } from './message.ts';
import { patched } from './state.ts';

/**
 * How long to wait for a connection's snapshot. Up to 14 messages have been seen to overtake one.
 */
const SNAPSHOT_WAIT = { messages: 500, ms: 10_000 };

/** The time in a heartbeat is up to this far ahead of the timestamps of other messages. */
const HEARTBEAT_LEAD_MS = 3000;

/** A snapshot has no timestamp, so it is dated by the latest moment that its topics mention. */
function momentOf({ Heartbeat, ExtrapolatedClock, SessionData }: JsonObject): number {
  const beatMs = utcMsOf(asObject(Heartbeat)?.Utc);
  const statusMs = utcMsOf(asList(asObject(SessionData)?.StatusSeries).at(-1)?.Utc);
  const clockMs = utcMsOf(asObject(ExtrapolatedClock)?.Utc);
  return Math.max(0, ...[beatMs && beatMs - HEARTBEAT_LEAD_MS, statusMs, clockMs].filter(isKnown));
}

export class LineReader {
  private readonly ready: Message[] = [];
  /** The first messages of a connection, held back until its snapshot has come. */
  private early: Message[] | null = [];
  private parts: JsonObject | null = null;
  /** The text so far of a snapshot that is pretty-printed over many lines. */
  private document: string | null = null;
  private lastMs = 0;

  /** Takes the next line. Returns false if it is damaged. */
  add(text: string): boolean {
    const line = this.joined(text);
    if (!line) return true;
    const { entries, heardMs } = readLine(line);
    for (const item of entries ?? []) this.take(item, heardMs);
    return entries !== null;
  }

  /** Releases the messages that were held back. Returns false if a snapshot was left unfinished. */
  end(): boolean {
    this.endParts();
    this.release(null);
    return this.document === null;
  }

  /** The messages that have become ready since the last call. */
  messages(): Message[] {
    return this.ready.splice(0);
  }

  private joined(text: string): string {
    const line = text.replaceAll('\ufeff', '').trim();
    if (this.document === null && line !== '{') return line;
    const document = (this.document ?? '') + line;
    // A pretty-printed snapshot goes on for as long as its lines are indented.
    const isWithin = this.document === null || /^(\s|$)/.test(text);
    this.document = isWithin && document.length < LONGEST_RECORD_CHARS ? document : null;
    return this.document === null ? document : '';
  }

  private take(item: RecordedItem, heardMs?: number): void {
    if (item.kind === 'snapshot' && item.isPart) {
      if (Object.keys(item.topics).some((topic) => this.parts?.[topic])) this.endParts();
      this.parts = { ...this.parts, ...item.topics };
      return;
    }
    this.endParts();
    if (item.kind === 'connected') this.release([]);
    else if (item.kind === 'snapshot') this.takeSnapshot(item.topics, item.utcMs, heardMs);
    else {
      const utcMs = item.utcMs ?? this.lastMs;
      if (utcMs) this.takePatch({ topics: item.topics, isSnapshot: false, utcMs, heardMs });
    }
  }

  private takePatch(message: Message): void {
    const { early } = this;
    this.lastMs = message.utcMs;
    (early ?? this.ready).push(message);
    const waitedMs = message.utcMs - (early?.[0]?.utcMs ?? Infinity);
    if (waitedMs > SNAPSHOT_WAIT.ms || early?.length === SNAPSHOT_WAIT.messages) this.release(null);
  }

  /** A snapshot may or may not include the messages that overtook it, so they are applied to it. */
  private takeSnapshot(whole: JsonObject, atMs?: number, heardMs?: number): void {
    const topics = { ...whole };
    for (const { topics: changes } of this.early ?? [])
      for (const [topic, change] of Object.entries(changes))
        topics[topic] = patched(patched(null, topics[topic]), change);
    this.early = null;
    const utcMs =
      atMs ?? (Math.max(this.lastMs, momentOf(topics)) || scheduledStartMs(topics.SessionInfo));
    if (utcMs) this.ready.push({ topics, isSnapshot: true, utcMs, heardMs });
  }

  private endParts(): void {
    if (this.parts) this.takeSnapshot(this.parts);
    this.parts = null;
  }

  private release(early: Message[] | null): void {
    this.ready.push(...(this.early ?? []));
    this.early = early;
  }
}
