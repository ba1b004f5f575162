// A call of DuckDB for each text is slow, and most are one of a few short words. Its C API lays those
// out in place, as four bytes of length and twelve of text, so they can be copied like numbers.
import bindings, { type Vector } from '@duckdb/node-bindings';
import { memoize } from '../../common/collections.ts';

const LENGTH_BYTES = 4;
const SHORT_BYTES = 12;
const CELL_BYTES = LENGTH_BYTES + SHORT_BYTES;

const CELLS = new Uint8Array(bindings.vector_size() * CELL_BYTES);

const cellOf = memoize((text: string): Buffer | null => {
  if (Buffer.byteLength(text) > SHORT_BYTES) return null;
  const cell = Buffer.alloc(CELL_BYTES);
  cell.writeUInt32LE(cell.write(text, LENGTH_BYTES));
  return cell;
});

/** `texts` has holes where its rows have no value. */
export function copyTexts(texts: readonly string[], vector: Vector): void {
  const longRows: number[] = [];
  CELLS.fill(0);
  texts.forEach((text, at) => {
    const cell = text.length <= SHORT_BYTES && cellOf(text);
    if (cell) CELLS.set(cell, at * CELL_BYTES);
    else longRows.push(at);
  });
  bindings.copy_data_to_vector(vector, 0, CELLS.buffer, 0, CELLS.length);
  for (const at of longRows) bindings.vector_assign_string_element(vector, at, texts[at]!);
}
