// Turns rows into a Parquet file, by way of a DuckDB of their own.
import { readFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { batches } from '../common/collections.ts';
import { withScratchFile } from '../common/files.ts';
import { createBareTableSql, quoteName, quoteText } from '../schema/ddl.ts';
import type { ColumnType, Row, Table } from '../schema/table.ts';
import { openInstance } from './duckdb/driver.ts';
import { withConnection } from './duckdb/duckdb-connection.ts';

/** For each type of a file's column, the type in which its values reach DuckDB. */
const ARRIVES_AS = {
  BIGINT: 'double',
  DOUBLE: 'double',
  BOOLEAN: 'boolean',
  DATE: 'text',
  TIMESTAMP: 'text',
  VARCHAR: 'text',
} as const satisfies Record<string, ColumnType>;

export interface ParquetColumn {
  name: string;
  type: keyof typeof ARRIVES_AS;
}

/** Rows are copied on the main thread, which a server needs for other requests in between. */
const ROWS_PER_TURN = 2048;

function tableFor(columns: readonly ParquetColumn[]): Table {
  return {
    name: 'answer',
    since: 0,
    grain: 'A row of the file.',
    key: [],
    columns: Object.fromEntries(
      columns.map(({ name, type }) => [
        name,
        { type: ARRIVES_AS[type], description: '', nullable: true },
      ]),
    ),
  };
}

/** The file has the types of `columns` whatever the rows hold, and the rows in their order. */
export async function parquetOf(
  columns: readonly ParquetColumn[],
  rows: readonly Row[],
): Promise<Buffer> {
  const table = tableFor(columns);
  const typed = columns.map(({ name, type }) => {
    const quoted = quoteName(name, 'duckdb');
    return `CAST(${quoted} AS ${type}) AS ${quoted}`;
  });
  const instance = await openInstance(':memory:', { temp_directory: '', threads: '1' });
  return withConnection(instance, async (db) => {
    await db.query(createBareTableSql(table));
    for (const batch of batches(rows, ROWS_PER_TURN)) {
      await db.insert(table, batch);
      await nextTurn();
    }
    // DuckDB writes Parquet only to a path.
    return withScratchFile(async (file) => {
      await db.query(
        `COPY (SELECT ${typed.join(', ')} FROM ${table.name}) TO ${quoteText(file)} (FORMAT parquet)`,
      );
      return readFile(file);
    });
  }).finally(() => instance.closeSync());
}
