// Cuts JSON into its outermost objects, so that each can be measured before it is parsed.
import { thousands } from '../../common/text.ts';
import { checkRoom, LIMITS, refuse } from './limits.ts';

export interface JsonValue {
  value: unknown;
  chars: number;
}

const DAMAGED = 'the JSON is damaged or cut off. Save or download the file again.';
/** Keys and indents make a record far longer than its row, whose own limit is applied later. */
const LONGEST_RECORD_CHARS = 16 * LIMITS.rowChars;
/** What a parsed value takes at most, beside its text. */
const BYTES_PER_VALUE = 100;
const TOKENS = /["\\[\]{},\n]/g;

function parsed(path: string, line: number, text: string): unknown {
  // Python writes NaN and Infinity, though JSON has no such words.
  const proper = /NaN|Infinity/.test(text)
    ? text.replace(/([:,[]\s*)(?:NaN|-?Infinity)(?=\s*[,}\]])/g, '$1null')
    : text;
  try {
    return JSON.parse(proper);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? 0);
    refuse(path, line + proper.slice(0, position).split('\n').length - 1, DAMAGED);
  }
}

/** Follows the brackets from block to block. */
class Scanner {
  /** 1 within an outer array, and 0 where objects stand side by side. */
  private base: number | undefined;
  private depth = 0;
  private line = 1;
  private count = 0;
  private values = 0;
  private isInText = false;
  private escapedAt = -1;
  private open: { text: string; line: number } | null = null;
  private readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  /** The values that end within a block. */
  add(block: string): JsonValue[] {
    const values: JsonValue[] = [];
    let from = 0;
    for (const { 0: token, index } of block.matchAll(TOKENS)) {
      if (token === '\n') this.line++;
      if (index === this.escapedAt) continue;
      if (token === '"') this.isInText = !this.isInText;
      else if (token === '\\') this.escapedAt = index + 1;
      else if (this.isInText || token === '\n') continue;
      else if (token === ',') this.values++;
      else if (token === '{' || token === '[') from = this.enter(token) ? index : from;
      else if (--this.depth === this.base) values.push(this.close(block.slice(from, index + 1)));
    }
    this.escapedAt = this.escapedAt === block.length ? 0 : -1;
    if (this.open) this.extend(block.slice(from));
    return values;
  }

  finish(): void {
    if (this.depth !== 0 || this.isInText) refuse(this.path, this.open?.line ?? this.line, DAMAGED);
  }

  /** Returns whether a value of its own begins here. */
  private enter(bracket: string): boolean {
    this.base ??= bracket === '[' ? 1 : 0;
    if (++this.depth > LIMITS.nesting)
      refuse(
        this.path,
        this.line,
        `it is nested deeper than the limit of ${LIMITS.nesting} levels. Save it as a flat table.`,
      );
    if (this.depth !== this.base + 1) return false;
    this.open = { text: '', line: this.line };
    return true;
  }

  private extend(text: string): void {
    if (!this.open) return;
    const { length } = (this.open.text += text);
    // A first object may be a whole table. Any other is a record.
    if (this.base === 0 && this.count === 0) {
      if (length > LONGEST_RECORD_CHARS)
        checkRoom(this.path, 2 * length + BYTES_PER_VALUE * this.values);
    } else if (length > LONGEST_RECORD_CHARS)
      refuse(
        this.path,
        this.count + 1,
        `the record is longer than the limit of ${thousands(LIMITS.rowChars)} characters. Remove its long values.`,
      );
  }

  private close(rest: string): JsonValue {
    this.extend(rest);
    const { text = '', line = 0 } = this.open ?? {};
    this.open = null;
    this.count++;
    return { value: parsed(this.path, line, text), chars: text.length };
  }
}

/** The members of the outer array or, without one, the objects that stand side by side; some at a time. */
export async function* jsonValues(
  path: string,
  blocks: AsyncIterable<string>,
): AsyncGenerator<JsonValue[]> {
  const scanner = new Scanner(path);
  let chars = 0;
  for await (const block of blocks) {
    if ((chars += block.length) > LIMITS.jsonChars)
      refuse(
        path,
        null,
        `it is beyond the limit of ${thousands(LIMITS.jsonChars)} characters of JSON. Split it, or save it as CSV.`,
      );
    yield scanner.add(block);
  }
  scanner.finish();
}
