// Brings stored sessions up to this release's analysis, from their own rows.
import { ANALYSES } from '../analysis/analyse.ts';
import { conditionsOf, type LapCounts } from '../analysis/race/conditions.ts';
import { LOOKED_UP, lookupsIn } from '../analysis/rows/lookups.ts';
import { groupBy } from '../common/collections.ts';
import type { Row, Table } from '../schema/table.ts';
import { ANALYSIS_VERSION, loadSession } from '../schema/tables/load-log.ts';
import { dimSession } from '../schema/tables/shared-dimensions.ts';
import { analyseStored } from './replace-facts.ts';
import { readTable } from './tables.ts';
import { upgradeRecords } from './upgrade-records.ts';
import { withdrawFrozenTraces } from './upgrade-traces.ts';
import type { Writer } from './warehouse.ts';

async function writeConditions(db: Writer): Promise<void> {
  const sessions = await db.query<{ [Name in keyof LapCounts | 'session_key']: number }>(
    `SELECT session_key, COUNT(CASE WHEN t.type = 'slick' THEN 1 END) AS onSlicks, COUNT(CASE WHEN t.type = 'wet' THEN 1 END) AS onWets,
       COUNT(CASE WHEN w.name = 'Dry' THEN 1 END) AS withoutRain, COUNT(CASE WHEN w.name = 'Rain' THEN 1 END) AS inRain
     FROM fact_lap JOIN dim_tyre t USING (tyre_key) JOIN dim_weather w USING (weather_key) GROUP BY session_key`,
  );
  for (const [conditions, own] of groupBy(sessions, conditionsOf))
    await db.update(dimSession, { conditions }, { session_key: own.map((one) => one.session_key) });
}

export async function reanalyse(db: Writer): Promise<void> {
  await writeConditions(db);
  await upgradeRecords(db);
  await withdrawFrozenTraces(db);
  const dimensions = new Map<Table, Row[]>();
  for (const table of LOOKED_UP) dimensions.set(table, await readTable(db, table));
  const lookupsOf = lookupsIn(dimensions);
  const outdated = (await readTable(db, loadSession)).filter(
    ({ analysis_version }) => (analysis_version ?? 0) < ANALYSIS_VERSION,
  );

  const sessionKeys = outdated.map(({ session_key }) => session_key);
  // Every other analysis follows from these, or from facts that no earlier release had.
  const completed = ANALYSES.flatMap(({ completes }) => completes ?? []);
  await analyseStored(db, completed, sessionKeys, lookupsOf);
  await db.query(
    `UPDATE load_session SET analysis_version = ${ANALYSIS_VERSION} WHERE COALESCE(analysis_version, 0) < ${ANALYSIS_VERSION}`,
  );
}
