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

/** The message of a line; null if there is none to be had. Topics named `.z` are compressed. */
export function decodeLine(line: string): { atMs: number; message: JsonObject } | null {
  const clock = CLOCK.exec(line);
  if (!clock) return null;
  let json = line.slice(clock[0].length);
  if (json.startsWith('"')) {
    try {
      json = inflateRawSync(Buffer.from(json, 'base64'), {
        maxOutputLength: MOST_INFLATED_BYTES,
      }).toString();
    } catch {
      return null;
    }
  }
  const message = parseJson(json);
  return (
    message && {
      atMs: Math.round((Number(clock[1]) * 3600 + Number(clock[2]) * 60 + Number(clock[3])) * 1000),
      message,
    }
  );
}

/** Calls `handle` with each message, holding only a piece of the stream at a time. */
export async function eachMessage(
  stream: Stream,
  handle: (message: JsonObject, atMs: number) => void,
  isWanted: (line: string) => boolean = () => true,
): Promise<void> {
  const take = (line: string): void => {
    const decoded = isWanted(line) ? decodeLine(line) : null;
    if (decoded) handle(decoded.message, decoded.atMs);
  };
  let rest = '';
  for await (const piece of stream) {
    const lines = (rest + piece).split('\n');
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE) rest = '';
    lines.forEach(take);
  }
  take(rest);
}

/** The values that `pick` finds in a topic, each with the time at which it arrived. */
export async function changesIn<Value>(
  stream: Stream,
  pick: (message: JsonObject) => Value | null,
): Promise<Change<Value>[]> {
  const changes: Change<Value>[] = [];
  await eachMessage(stream, (message, atMs) => {
    const value = pick(message);
    if (value !== null) changes.push({ atMs, value });
  });
  return changes;
}
