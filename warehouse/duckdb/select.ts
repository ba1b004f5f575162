// A user's own SELECT, in a DuckDB that can reach nothing but the warehouse, and that only to read.
import { DuckDBTypeId, type DuckDBConnection, type DuckDBType } from '@duckdb/node-api';
import { UserError } from '../../common/errors.ts';
import { quoteText } from '../../schema/ddl.ts';
import { PARQUET_TYPES, type ParquetType } from '../parquet.ts';
import { NotASelectError, selectedOf, type Selected, type SelectedColumn } from '../selected.ts';
import type { Reader } from '../warehouse.ts';
import { openInstance } from './driver.ts';
import { onConnection } from './duckdb-connection.ts';

const SETTINGS = [
  // A division by zero is then NULL, as in MySQL.
  'SET ieee_floating_point_ops = false',
  'SET allow_community_extensions = false',
  'SET enable_external_access = false',
  'SET lock_configuration = true',
];

/** The others read files, run SQL that is given as text, or turn on logs and profiles. */
const HARMLESS_TABLE_FUNCTIONS =
  /^(range|generate_series|unnest|json_each|json_tree|duckdb_\w+|pragma_\w+)$/i;

interface Parsed {
  error_type?: string;
  error_message?: string;
  statements?: unknown[];
}

/** Has DuckDB's own parser read the text, which runs none of it and takes only SELECTs. */
async function refuseAllButSelect(db: Reader, sql: string): Promise<void> {
  const [row] = await db.query<{ tree: string }>(
    'SELECT json_serialize_sql(CAST(? AS VARCHAR)) AS tree',
    [sql],
  );
  const tableFunctions: string[] = [];
  const parsed = JSON.parse(
    // DuckDB writes a constant such as 1e400 as Infinity, which is no JSON.
    (row?.tree ?? '{}').replace(/"value":-?Infinity/g, '"value":null'),
    (_, node: { type?: unknown; function?: { function_name?: string } } | null) => {
      if (node?.type === 'TABLE_FUNCTION') tableFunctions.push(node.function?.function_name ?? '');
      return node;
    },
  ) as Parsed;
  if (parsed.error_type === 'parser') throw new UserError(`Parser Error: ${parsed.error_message}`);
  if (parsed.statements?.length !== 1) throw new NotASelectError();
  const refused = tableFunctions.find((name) => !HARMLESS_TABLE_FUNCTIONS.test(name));
  if (refused !== undefined) throw new NotASelectError(`It does not run ${refused}().`);
}

function typeOf(typeId: DuckDBTypeId): SelectedColumn['type'] {
  if (typeId === DuckDBTypeId.BOOLEAN) return 'boolean';
  if (typeId === DuckDBTypeId.DATE) return 'date';
  return /^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|BIGNUM|DECIMAL|FLOAT|DOUBLE)$/.test(
    DuckDBTypeId[typeId],
  )
    ? 'number'
    : 'text';
}

function parquetTypeOf(type: DuckDBType): ParquetType {
  const { typeId } = type;
  const name = DuckDBTypeId[typeId];
  if (name === 'UBIGINT') return name;
  if (typeId === DuckDBTypeId.DECIMAL && type.scale === 0) return 'BIGINT';
  if (/INT$|INTEGER|BIGNUM/.test(name)) return 'BIGINT';
  if (name.startsWith('TIMESTAMP')) return name === 'TIMESTAMP_TZ' ? 'TIMESTAMPTZ' : 'TIMESTAMP';
  return PARQUET_TYPES[typeOf(typeId)];
}

async function read(connection: DuckDBConnection, sql: string, limit: number): Promise<Selected> {
  const result = await connection.streamAndReadUntil(sql, limit + 1);
  const values = result.getColumns();
  const columns = result.columnNames().map((name, at) => {
    const typeId = result.columnTypeId(at);
    const type = typeOf(typeId);
    return {
      name,
      type,
      parquetType: parquetTypeOf(result.columnType(at)),
      isExact: type === 'number' && ![DuckDBTypeId.FLOAT, DuckDBTypeId.DOUBLE].includes(typeId),
      texts: (values[at] ?? []).map((value) => (value === null ? null : String(value))),
    };
  });
  return selectedOf(columns, limit);
}

export async function selectFromFile(
  file: string,
  sql: string,
  limit: number,
  signal?: AbortSignal,
): Promise<Selected> {
  // The instance is not from the pool, as its settings can never be put back.
  const instance = await openInstance(':memory:', { temp_directory: '' });
  const connection = await instance.connect();
  const work = async (db: Reader): Promise<Selected> => {
    await db.query(
      `ATTACH ${quoteText(file)} AS warehouse (TYPE duckdb, READ_ONLY); USE warehouse`,
    );
    await db.query(SETTINGS.join('; '));
    await refuseAllButSelect(db, sql);
    return read(connection, sql, limit);
  };
  try {
    return await onConnection(connection, work, signal);
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
