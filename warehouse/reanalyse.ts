// Brings stored sessions up to this release's analysis, from their own rows.
import { ANALYSES } from '../analysis/analyse.ts';
import { LOOKED_UP, lookupsIn } from '../analysis/rows/lookups.ts';
import type { Row, Table } from '../schema/table.ts';
import { ANALYSIS_VERSION, loadSession } from '../schema/tables/load-log.ts';
import { analyseStored } from './replace-facts.ts';
import { readTable } from './tables.ts';
import { upgradeRecords } from './upgrade-records.ts';
import { withdrawFrozenTraces } from './upgrade-traces.ts';
import type { Writer } from './warehouse.ts';

export async function reanalyse(db: Writer): Promise<void> {
  await upgradeRecords(db);
  await withdrawFrozenTraces(db);
  const dimensions = new Map<Table, Row[]>();
  for (const table of LOOKED_UP) dimensions.set(table, await readTable(db, table));
  const lookupsOf = lookupsIn(dimensions);
  const outdated = (await readTable(db, loadSession)).filter(
    ({ analysis_version }) => (analysis_version ?? 0) < ANALYSIS_VERSION,
  );

  const sessionKeys = outdated.map(({ session_key }) => session_key);
  for (const analysis of ANALYSES) await analyseStored(db, analysis, sessionKeys, lookupsOf);
  await db.query(
    `UPDATE load_session SET analysis_version = ${ANALYSIS_VERSION} WHERE COALESCE(analysis_version, 0) < ${ANALYSIS_VERSION}`,
  );
}
