// A topic of the timing archive: lines of a clock, HH:MM:SS.mmm, directly followed by JSON.
import { inflateRawSync } from 'node:zlib';
import { parseJson, type JsonObject } from '../../common/json.ts';
import type { Change } from '../laps/lap.ts';

/** A topic's text, in pieces of any size. */
export type Stream = AsyncIterable<string> | Iterable<string>;

/** A real line inflates to about 10 KiB. */
const MOST_INFLATED_BYTES = 1024 * 1024;
const LONGEST_LINE = 4 * 1024 * 1024;

const CLOCK = /^\ufeff?(\d\d):(\d\d):(\d\d\.\d{3})/;

/** Builds up what a topic tells, a message at a time: from the archive's file, or as a session runs. */
export interface TopicReader<Value> {
  take: (message: JsonObject, atMs: number) => void;
  result: () => Value;
  /** Spares the parsing of lines that it would make nothing of. */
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

/** The message of a line; null if there is none to be had. */
export function decodeLine(line: string): { atMs: number; message: JsonObject } | null {
  const clock = CLOCK.exec(line);
  if (!clock) return null;
  const json = line.slice(clock[0].length);
  const message = json.startsWith('"') ? inflated(json) : parseJson(json);
  return (
    message && {
      atMs: Math.round((Number(clock[1]) * 3600 + Number(clock[2]) * 60 + Number(clock[3])) * 1000),
      message,
    }
  );
}

/** Holds only a piece of the stream at a time. */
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
