// Fills DuckDB's column buffers directly. Setting values one by one through @duckdb/node-api
// took as long as reading them from the CSV.
import type { DuckDBDataChunk } from '@duckdb/node-api';
import { DAY_MS, epochMsOf } from '../../common/time.ts';
import type { ColumnType, Row, Table, Value } from '../../schema/table.ts';
import { bindings } from './driver.ts';

/** The most rows that a chunk holds. */
export const CHUNK_ROWS = 2048;

/** Each type's buffer, from its values as doubles: dates are in days and moments in microseconds. */
const BUFFERS: Record<
  Exclude<ColumnType, 'text'>,
  (values: Float64Array<ArrayBuffer>) => ArrayBuffer
> = {
  boolean: (values) => new Uint8Array(values).buffer,
  smallint: (values) => new Int16Array(values).buffer,
  integer: (values) => new Int32Array(values).buffer,
  double: (values) => values.slice().buffer,
  date: (values) => Int32Array.from(values, (ms) => ms / DAY_MS).buffer,
  datetime: (values) => BigInt64Array.from(values, (ms) => BigInt(ms) * 1000n).buffer,
};

/** A value beyond these would wrap around in its buffer. */
const LARGEST: Partial<Record<ColumnType, number>> = {
  smallint: 2 ** 15 - 1,
  integer: 2 ** 31 - 1,
};

/** One column of a chunk while it is being filled. */
interface Filling {
  name: string;
  type: ColumnType;
  largest: number;
  vector: ReturnType<typeof bindings.data_chunk_get_vector>;
  values: Float64Array<ArrayBuffer>;
  /** A bit per row, cleared where it has no value. */
  known: Uint8Array<ArrayBuffer>;
}

/** Fresh memory for each chunk would cost more than filling it does. */
const valueBuffers: Float64Array<ArrayBuffer>[] = [];

function put(column: Filling, at: number, value: Value | undefined, table: Table): void {
  const { values, known } = column;
  if (typeof value === 'number' && Math.abs(value) <= column.largest) values[at] = value;
  else if (typeof value === 'boolean') values[at] = value ? 1 : 0;
  else if (value === null || value === undefined) {
    values[at] = 0;
    known[at >> 3] = (known[at >> 3] ?? 0) & ~(1 << (at & 7));
  } else if (typeof value === 'number')
    throw new RangeError(`${value} is out of range for ${table.name}.${column.name}`);
  else if (column.type === 'text') bindings.vector_assign_string_element(column.vector, at, value);
  else values[at] = epochMsOf(value);
}

function putRow(columns: readonly Filling[], at: number, row: Row, table: Table): void {
  // Walking a row's own keys is several times quicker than looking each one up.
  let done = 0;
  for (const name in row) {
    const column = columns[done];
    if (name !== column?.name) break;
    put(column, at, row[name], table);
    done++;
  }
  for (let column; (column = columns[done]); done++) put(column, at, row[column.name], table);
}

export function fillChunk(chunk: DuckDBDataChunk, table: Table, rows: readonly Row[]): void {
  chunk.reset();
  chunk.rowCount = rows.length;
  const columns = Object.entries(table.columns).map(([name, { type }], index): Filling => ({
    name,
    type,
    largest: LARGEST[type] ?? Infinity,
    vector: bindings.data_chunk_get_vector(chunk.chunk, index),
    values: (valueBuffers[index] ??= new Float64Array(CHUNK_ROWS)).subarray(0, rows.length),
    known: new Uint8Array(CHUNK_ROWS / 8).fill(0xff),
  }));
  rows.forEach((row, at) => putRow(columns, at, row, table));
  for (const { type, vector, values, known } of columns) {
    bindings.vector_ensure_validity_writable(vector);
    bindings.copy_data_to_vector_validity(vector, 0, known.buffer, 0, known.byteLength);
    if (type === 'text') continue;
    const buffer = BUFFERS[type](values);
    bindings.copy_data_to_vector(vector, 0, buffer, 0, buffer.byteLength);
  }
}
