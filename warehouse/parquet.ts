// Turns rows into a Parquet file, by way of a DuckDB of their own.
import { readFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { batches } from '../common/collections.ts';
import { messageOf, UserError } from '../common/errors.ts';
import { withScratchFile } from '../common/files.ts';
import { createBareTableSql, quoteName, quoteText } from '../schema/ddl.ts';
import { rowOf, type ColumnType, type Row, type Table } from '../schema/table.ts';
import { openInstance } from './duckdb/driver.ts';
import { withConnection } from './duckdb/duckdb-connection.ts';

/** For each type of a file's column, the type in which its values reach DuckDB. */
const ARRIVES_AS = {
  BIGINT: 'double',
  UBIGINT: 'double',
  DOUBLE: 'double',
  BOOLEAN: 'boolean',
  DATE: 'text',
  TIMESTAMP: 'text',
  TIMESTAMPTZ: 'text',
  VARCHAR: 'text',
} as const satisfies Record<string, ColumnType>;

export type ParquetType = keyof typeof ARRIVES_AS;

/** For each type that an answer tells apart, its type in a file unless more is known. */
export const PARQUET_TYPES = {
  text: 'VARCHAR',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'DATE',
} as const;

export interface ParquetColumn {
  name: string;
  type: ParquetType;
  /** Set if its numbers are given as text, to keep digits that a double would lose. */
  isText?: boolean;
}

/** Rows are copied on the main thread, which a server needs for other requests in between. */
const ROWS_PER_TURN = 2048;

/** Its columns go by their places, as a query's own names may be empty or differ only in case. */
function tableFor(columns: readonly ParquetColumn[]): Table {
  return {
    name: 'answer',
    since: 0,
    grain: 'A row of the file.',
    key: [],
    columns: Object.fromEntries(
      columns.map(({ type, isText }, index) => [
        `c${index}`,
        { type: isText ? 'text' : ARRIVES_AS[type], description: '', nullable: true },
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
  const places = Object.keys(table.columns);
  const byPlace = (row: Row): Row => {
    const placed = rowOf(table, {});
    columns.forEach(({ name }, index) => (placed[places[index]!] = row[name] ?? null));
    return placed;
  };
  const typed = columns.map(
    ({ name, type }, index) =>
      `CAST(${table.name}.c${index} AS ${type}) AS ${quoteName(name || `column_${index + 1}`, 'duckdb')}`,
  );
  const instance = await openInstance(':memory:', { temp_directory: '', threads: '1' });
  return withConnection(instance, async (db) => {
    await db.query(createBareTableSql(table));
    for (const batch of batches(rows, ROWS_PER_TURN)) {
      await db.insert(table, batch.map(byPlace));
      await nextTurn();
    }
    // DuckDB writes Parquet only to a path.
    return withScratchFile(async (file) => {
      await db.query(
        `COPY (SELECT ${typed.join(', ')} FROM ${table.name}) TO ${quoteText(file)} (FORMAT parquet)`,
      );
      return readFile(file);
    });
  })
    .catch((error: unknown) => {
      if (!messageOf(error).startsWith('Conversion Error')) throw error;
      throw new UserError(
        `A value does not fit its column in Parquet: ${messageOf(error).split('\n')[0]}. Cast it to a double or to text.`,
      );
    })
    .finally(() => instance.closeSync());
}
