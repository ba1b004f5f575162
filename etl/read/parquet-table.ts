import { writeFile } from 'node:fs/promises';
import { messageOf, UserError } from '../../common/errors.ts';
import { withScratchFile } from '../../common/files.ts';
import { thousands } from '../../common/text.ts';
import { quoteName, quoteText } from '../../schema/ddl.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { InputFile } from './input-file.ts';
import { checkWidth, LIMITS, refuse } from './limits.ts';
import { PAGE, type TypedTable } from './typed-rows.ts';

/** Numbers, flags and dates are short. Any other type can be of any length. */
const SHORT_TYPE = /^(U?\w*INT\w*|FLOAT|DOUBLE|DECIMAL\(.*\)|BOOLEAN|DATE|TIME[\w ]*|INTERVAL)$/;

interface Column {
  column_name: string;
  column_type: string;
}

function nestingOf(type: string): number {
  return (type.match(/\[\]|(STRUCT|MAP)\(/g) ?? []).length;
}

/** Refuses a table that is past a limit, before a row of it is in memory. Gives the length of its longest row. */
async function measure(
  db: Reader,
  path: string,
  from: string,
  columns: readonly Column[],
): Promise<number> {
  checkWidth(path, columns.length);
  const nested = columns.find(({ column_type }) => nestingOf(column_type) > LIMITS.nesting);
  if (nested)
    refuse(
      path,
      null,
      `its column ${nested.column_name} is nested beyond the limit of ${LIMITS.nesting} levels. Save it as a flat table.`,
    );
  const [{ n: rows = 0 } = {}] = await db.query<{ n: number }>(`SELECT COUNT(*) AS n FROM ${from}`);
  if (rows > LIMITS.rowsPerLoad)
    refuse(
      path,
      null,
      `it has more than the limit of ${LIMITS.rowsPerLoad / 1e6} million rows. Load it in parts.`,
    );
  const lengths = columns
    .filter(({ column_type }) => !SHORT_TYPE.test(column_type))
    .map(
      ({ column_name }) =>
        `COALESCE(strlen(CAST(${quoteName(column_name, 'duckdb')} AS VARCHAR)), 0)`,
    );
  const [{ chars = 0, line = 0 } = {}] = await db.query<{ chars: number; line: number }>(
    `SELECT chars, line FROM (SELECT ${['0', ...lengths].join(' + ')} AS chars, row_number() OVER () AS line FROM ${from}) ORDER BY chars DESC, line LIMIT 1`,
  );
  if (chars > LIMITS.rowChars)
    refuse(
      path,
      line,
      `the row is longer than the limit of ${thousands(LIMITS.rowChars)} characters. Remove its long values.`,
    );
  return chars + columns.length;
}

async function tableIn(db: Reader, path: string, copy: string): Promise<TypedTable> {
  const from = `read_parquet(${quoteText(copy)}, hive_partitioning = false)`;
  const columns = await db.query<Column>(`DESCRIBE FROM ${from}`);
  const names = columns.map(({ column_name }) => column_name);
  const longestChars = await measure(db, path, from, columns).catch((fault: unknown) => {
    if (fault instanceof UserError) return fault;
    throw fault;
  });
  if (longestChars instanceof UserError)
    return { names: names.slice(0, LIMITS.columns), pages: [], fault: longestChars };
  const pageRows = Math.min(5 * PAGE.rows, Math.ceil(PAGE.chars / longestChars));
  const values = columns.map(({ column_name, column_type }, index) => {
    const name = quoteName(column_name, 'duckdb');
    // DuckDB would write a zoned timestamp in the machine's time zone, so it is converted to UTC.
    return `${column_type === 'TIMESTAMP WITH TIME ZONE' ? `make_timestamp(epoch_us(${name}))` : name} AS c${index}`;
  });
  async function* pages(): AsyncGenerator<unknown[][]> {
    for (let offset = 0; ; offset += pageRows) {
      const rows = await db.query(
        `SELECT ${values.join(', ')} FROM ${from} LIMIT ${pageRows} OFFSET ${offset}`,
      );
      yield rows.map(Object.values);
      if (rows.length < pageRows) return;
    }
  }
  return { names, pages: pages() };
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
      return await withConnection(instance, async (db) => work(await tableIn(db, file.path, copy)));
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
