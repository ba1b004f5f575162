// Fills DuckDB's column buffers directly. Setting values one by one through @duckdb/node-api
// took as long as reading them from the CSV.
import type { DuckDBDataChunk } from '@duckdb/node-api';
import { DAY_MS, epochMsOf } from '../../common/time.ts';
import { valuesInOrder, type ColumnType, type Row, type Table } from '../../schema/table.ts';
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
  double: (values) => values.buffer,
  date: (values) => Int32Array.from(values, (ms) => ms / DAY_MS).buffer,
  datetime: (values) => BigInt64Array.from(values, (ms) => BigInt(ms) * 1000n).buffer,
};

/** A value beyond these would wrap around in its buffer. */
const LARGEST: Partial<Record<ColumnType, number>> = {
  smallint: 2 ** 15 - 1,
  integer: 2 ** 31 - 1,
};

export function fillChunk(chunk: DuckDBDataChunk, table: Table, rows: readonly Row[]): void {
  chunk.reset();
  chunk.rowCount = rows.length;
  const tuples = valuesInOrder(table, rows);
  Object.entries(table.columns).forEach(([name, { type }], index) => {
    const vector = bindings.data_chunk_get_vector(chunk.chunk, index);
    const [isText, largest] = [type === 'text', LARGEST[type] ?? Infinity];
    const values = new Float64Array(tuples.length);
    // A bit per row, cleared where it has no value.
    const known = new Uint8Array(CHUNK_ROWS / 8).fill(0xff);
    for (let at = 0; at < tuples.length; at++) {
      const value = tuples[at]?.[index] ?? null;
      if (typeof value === 'number' && Math.abs(value) <= largest) values[at] = value;
      else if (typeof value === 'boolean') values[at] = value ? 1 : 0;
      else if (value === null) known[at >> 3] = (known[at >> 3] ?? 0) & ~(1 << (at & 7));
      else if (typeof value === 'number')
        throw new RangeError(`${value} is out of range for ${table.name}.${name}`);
      else if (isText) bindings.vector_assign_string_element(vector, at, value);
      else values[at] = epochMsOf(value);
    }
    bindings.vector_ensure_validity_writable(vector);
    bindings.copy_data_to_vector_validity(vector, 0, known.buffer, 0, known.byteLength);
    if (type === 'text') return;
    const buffer = BUFFERS[type](values);
    bindings.copy_data_to_vector(vector, 0, buffer, 0, buffer.byteLength);
  });
}
