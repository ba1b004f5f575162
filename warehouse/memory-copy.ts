// An in-memory DuckDB that reads from one consistent state of the warehouse.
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

/** Facts are copied from MySQL this many sessions at a time, to limit memory use. */
const SESSIONS_AT_A_TIME = 20;

/**
 * The part of a table that is needed: some sessions of a fact, or another table's rows that meet a
 * condition.
 */
export interface TablePart {
  sessionKeys?: readonly number[];
  whereSql?: string;
}

/**
 * Makes a table, or at least `part` of it, visible under its own name. Only the first call for a
 * table has any effect.
 */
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

/**
 * Uses one thread unless a table has several row groups, as waking an idle thread only costs time.
 */
export async function fitThreads(db: Reader): Promise<void> {
  const [large] = await db.query(
    `SELECT 1 FROM duckdb_tables() WHERE database_name = 'memory' AND estimated_size > ${ROW_GROUP_ROWS}`,
  );
  await db.query(large ? 'RESET threads' : 'SET threads = 1');
}

/**
 * Runs `work` on one state of the warehouse. It calls `bring` for each table that it reads, and
 * must copy whatever it wants to keep into the `memory` database.
 */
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
