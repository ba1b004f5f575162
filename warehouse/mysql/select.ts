// A user's own SELECT, in a read-only transaction. The driver sends one statement at a time.
import mysql, { type Connection, type FieldPacket, type RowDataPacket } from 'mysql2/promise';
import { PARQUET_TYPES, type ParquetType } from '../parquet.ts';
import { NotASelectError, selectedOf, type Selected, type SelectedColumn } from '../selected.ts';

const { Types } = mysql;

/**
 * What a read-only transaction lets through: the server's files, the lock that loads wait for,
 * Spider's calls to other servers, and comments that are run. They are sought in quoted text too, so
 * that nothing rests on reading quotes as the server does.
 */
const LET_THROUGH = /\b(OUTFILE|DUMPFILE)\b|LOAD_FILE|GET_LOCK|SPIDER_\w+|\/\*(M?!|\+)/i;

const BEFORE_FIRST_WORD = /^(?:[\s(]|(?:--|#)[^\n]*|\/\*[^]*?\*\/)*/;

export function refuseAllButSelect(sql: string): void {
  if (!/^(SELECT|WITH|SHOW|DESCRIBE|DESC)\b/i.test(sql.replace(BEFORE_FIRST_WORD, '')))
    throw new NotASelectError();
  const [refused] = LET_THROUGH.exec(sql) ?? [];
  if (refused) throw new NotASelectError(`Leave out ${refused}, even from quoted text.`);
}

const EXACT_TYPES = [
  Types.TINY,
  Types.SHORT,
  Types.INT24,
  Types.LONG,
  Types.LONGLONG,
  Types.YEAR,
  Types.DECIMAL,
  Types.NEWDECIMAL,
];

function typeOf({ columnType = Types.NULL, columnLength }: FieldPacket): SelectedColumn['type'] {
  if (columnType === Types.TINY && columnLength === 1) return 'boolean';
  if (columnType === Types.DATE) return 'date';
  return [...EXACT_TYPES, Types.FLOAT, Types.DOUBLE].includes(columnType) ? 'number' : 'text';
}

function parquetTypeOf(field: FieldPacket): ParquetType {
  const { columnType = Types.NULL, decimals } = field;
  const type = typeOf(field);
  // A sum of integers is a decimal without a fraction.
  if (type === 'number' && EXACT_TYPES.includes(columnType) && decimals === 0) return 'BIGINT';
  return [Types.DATETIME, Types.TIMESTAMP].includes(columnType) ? 'TIMESTAMP' : PARQUET_TYPES[type];
}

/** The connection is of no use for anything else afterwards. */
export async function selectOn(
  connection: Connection,
  sql: string,
  limit: number,
): Promise<Selected> {
  // A quotient of integers would otherwise keep four decimals, where DuckDB's is a double.
  await connection.query(
    `SET SESSION div_precision_increment = 20, sql_select_limit = ${limit + 1}`,
  );
  await connection.query('SET SESSION TRANSACTION READ ONLY');
  await connection.query('START TRANSACTION READ ONLY');
  const [rows, fields] = await connection.query<RowDataPacket[]>({
    sql,
    rowsAsArray: true,
    typeCast: (field) => field.string('utf8'),
  });
  // SELECT … INTO a variable has no rows.
  if (!Array.isArray(rows)) throw new NotASelectError('Leave out INTO.');
  const columns = fields.map((field, at) => ({
    name: field.name,
    type: typeOf(field),
    parquetType: parquetTypeOf(field),
    isExact: EXACT_TYPES.includes(field.columnType ?? Types.NULL),
    texts: rows.map((row) => row[at] as string | null),
  }));
  return selectedOf(columns, limit);
}
