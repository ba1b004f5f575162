import { createHash } from 'node:crypto';
import type { Fact } from '../../schema/fact.ts';
import type { Row } from '../../schema/table.ts';
import type { Session } from '../dimensions/session.ts';
import type { Origin } from '../read/issues.ts';

/** What one fact table is to hold of one session: the unit that a load replaces. */
export interface FactBatch {
  table: Fact;
  session: Session;
  /** The rows of input that it was made from. */
  origins: readonly Origin[];
  rowCount: number;
  /** Whether some of it is from what was stored, and so from other files too. */
  isMerged?: boolean;
  /** Set if the stored rows have been read, and are others, whatever their logged hash says. */
  isChanged?: boolean;
  /** If set, what takes the place of its rows in load_overruled. */
  overruled?: Row[];
  /** Made when asked for, so that only one session's facts are in memory at a time. */
  rows(): Row[];
}

export function batchId(factTable: string, sessionKey: number): string {
  return `${factTable} ${sessionKey}`;
}

/** Rows are hashed through this, a few at a time: fresh memory costs more than the hashing does. */
const NUMBERS = new Float64Array(8192);

function encode(row: Row, at: number, texts: string[]): number {
  for (const name in row) {
    const value = row[name];
    if (typeof value === 'number') NUMBERS[at++] = value;
    else if (typeof value === 'string') NUMBERS[at++] = texts.push(value);
    else NUMBERS[at++] = value === null ? -Infinity : value ? 1 : 0;
  }
  return at;
}

export function contentHash(rows: readonly Row[]): string {
  const hash = createHash('sha256');
  const texts: string[] = [];
  let at = 0;
  for (const row of rows) {
    at = encode(row, at, texts);
    if (at < NUMBERS.length / 2) continue;
    hash.update(NUMBERS.subarray(0, at));
    at = 0;
  }
  return hash.update(NUMBERS.subarray(0, at)).update(texts.join('\0')).digest('hex');
}
