// Cuts a file into blocks of whole lines, so that a large one is never in memory at once.
import { decodeBytes } from './decode.ts';
import { LIMITS } from './limits.ts';

const LF = 10;
const CR = 13;

/** Python's csv module writes CRCRLF on Windows. */
const LINE_END = /\r\n|\n|\r\r\n|\r/;

/** Old DOS programs end a file with this byte. */
const CTRL_Z = 26;

/** The last block has at least this much, so that a last line can be compared with those above it. */
const LAST_BLOCK_BYTES = 64 * 1024;

/** The most bytes that a character takes in UTF-8. */
const BYTES_PER_CHARACTER = 4;

export const endsInLineEnd = (text: string): boolean => text.endsWith('\n') || text.endsWith('\r');

export function linesOf(block: string): string[] {
  const lines = block.split(block.includes('\r') ? LINE_END : '\n');
  return lines.at(-1) ? lines : lines.slice(0, -1);
}

/** Where to end a block: after the last line that ends before `limit`. 0 means to wait for more bytes. */
function blockEnd(bytes: Buffer, limit: number, longestBytes: number): number {
  const lineEnd = Math.max(bytes.lastIndexOf(LF, limit), bytes.lastIndexOf(CR, limit));
  if (lineEnd >= 0)
    return (
      lineEnd + (LINE_END.exec(bytes.toString('latin1', lineEnd, lineEnd + 3))?.[0].length ?? 1)
    );
  if (limit <= longestBytes) return 0;
  // An overlong line is cut, but not within a character, whose later bytes begin with the bits 10.
  let end = limit;
  while (end > limit - 3 && bytes[end]! >> 6 === 0b10) end--;
  return end;
}

/**
 * The text in blocks of whole lines. A line of more than `longestChars` may come in pieces, which
 * are each longer than that.
 */
export async function* lineBlocks(
  chunks: AsyncIterable<Buffer>,
  longestChars: number = LIMITS.rowChars,
): AsyncGenerator<string, void> {
  let waiting = Buffer.alloc(0);
  for await (const chunk of chunks) {
    waiting = Buffer.concat([waiting, chunk]);
    if (waiting.length < 2 * LAST_BLOCK_BYTES) continue;
    const limit = waiting.length - LAST_BLOCK_BYTES;
    const end = blockEnd(waiting, limit, BYTES_PER_CHARACTER * longestChars);
    if (end > 0) yield decodeBytes(waiting.subarray(0, end));
    waiting = waiting.subarray(end);
  }
  if (waiting.at(-1) === CTRL_Z) waiting = waiting.subarray(0, -1);
  if (waiting.length > 0) yield decodeBytes(waiting);
}
