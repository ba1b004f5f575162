import { createHash } from 'node:crypto';
import type { Row, Table } from '../../schema/table.ts';
import type { Session } from '../dimensions/session.ts';
import type { Origin } from '../read/issues.ts';

/** What one fact table is to hold of one session: the unit that a load replaces. */
export interface FactBatch {
  table: Table;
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

function encode(row: Row, numbers: Float64Array, at: number, texts: string[]): void {
  for (const name in row) {
    const value = row[name];
    if (typeof value === 'number') numbers[at++] = value;
    else if (typeof value === 'string') numbers[at++] = texts.push(value);
    else numbers[at++] = value === null ? -Infinity : value ? 1 : 0;
  }
}

export function contentHash(table: Table, rows: readonly Row[]): string {
  const width = Object.keys(table.columns).length;
  const [numbers, texts] = [new Float64Array(rows.length * width), [] as string[]];
  rows.forEach((row, index) => encode(row, numbers, index * width, texts));
  return createHash('sha256').update(numbers).update(texts.join('\0')).digest('hex');
}
