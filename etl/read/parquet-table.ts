import { writeFile } from 'node:fs/promises';
import { messageOf, UserError } from '../../common/errors.ts';
import { withScratchFile } from '../../common/files.ts';
import { quoteName, quoteText } from '../../schema/ddl.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { InputFile } from './input-file.ts';
import { refuse } from './limits.ts';
import type { TypedTable } from './typed-rows.ts';

const PAGE_ROWS = 50_000;

async function tableIn(db: Reader, copy: string): Promise<TypedTable> {
  const from = `read_parquet(${quoteText(copy)}, hive_partitioning = false)`;
  const columns = await db.query<{ column_name: string; column_type: string }>(
    `DESCRIBE FROM ${from}`,
  );
  const values = columns.map(({ column_name, column_type }, index) => {
    const name = quoteName(column_name, 'duckdb');
    // DuckDB would write a zoned timestamp in the machine's time zone, so it is converted to UTC.
    return `${column_type === 'TIMESTAMP WITH TIME ZONE' ? `make_timestamp(epoch_us(${name}))` : name} AS c${index}`;
  });
  async function* pages(): AsyncGenerator<unknown[][]> {
    for (let offset = 0; ; offset += PAGE_ROWS) {
      const rows = await db.query(
        `SELECT ${values.join(', ')} FROM ${from} LIMIT ${PAGE_ROWS} OFFSET ${offset}`,
      );
      yield rows.map(Object.values);
      if (rows.length < PAGE_ROWS) return;
    }
  }
  return { names: columns.map(({ column_name }) => column_name), pages: pages() };
}

/** DuckDB reads a copy, as the file may be in a zip or have a name that looks like a glob. */
export function withParquetTable<Result>(
  file: InputFile,
  work: (table: TypedTable) => Promise<Result>,
): Promise<Result> {
  return withScratchFile(async (copy) => {
    await writeFile(copy, file.chunks());
    const instance = await openInstance(':memory:', { temp_directory: '', memory_limit: '1GB' });
    try {
      return await withConnection(instance, async (db) => work(await tableIn(db, copy)));
    } catch (error) {
      if (error instanceof UserError) throw error;
      const reason = messageOf(error).split('\n')[0]?.replaceAll(copy, file.path);
      refuse(
        file.path,
        null,
        `the Parquet data is damaged or cut off (${reason}). Copy or save the file again.`,
      );
    } finally {
      instance.closeSync();
    }
  });
}
