// Brings stored sessions up to this release's analysis, from their own rows.
import { analyse, ANALYSED_FACTS, type Derived } from '../analysis/analyse.ts';
import { LOOKED_UP, lookupsIn } from '../analysis/rows/lookups.ts';
import { batches, groupBy } from '../common/collections.ts';
import { withDerived } from '../schema/star.ts';
import type { Row, Table } from '../schema/table.ts';
import { ANALYSIS_VERSION, loadSession } from '../schema/tables/load-log.ts';
import { placeholders, readTable } from './tables.ts';
import { upgradeRecords } from './upgrade-records.ts';
import type { Writer } from './warehouse.ts';

/** Keeps the memory flat. */
const SESSIONS_AT_A_TIME = 40;

export async function insertDerived(db: Writer, derived: Derived): Promise<void> {
  for (const [table, ofTable] of groupBy(derived, ([fact]) => fact))
    await db.insert(
      table,
      ofTable.flatMap(([, rows]) => rows),
    );
}

export async function reanalyse(db: Writer): Promise<void> {
  await upgradeRecords(db);
  const dimensions = new Map<Table, Row[]>();
  for (const table of LOOKED_UP) dimensions.set(table, await readTable(db, table));
  const lookupsOf = lookupsIn(dimensions);
  const outdated = (await readTable(db, loadSession)).filter(
    ({ analysis_version }) => (analysis_version ?? 0) < ANALYSIS_VERSION,
  );

  for (const fact of ANALYSED_FACTS) {
    const sessionKeys = outdated
      .filter(({ fact_table }) => fact_table === fact.name)
      .map(({ session_key }) => session_key);
    for (const keys of batches(sessionKeys, SESSIONS_AT_A_TIME)) {
      const rows: Row[] = await readTable(
        db,
        fact,
        `WHERE session_key IN (${placeholders(keys)})`,
        keys,
      );
      const derived = [...groupBy(rows, (row) => Number(row.session_key))].flatMap(
        ([key, ofSession]) => analyse(fact, ofSession, lookupsOf(key)),
      );
      for (const table of withDerived(fact)) await db.delete(table, { session_key: keys });
      await db.insert(fact, rows);
      await insertDerived(db, derived);
    }
  }
  await db.query(
    `UPDATE load_session SET analysis_version = ${ANALYSIS_VERSION} WHERE COALESCE(analysis_version, 0) < ${ANALYSIS_VERSION}`,
  );
}
