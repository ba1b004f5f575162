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
  /** Other rows of input, which gave it its session. An edit of their files bears on it too. */
  placedBy?: readonly Origin[];
  /** Whether some of its rows come from what was stored, and so from other files too. */
  isMerged?: boolean;
  /** Set if the stored rows were read: whether they differ. That goes before their logged hash, which an upgrade can outdate. */
  isChanged?: boolean;
  /** The hash that release 1.1.0 gave these rows, if they have a column more now. They keep what is tied to them. */
  releasedHash?: string;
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
export function contentHash(fact: Fact, rows: readonly Row[]): string {
  const numbers = new Float64Array(rows.length * Object.keys(fact.columns).length);
  const texts: string[] = [];
  let count = 0;
  for (const row of rows) {
    for (const name in row) {
      const value = row[name];
      if (typeof value === 'number') numbers[count++] = value;
      // A text is stood for by its place among the texts.
      else if (typeof value === 'string') numbers[count++] = texts.push(value);
      else numbers[count++] = value === null ? -Infinity : value ? 1 : 0;
    }
  }
  return createHash('sha256')
    .update(numbers.subarray(0, count))
    .update(texts.join('\0'))
    .digest('hex');
}
