// An in-memory DuckDB that can look into one state of the warehouse.
import type { DuckDBInstance } from '@duckdb/node-api';
import { batches } from '../common/collections.ts';
import { createBareTableSql, quoteText } from '../schema/ddl.ts';
import type { Table } from '../schema/table.ts';
import { factTracePoint } from '../schema/tables/trace-facts.ts';
import { openInstance } from './duckdb/driver.ts';
import { withConnection } from './duckdb/duckdb-connection.ts';
import { DuckdbWarehouse } from './duckdb/duckdb-warehouse.ts';
import { readVersion } from './state.ts';
import { placeholders, readTable } from './tables.ts';
import type { Reader, Warehouse, Writer } from './warehouse.ts';

/** Facts cross from MySQL a few sessions at a time, to keep the memory flat. */
const SESSIONS_AT_A_TIME = 20;

/** The part of a table that will do: some sessions of a fact, or the rows of another that meet a condition. */
export interface TablePart {
  sessionKeys?: readonly number[];
  whereSql?: string;
}

/** Makes a table visible under its own name: at least that part of it, or else all. Once for each table. */
export type Bring = (table: Table, part?: TablePart) => Promise<void>;

async function copyTable(
  from: Reader,
  to: Writer,
  table: Table,
  { sessionKeys, whereSql = 'TRUE' }: TablePart = {},
): Promise<void> {
  await to.query(createBareTableSql(table));
  if (!table.columns.session_key?.references)
    return to.insert(table, await readTable(from, table, `WHERE ${whereSql}`));
  sessionKeys ??= (await from.query(`SELECT DISTINCT session_key FROM ${table.name}`)).map((row) =>
    Number(row.session_key),
  );
  for (const keys of batches(sessionKeys, table === factTracePoint ? 1 : SESSIONS_AT_A_TIME))
    await to.insert(
      table,
      await readTable(from, table, `WHERE session_key IN (${placeholders(keys)})`, keys),
    );
}

/** With `isSealed`, it can reach no network, and no file but the warehouse's. */
export async function openMemory(warehouse: Warehouse, isSealed: boolean): Promise<DuckDBInstance> {
  const instance = await openInstance(':memory:', { temp_directory: '' });
  const paths =
    warehouse instanceof DuckdbWarehouse
      ? ['', '.wal', '.wal.checkpoint', '.wal.recovery'].map((suffix) =>
          quoteText(warehouse.file + suffix),
        )
      : [];
  if (isSealed)
    await withConnection(instance, (db) =>
      db.query(
        `SET allowed_paths = [${paths.join(', ')}]; SET enable_external_access = false; SET allowed_configs = ['threads']; SET lock_configuration = true`,
      ),
    );
  return instance;
}

/** DuckDB gives each thread whole groups of this many rows. */
const ROW_GROUP_ROWS = 122_880;

/** Where there is no work to share, a second thread only adds the time that it takes to wake. */
export async function fitThreads(db: Reader): Promise<void> {
  const [large] = await db.query(
    `SELECT 1 FROM duckdb_tables() WHERE database_name = 'memory' AND estimated_size > ${ROW_GROUP_ROWS}`,
  );
  await db.query(large ? 'RESET threads' : 'SET threads = 1');
}

/** `work` sees the tables that it brings under their own names, and keeps what it wants of them in `memory.…`. */
export function lookInto<Result>(
  memory: DuckDBInstance,
  warehouse: Warehouse,
  work: (db: Writer, bring: Bring, source: Reader) => Promise<Result>,
): Promise<Result> {
  const isFile = warehouse instanceof DuckdbWarehouse;
  async function look(db: Writer, source: Reader): Promise<Result> {
    await readVersion(source, warehouse.label);
    const brought = new Set<Table>();
    const bring: Bring = async (table, part) => {
      if (!isFile && !brought.has(table)) await copyTable(source, db, table, part);
      brought.add(table);
    };
    return work(db, bring, source);
  }
  return withConnection(memory, async (db) => {
    try {
      await db.query(
        `ATTACH ${isFile ? `${quoteText(warehouse.file)} AS source (TYPE duckdb, READ_ONLY)` : "':memory:' AS source"}; USE source`,
      );
      return await (isFile ? look(db, db) : warehouse.read((source) => look(db, source)));
    } catch (error) {
      await db.query('ROLLBACK').catch(() => {});
      throw (isFile && warehouse.damageIn(error)) || error;
    } finally {
      await db.query('USE memory; DETACH DATABASE IF EXISTS source');
    }
  });
}
