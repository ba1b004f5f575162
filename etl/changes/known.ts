// What the warehouse remembers of its input.
import { createHash } from 'node:crypto';
import { indexBy } from '../../common/collections.ts';
import { LOADED_FACTS } from '../../schema/lifetimes.ts';
import type { RowOf } from '../../schema/table.ts';
import { loadInput } from '../../schema/tables/load-log.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { batchId } from '../facts/batch.ts';

export type InputRecord = RowOf<typeof loadInput>;

/** The records of the files that earlier loads saw, by path. */
export type KnownFiles = ReadonlyMap<string, InputRecord>;

/**
 * The hashes of what is stored. A load of other files or a removal changes them, and a file whose
 * sessions have changed in that way must be read again.
 */
export interface StoredFacts {
  /** The hash of each timed fact in each session, by `batchId`. */
  timed: ReadonlyMap<string, string>;
  /** One hash for all official facts, as records run across sessions. */
  official: string;
  officialSessions: readonly number[];
}

export const NOTHING_STORED: StoredFacts = { timed: new Map(), official: '', officialSessions: [] };

export function digest(...parts: unknown[]): string {
  return createHash('sha1').update(JSON.stringify(parts)).digest('hex');
}

export async function readKnownFiles(db: Reader): Promise<KnownFiles> {
  return indexBy(await readTable(db, loadInput), ({ path }) => path);
}

export async function readStoredFacts(db: Reader): Promise<StoredFacts> {
  const rows = await db.query<{
    fact_table: string;
    session_key: number;
    content_hash: string;
    round: number | null;
  }>(
    `SELECT l.fact_table, l.session_key, l.content_hash, s.round FROM load_session l
     JOIN dim_session s ON s.session_key = l.session_key ORDER BY l.session_key, l.fact_table`,
  );
  const families = new Map(LOADED_FACTS.map(({ name, family }) => [name, family]));
  const timed = rows.filter((row) => families.get(row.fact_table) === 'timed');
  const official = rows.filter((row) => families.get(row.fact_table) === 'official');
  return {
    timed: new Map(
      timed.map((row) => [batchId(row.fact_table, row.session_key), row.content_hash]),
    ),
    official: digest(official.map(({ content_hash, round }) => `${content_hash} ${round}`)),
    officialSessions: official.map(({ session_key }) => session_key),
  };
}
