// What the warehouse remembers of its input.
import { createHash } from 'node:crypto';
import { indexBy } from '../../common/collections.ts';
import type { RowOf, Table } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { loadInput } from '../../schema/tables/load-log.ts';
import { factTrace } from '../../schema/tables/trace-facts.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Reader } from '../../warehouse/warehouse.ts';

export type InputRecord = RowOf<typeof loadInput>;

/** Its records, by path. */
export type KnownFiles = ReadonlyMap<string, InputRecord>;

/** What is stored, in hashes. Any other load or a removal changes these, and so voids the records. */
export interface StoredFacts {
  laps: ReadonlyMap<number, string>;
  traces: ReadonlyMap<number, string>;
  history: string;
  historySessions: readonly number[];
}

export const NOTHING_STORED: StoredFacts = {
  laps: new Map(),
  traces: new Map(),
  history: '',
  historySessions: [],
};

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
  const history = rows.filter(
    ({ fact_table }) => ![factLap.name, factTrace.name].includes(fact_table),
  );
  const hashesOf = ({ name }: Table): Map<number, string> =>
    new Map(
      rows
        .filter(({ fact_table }) => fact_table === name)
        .map((row) => [row.session_key, row.content_hash]),
    );
  return {
    laps: hashesOf(factLap),
    traces: hashesOf(factTrace),
    history: digest(history.map(({ content_hash, round }) => `${content_hash} ${round}`)),
    historySessions: history.map(({ session_key }) => session_key),
  };
}
