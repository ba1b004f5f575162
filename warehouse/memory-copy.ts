import { batches } from '../common/collections.ts';
import { createBareTableSql, quoteText } from '../schema/ddl.ts';
import type { Table } from '../schema/table.ts';
import { openInstance } from './duckdb/driver.ts';
import { withConnection } from './duckdb/duckdb-connection.ts';
import { DuckdbWarehouse } from './duckdb/duckdb-warehouse.ts';
import { readVersion } from './state.ts';
import { placeholders, readTable } from './tables.ts';
import type { Reader, Warehouse, Writer } from './warehouse.ts';

/** Facts cross from MySQL a few sessions at a time, to keep the memory flat. */
const SESSIONS_AT_A_TIME = 20;

export type MemoryCopy = Pick<Warehouse, 'read'> & { close(): void };

async function copyTable(from: Reader, to: Writer, table: Table): Promise<void> {
  await to.query(createBareTableSql(table));
  if (!table.columns.session_key?.references) return to.insert(table, await readTable(from, table));
  const sessions = await from.query<{ session_key: number }>(
    `SELECT DISTINCT session_key FROM ${table.name}`,
  );
  for (const keys of batches(
    sessions.map((row) => row.session_key),
    SESSIONS_AT_A_TIME,
  )) {
    await to.insert(
      table,
      await readTable(from, table, `WHERE session_key IN (${placeholders(keys)})`, keys),
    );
  }
}

/**
 * An in-memory DuckDB made from one state of the warehouse. `shape` sees `tables` under their own
 * names, and keeps what it wants of them in `memory.…`. After that, the copy can reach no file
 * and no network.
 */
export async function copyIntoMemory(
  warehouse: Warehouse,
  tables: readonly Table[],
  shape: (db: Reader) => Promise<void>,
): Promise<MemoryCopy> {
  const instance = await openInstance(':memory:', { temp_directory: '' });
  try {
    await withConnection(instance, async (db) => {
      if (warehouse instanceof DuckdbWarehouse) {
        await db.query(
          `ATTACH ${quoteText(warehouse.file)} AS source (TYPE duckdb, READ_ONLY); USE source`,
        );
        await readVersion(db, warehouse.label);
      } else {
        await db.query("ATTACH ':memory:' AS source; USE source");
        await warehouse.read(async (from) => {
          await readVersion(from, warehouse.label);
          for (const table of tables) await copyTable(from, db, table);
        });
      }
      await shape(db);
      await db.query(
        'USE memory; DETACH source; SET enable_external_access = false; SET lock_configuration = true',
      );
    });
  } catch (error) {
    instance.closeSync();
    throw (warehouse instanceof DuckdbWarehouse && warehouse.damageIn(error)) || error;
  }
  return {
    read: (work, signal) => withConnection(instance, work, signal),
    close: () => instance.closeSync(),
  };
}
