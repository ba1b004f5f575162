import { randomUUID } from 'node:crypto';
import { codeOf, messageOf } from '../common/errors.ts';
import { isoDateTime } from '../common/time.ts';
import { SCHEMA_VERSION } from '../schema/migrations.ts';
import type { RowOf } from '../schema/table.ts';
import { ANALYSIS_VERSION, loadLog } from '../schema/tables/load-log.ts';
import { refuseOthersTables } from './ownership.ts';
import { readTable } from './tables.ts';
import { NoWarehouseError, WarehouseError, type Reader, type Warehouse } from './warehouse.ts';

export type LoadRecord = RowOf<typeof loadLog>;

/** The record of the load that follows `last`. */
export function newLoadRecord(
  last: LoadRecord | undefined,
  facts: Omit<LoadRecord, 'load_id' | 'revision' | 'loaded_utc'>,
): LoadRecord {
  return {
    load_id: (last?.load_id ?? 0) + 1,
    revision: randomUUID(),
    loaded_utc: isoDateTime(Date.now()),
    ...facts,
  };
}

/** Whether nothing has ever been loaded: `f1dw live` makes a warehouse before it has a lap for it. */
export function isBlank({ load_id, sessions }: LoadRecord): boolean {
  return load_id === 1 && sessions === 0;
}

/** Made-up data may go only where there is no real data. */
export function takesDemo(last: LoadRecord): boolean {
  return last.is_demo || isBlank(last);
}

/** Whether the warehouse holds nothing, or only the race of `f1dw live --demo`. */
export async function isUnbuilt(warehouse: Warehouse, last: LoadRecord): Promise<boolean> {
  if (!last.is_demo) return isBlank(last);
  const others = await warehouse.read((db) =>
    db.query(`SELECT 1 AS one FROM dim_session WHERE COALESCE(source, '') <> 'live' LIMIT 1`),
  );
  return others.length === 0;
}

/** The stored schema version, 0 in an empty database. Refuses one from a later release. */
export async function readVersion(db: Reader, label: string): Promise<number> {
  let version: number;
  try {
    const [row] = await db.query<{ version: number | null }>(
      'SELECT MAX(version) AS version FROM schema_version',
    );
    version = row?.version ?? 0;
  } catch (error) {
    if (codeOf(error) === 'ER_NO_SUCH_TABLE' || messageOf(error).includes('Catalog Error'))
      return 0;
    throw error;
  }
  if (version > SCHEMA_VERSION) {
    throw new WarehouseError(
      `${label} has schema version ${version}, which is newer than this release of f1-warehouse knows (${SCHEMA_VERSION}). Upgrade f1-warehouse.`,
    );
  }
  return version;
}

export async function readLastLoad(db: Reader): Promise<LoadRecord | undefined> {
  return (await readTable(db, loadLog, 'ORDER BY load_id DESC LIMIT 1'))[0];
}

/**
 * The schema version cannot tell this, as MySQL commits a migration before the sessions are
 * analysed.
 */
async function isAnalysed(db: Reader): Promise<boolean> {
  const outdated = await db.query(
    `SELECT 1 AS one FROM load_session WHERE COALESCE(analysis_version, 0) < ${ANALYSIS_VERSION} LIMIT 1`,
  );
  return outdated.length === 0;
}

/** The load that left the warehouse as it is, if there is one. Upgrades an older schema first. */
export async function findLastLoad(warehouse: Warehouse): Promise<LoadRecord | undefined> {
  let version = 0;
  let isCurrent = false;
  let last: LoadRecord | undefined;
  try {
    await warehouse.read(async (db) => {
      try {
        version = await readVersion(db, warehouse.label);
        if (version > 0) last = await readLastLoad(db);
        isCurrent = version === SCHEMA_VERSION && (await isAnalysed(db));
      } catch (error) {
        // Another program's schema_version would pass for a broken warehouse, or a newer one.
        await refuseOthersTables(db, warehouse.label);
        throw error;
      }
    });
  } catch (error) {
    if (!(error instanceof NoWarehouseError)) throw error;
  }
  if (last && !isCurrent) {
    const { reanalyse } = await import('./reanalyse.ts');
    await warehouse.write(reanalyse).catch((error: unknown) => {
      throw new WarehouseError(
        `${warehouse.label} has schema version ${version} and must be upgraded. Run "f1dw check" on it once with the right to write. ${messageOf(error)}`,
      );
    });
  }
  return last;
}

export async function requireLastLoad(warehouse: Warehouse): Promise<LoadRecord> {
  const last = await findLastLoad(warehouse);
  if (!last) throw new NoWarehouseError(warehouse.label);
  return last;
}
