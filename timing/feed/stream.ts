// A topic of the timing archive: lines of a clock, [D.]HH:MM:SS.mmm, directly followed by JSON.
import { inflateRawSync } from 'node:zlib';
import { parseJson, type JsonObject } from '../../common/json.ts';
import { DAY_MS, HOUR_MS } from '../../common/time.ts';
import type { Change } from '../laps/lap.ts';

/** A topic's text, in pieces of any size. */
export type Stream = AsyncIterable<string> | Iterable<string>;

/** A real line inflates to about 10 KiB. */
const MOST_INFLATED_BYTES = 1024 * 1024;
const LONGEST_LINE = 4 * 1024 * 1024;

/** From 24 hours on, the clock has the days before it: 23:59:59.999 is followed by 1.00:00:00.000. */
export const LINE_CLOCK = /^\ufeff?(?:(\d{1,4})\.)?(\d\d):(\d\d):(\d\d\.\d{3})/;

/** Builds a value from a topic's messages, one at a time, whether they are archived or live. */
export interface TopicReader<Value> {
  take: (message: JsonObject, atMs: number) => void;
  result: () => Value;
  /** A quick test of a raw line, so that lines of no use to the reader need not be parsed. */
  wants?: (line: string) => boolean;
}

/** Topics named `.z` are deflated, and sent as Base64. */
export function inflated(base64: string): JsonObject | null {
  try {
    const bytes = Buffer.from(base64, 'base64');
    return parseJson(inflateRawSync(bytes, { maxOutputLength: MOST_INFLATED_BYTES }).toString());
  } catch {
    return null;
  }
}

/** A line's message and its time on the session's clock. Null if the line cannot be read. */
export function decodeLine(line: string): { atMs: number; message: JsonObject } | null {
  const clock = LINE_CLOCK.exec(line);
  if (!clock) return null;
  const json = line.slice(clock[0].length);
  const message = json.startsWith('"') ? inflated(json) : parseJson(json);
  const [, days = 0, hours, minutes, seconds] = clock;
  const atMs =
    Number(days) * DAY_MS +
    Number(hours) * HOUR_MS +
    Number(minutes) * 60_000 +
    Math.round(Number(seconds) * 1000);
  return message && { atMs, message };
}

/** Streams a topic through a reader, holding only one piece of its text in memory at a time. */
export async function readTopic<Value>(stream: Stream, reader: TopicReader<Value>): Promise<Value> {
  const take = (line: string): void => {
    const decoded = (reader.wants?.(line) ?? true) ? decodeLine(line) : null;
    if (decoded) reader.take(decoded.message, decoded.atMs);
  };
  let rest = '';
  for await (const piece of stream) {
    const lines = (rest + piece).split('\n');
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE) rest = '';
    lines.forEach(take);
  }
  take(rest);
  return reader.result();
}

/** The values that `pick` finds in a topic, each with the time at which it arrived. */
export function changesReader<Value>(
  pick: (message: JsonObject) => Value | null,
): TopicReader<Change<Value>[]> {
  const changes: Change<Value>[] = [];
  return {
    take(message, atMs) {
      const value = pick(message);
      if (value !== null) changes.push({ atMs, value });
    },
    result: () => changes,
  };
}
