// Turns rows into DuckDB's column buffers. Each row is copied as it arrives, so that it can be
// garbage-collected early. The buffers are reused, as allocating them costs more than filling them.
import type { DuckDBDataChunk } from '@duckdb/node-api';
import bindings, { type Vector } from '@duckdb/node-bindings';
import { DAY_MS, epochMsOf } from '../../common/time.ts';
import { rowOf, type ColumnType, type Row, type Table } from '../../schema/table.ts';

/** The most rows that a chunk holds. */
const CHUNK_ROWS = 2048;

type Numbers = (Uint8Array | Int16Array | Int32Array | Float64Array) & { buffer: ArrayBuffer };

/** Each numeric type's array, and the largest value that fits it. Other types arrive as text. */
const NUMBERS: Partial<Record<ColumnType, [new (length: number) => Numbers, largest: number]>> = {
  boolean: [Uint8Array, 1],
  smallint: [Int16Array, 2 ** 15 - 1],
  integer: [Int32Array, 2 ** 31 - 1],
  double: [Float64Array, Infinity],
};

const NO_NUMBERS = new Uint8Array(0);

interface Buffered {
  name: string;
  type: ColumnType;
  largest: number;
  numbers: Numbers;
  texts: string[];
  /** A bit for each row, cleared where it has no value. */
  known: Uint8Array<ArrayBuffer>;
}

export class ChunkBuffer {
  rowCount = 0;
  private readonly table: Table;
  private readonly rows: Iterator<Row>;
  private readonly columns: Buffered[];

  constructor(table: Table, rows: Iterable<Row>) {
    this.table = table;
    this.rows = rows[Symbol.iterator]();
    this.columns = Object.entries(table.columns).map(([name, { type }]) => {
      const [Layout, largest = -1] = NUMBERS[type] ?? [];
      const numbers = Layout ? new Layout(CHUNK_ROWS) : NO_NUMBERS;
      return {
        name,
        type,
        largest,
        numbers,
        texts: [],
        known: new Uint8Array(CHUNK_ROWS / 8).fill(0xff),
      };
    });
  }

  /** Buffers rows until a chunk is full or the rows run out. */
  fill(): void {
    while (this.rowCount < CHUNK_ROWS) {
      const next = this.rows.next();
      if (next.done) return;
      if (!this.put(next.value)) this.put(this.inOrder(next.value));
      this.rowCount++;
    }
  }

  /** Moves the buffered rows into `chunk`. */
  emptyInto(chunk: DuckDBDataChunk): void {
    chunk.reset();
    chunk.rowCount = this.rowCount;
    this.columns.forEach((column, index) => {
      copyColumn(column, bindings.data_chunk_get_vector(chunk.chunk, index));
      column.known.fill(0xff);
      column.texts = [];
    });
    this.rowCount = 0;
  }

  /**
   * Returns false unless the row's keys are the table's columns, in order. Walking the keys is
   * several times quicker than looking up each column.
   */
  private put(row: Row): boolean {
    const { columns, rowCount: at } = this;
    let index = 0;
    for (const name in row) {
      const column = columns[index++];
      if (column?.name !== name) return false;
      const value = row[name] ?? null;
      if (value === null) column.known[at >> 3]! &= ~(1 << (at & 7));
      else if (typeof value === 'string') column.texts[at] = value;
      else if (typeof value === 'boolean') column.numbers[at] = value ? 1 : 0;
      else if (Math.abs(value) <= column.largest) column.numbers[at] = value;
      else throw new RangeError(`${value} is out of range for ${this.table.name}.${name}`);
    }
    return index === columns.length;
  }

  private inOrder(row: Row): Row {
    const ordered: Row = rowOf(this.table, {});
    for (const { name } of this.columns) ordered[name] = row[name] ?? null;
    return ordered;
  }
}

/** Dates are in days and moments in microseconds. */
function bytesOf({ type, numbers, texts }: Buffered): ArrayBuffer {
  const ms = (text: string | undefined): number => (text === undefined ? 0 : epochMsOf(text));
  if (type === 'date') return Int32Array.from(texts, (text) => ms(text) / DAY_MS).buffer;
  if (type === 'datetime')
    return BigInt64Array.from(texts, (text) => BigInt(ms(text)) * 1000n).buffer;
  return numbers.buffer;
}

function copyColumn(column: Buffered, vector: Vector): void {
  const { type, texts, known } = column;
  // The validity mask is set only if there are nulls, as DuckDB copies unmasked values in bulk.
  if (known.some((bits) => bits !== 0xff)) {
    bindings.vector_ensure_validity_writable(vector);
    bindings.copy_data_to_vector_validity(vector, 0, known.buffer, 0, known.byteLength);
  }
  if (type === 'text')
    return texts.forEach((text, at) => bindings.vector_assign_string_element(vector, at, text));
  const bytes = bytesOf(column);
  bindings.copy_data_to_vector(vector, 0, bytes, 0, bytes.byteLength);
}
