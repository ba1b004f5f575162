import { createHash } from 'node:crypto';
import type { Fact } from '../../schema/fact.ts';
import type { Row } from '../../schema/table.ts';
import type { Session } from '../dimensions/session.ts';
import type { Origin } from '../read/issues.ts';

/** What one fact table is to hold of one session: the unit that a load replaces. */
export interface FactBatch {
  fact: Fact;
  session: Session;
  rows: Row[];
  /** The rows of input that it was made from. */
  origins: readonly Origin[];
  /** Whether some of its rows come from what was stored, and so from other files too. */
  isMerged?: boolean;
  /** Set if the stored rows were read and differ, whatever their logged hash says. */
  isChanged?: boolean;
  /** What the stored rows know and these do not, in words, such as "tyres". */
  lacks?: readonly string[];
}

/** What a load does to a session's rows. */
export type LoadOutcome = 'added' | 'replaced' | 'unchanged';

export function batchId(factTable: string, sessionKey: number): string {
  return `${factTable} ${sessionKey}`;
}

/**
 * Tells whether a session has changed. Warehouses keep these hashes, so the way of hashing must stay:
 * another would mark every session as replaced, and so drop its traces. The order of a row's keys counts.
 */
export function contentHash(rows: readonly Row[]): string {
  const numbers: number[] = [];
  const texts: string[] = [];
  for (const row of rows) {
    for (const name in row) {
      const value = row[name];
      // A text is stood for by its place among the texts.
      if (typeof value === 'string') numbers.push(texts.push(value));
      else numbers.push(value === null ? -Infinity : Number(value));
    }
  }
  const hash = createHash('sha256').update(new Float64Array(numbers));
  return hash.update(texts.join('\0')).digest('hex');
}
