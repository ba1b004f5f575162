// Brings stored sessions up to this release's analysis, from their own rows.
import { ANALYSES, inputsOf } from '../analysis/analyse.ts';
import { LOOKED_UP, lookupsIn } from '../analysis/rows/lookups.ts';
import { batches, unique } from '../common/collections.ts';
import type { Row, Table } from '../schema/table.ts';
import { ANALYSIS_VERSION, loadSession } from '../schema/tables/load-log.ts';
import { replaceFacts, SessionRows } from './replace-facts.ts';
import { readTable } from './tables.ts';
import { upgradeRecords } from './upgrade-records.ts';
import type { Writer } from './warehouse.ts';

/** Sessions are analysed in batches, to limit memory use. */
const SESSIONS_AT_A_TIME = 40;

export async function reanalyse(db: Writer): Promise<void> {
  await upgradeRecords(db);
  const dimensions = new Map<Table, Row[]>();
  for (const table of LOOKED_UP) dimensions.set(table, await readTable(db, table));
  const lookupsOf = lookupsIn(dimensions);
  const outdated = (await readTable(db, loadSession)).filter(
    ({ analysis_version }) => (analysis_version ?? 0) < ANALYSIS_VERSION,
  );

  const inputs = unique(ANALYSES.flatMap(inputsOf));
  const analysed = outdated.filter(({ fact_table }) =>
    inputs.some(({ name }) => name === fact_table),
  );
  const sessionKeys = unique(analysed.map(({ session_key }) => session_key));
  for (const keys of batches(sessionKeys, SESSIONS_AT_A_TIME)) {
    const stored = new SessionRows();
    for (const fact of inputs) await stored.read(db, fact, keys);
    await replaceFacts(db, stored, lookupsOf);
  }
  await db.query(
    `UPDATE load_session SET analysis_version = ${ANALYSIS_VERSION} WHERE COALESCE(analysis_version, 0) < ${ANALYSIS_VERSION}`,
  );
}
