// Where lines end: at LF, CRLF, CR, or the CRCRLF that Python's csv module writes on Windows.
import { decodeBytes } from './decode.ts';
import { LIMITS } from './limits.ts';

export const LF = 10;
export const CR = 13;

/** Old DOS programs end a file with it. */
const CTRL_Z = 26;

/** The last block has at least this much, so that a last line can be compared with those above it. */
const HELD_BYTES = 64 * 1024;

export const isLineEnd = (byte: number | undefined): boolean => byte === LF || byte === CR;

/** Where the text of the line that goes on at `from` ends. */
export function endOfLine(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && !isLineEnd(bytes[at])) at++;
  return at;
}

/** Where the line after the one that ends at `end` begins. */
export function afterLine(bytes: Buffer, end: number): number {
  if (bytes[end] !== CR) return end + 1;
  if (bytes[end + 1] === LF) return end + 2;
  return bytes[end + 1] === CR && bytes[end + 2] === LF ? end + 3 : end + 1;
}

export function linesOf(block: Buffer): string[] {
  const text = decodeBytes(block);
  const lines = text.split(text.includes('\r') ? /\r\n|\n|\r\r\n|\r/ : '\n');
  return lines.at(-1) ? lines : lines.slice(0, -1);
}

/** After the last line that ends before `limit` or, if none does and it is too long to wait for, within it. */
function cutBefore(bytes: Buffer, limit: number, longestBytes: number): number {
  let end = Math.max(bytes.lastIndexOf(LF, limit), bytes.lastIndexOf(CR, limit));
  if (end >= 0) return afterLine(bytes, end);
  if (limit <= longestBytes) return 0;
  // Not within a character, whose later bytes in UTF-8 begin with the bits 10.
  for (end = limit; end > limit - 3 && bytes[end]! >> 6 === 2;) end--;
  return end;
}

/**
 * The bytes in blocks of whole lines, each of which may overwrite the last. A line of more than
 * `longestChars` may come in pieces, which are each longer than that.
 */
export async function* lineBlocks(
  chunks: AsyncIterable<Buffer>,
  longestChars: number = LIMITS.rowChars,
): AsyncGenerator<Buffer, void> {
  // One buffer for all: fresh memory costs more than copying does.
  let buffer = Buffer.alloc(0);
  let length = 0;
  for await (const chunk of chunks) {
    const neededBytes = length + chunk.length;
    if (neededBytes > buffer.length) buffer = Buffer.concat([buffer], Math.ceil(neededBytes * 1.5));
    length += chunk.copy(buffer, length);
    if (length < 2 * HELD_BYTES) continue;
    const end = cutBefore(buffer, length - HELD_BYTES, 4 * longestChars);
    if (end === 0) continue;
    yield buffer.subarray(0, end);
    length = buffer.copy(buffer, 0, end, length);
  }
  if (buffer[length - 1] === CTRL_Z) length--;
  if (length > 0) yield buffer.subarray(0, length);
}
