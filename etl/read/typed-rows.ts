// JSON and Parquet hold values, not text. Written out as CSV, they are read like any other table.
import { csvText, type CsvValue } from '../../common/csv-text.ts';
import { median } from '../../common/statistics.ts';
import { squash } from '../../common/text.ts';
import { isInMilliseconds, type Layout } from './layout.ts';

export interface TypedTable {
  names: string[];
  /** Rows of values in the order of the names, some at a time. */
  pages: AsyncIterable<unknown[][]> | Iterable<unknown[][]>;
}

/** Every moment from March 1973 on is above this in epoch milliseconds. */
const LEAST_EPOCH_MS = 1e11;

function plain(value: unknown): CsvValue {
  // A line break in a value would shift the line numbers of all later rows.
  if (typeof value === 'string') return value.replace(/[\r\n]+/g, ' ');
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : (value as CsvValue);
}

/**
 * pandas and Polars store a duration or a date as a bare count of milli-, micro- or nanoseconds.
 * Those are a thousand times apart, so the size of a column's values tells which.
 */
function spellerOf(
  name: string,
  sample: readonly unknown[],
  layouts: readonly Layout[],
): (value: unknown) => CsvValue {
  const fields = layouts.flatMap((layout) => Object.values(layout.fields));
  const type = fields.find(
    ({ type, headers }) =>
      (type.leastUsualS || type.isMoment) &&
      headers.some((header) => squash(header) === squash(name)),
  )?.type;
  const numbers = sample.filter((value) => typeof value === 'number' && value > 0) as number[];
  const steps = Math.floor(
    Math.log10((median(numbers) ?? 0) / (type?.leastUsualS ?? LEAST_EPOCH_MS)) / 3,
  );
  if (
    !type ||
    isInMilliseconds(name) ||
    !numbers.every(Number.isInteger) ||
    !(steps >= (type.isMoment ? 0 : 1))
  )
    return plain;
  return (value) => {
    if (typeof value !== 'number') return plain(value);
    // pandas stores NaT, "not a time", as the lowest 64-bit integer.
    if (value < -1e18) return null;
    const scaled = value / 1000 ** steps;
    return type.isMoment ? (new Date(scaled).toJSON() ?? value) : scaled;
  };
}

export async function* asCsvBlocks(
  { names, pages }: TypedTable,
  layouts: readonly Layout[],
): AsyncGenerator<string, void> {
  yield csvText([names.map(plain)]);
  for await (const rows of pages) {
    const spellers = names.map((name, column) =>
      spellerOf(
        name,
        rows.map((row) => row[column]),
        layouts,
      ),
    );
    yield csvText(rows.map((row) => spellers.map((spell, column) => spell(row[column]))));
  }
}
