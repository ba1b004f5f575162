// From the lines of a recording to messages, with each snapshot whole and in its place.
import { isKnown } from '../../common/collections.ts';
import { asList, asObject, type JsonObject } from '../../common/json.ts';
import { scheduledStartMs } from './event.ts';
import { readLine, type RecordedItem } from './formats.ts';
import { LONGEST_RECORD_CHARS, utcMsOf, type Message } from './message.ts';
import { patched } from './state.ts';

/** Up to 14 messages have been seen to overtake their snapshot. Beyond these, none is coming. */
const SNAPSHOT_WAIT = { messages: 500, ms: 10_000 };

/** A heartbeat's own clock is up to this far ahead of the messages'. */
const HEARTBEAT_LEAD_MS = 3000;

/** The latest moment that a snapshot speaks of. It has none of its own. */
function momentOf({ Heartbeat, ExtrapolatedClock, SessionData }: JsonObject): number {
  const beatMs = utcMsOf(asObject(Heartbeat)?.Utc);
  const statusMs = utcMsOf(asList(asObject(SessionData)?.StatusSeries).at(-1)?.Utc);
  const clockMs = utcMsOf(asObject(ExtrapolatedClock)?.Utc);
  return Math.max(0, ...[beatMs && beatMs - HEARTBEAT_LEAD_MS, statusMs, clockMs].filter(isKnown));
}

export class LineReader {
  private readonly ready: Message[] = [];
  /** The first messages of a connection, until its snapshot has come. */
  private early: Message[] | null = [];
  private parts: JsonObject | null = null;
  /** A snapshot that is printed over many lines. */
  private document: string | null = null;
  private lastMs = 0;

  /** False if the line is damaged. */
  add(text: string): boolean {
    const line = this.joined(text);
    if (!line) return true;
    const { entries, heardMs } = readLine(line);
    for (const entry of entries ?? []) this.take(entry, heardMs);
    return entries !== null;
  }

  /** Lets go of what was held back. False if the last line was left unfinished. */
  end(): boolean {
    this.endParts();
    this.release(null);
    return this.document === null;
  }

  /** Those that have become known since it was last asked. */
  messages(): Message[] {
    return this.ready.splice(0);
  }

  private joined(text: string): string {
    const line = text.replaceAll('\ufeff', '').trim();
    if (this.document === null && line !== '{') return line;
    const document = (this.document ?? '') + line;
    // Only the lines within it are indented.
    const isWithin = this.document === null || /^(\s|$)/.test(text);
    this.document = isWithin && document.length < LONGEST_RECORD_CHARS ? document : null;
    return this.document === null ? document : '';
  }

  private take(entry: RecordedItem, heardMs?: number): void {
    if (entry.kind === 'snapshot' && entry.isPart) {
      if (Object.keys(entry.topics).some((topic) => this.parts?.[topic])) this.endParts();
      this.parts = { ...this.parts, ...entry.topics };
      return;
    }
    this.endParts();
    if (entry.kind === 'connected') this.release([]);
    else if (entry.kind === 'snapshot') this.takeSnapshot(entry.topics, entry.utcMs, heardMs);
    else {
      const utcMs = entry.utcMs ?? this.lastMs;
      if (utcMs) this.takePatch({ topics: entry.topics, isSnapshot: false, utcMs, heardMs });
    }
  }

  private takePatch(message: Message): void {
    const { early } = this;
    this.lastMs = message.utcMs;
    (early ?? this.ready).push(message);
    const waitedMs = message.utcMs - (early?.[0]?.utcMs ?? Infinity);
    if (waitedMs > SNAPSHOT_WAIT.ms || early?.length === SNAPSHOT_WAIT.messages) this.release(null);
  }

  /** It may or may not have the messages that overtook it. With them applied, it does. */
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
