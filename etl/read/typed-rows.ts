// JSON, Parquet and workbooks hold values, not text. Written out as CSV, they are read like any other table.
import { csvText, type CsvValue } from '../../common/csv-text.ts';
import type { UserError } from '../../common/errors.ts';
import { median } from '../../common/statistics.ts';
import { squash } from '../../common/text.ts';
import { DAY_MS } from '../../common/time.ts';
import type { CellType } from './cells.ts';
import { isInMilliseconds, type Layout } from './layout.ts';

export interface TypedTable {
  names: string[];
  /** Rows of values in the order of the names, some at a time. */
  pages: AsyncIterable<unknown[][]> | Iterable<unknown[][]>;
  /** Further columns, each with one value for all rows. */
  constants?: Record<string, unknown>;
  /** Of a sheet: the row of its header, and the day from which it counts dates. */
  headerLine?: number;
  firstDayMs?: number;
  /** Set if it cannot be read. Its names may still tell what it was meant to be. */
  fault?: UserError;
}

/** A page ends at either of these, so that long rows cannot fill the memory before they are refused. */
export const PAGE = { rows: 10_000, chars: 4_000_000 };

/** Pages of rows, which can be gone through more than once. */
export function paged<Item>(
  items: Iterable<Item>,
  rowOf: (item: Item) => unknown[],
): Iterable<unknown[][]> {
  return {
    *[Symbol.iterator]() {
      let page: unknown[][] = [];
      let chars = 0;
      for (const item of items) {
        const row = rowOf(item);
        for (const cell of row) chars += typeof cell === 'string' ? cell.length : 1;
        if (page.push(row) < PAGE.rows && chars < PAGE.chars) continue;
        yield page;
        page = [];
        chars = 0;
      }
      yield page;
    },
  };
}

/** Every moment from March 1973 on is above this in epoch milliseconds. */
const LEAST_EPOCH_MS = 1e11;
/** Excel's day numbers stay below this until 2173. */
const MOST_DAYS = 100_000;

function plain(value: unknown): CsvValue {
  // A line break in a value would shift the line numbers of all later rows.
  if (typeof value === 'string') return value.replace(/[\r\n]+/g, ' ');
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : (value as CsvValue);
}

/** A sheet keeps a time as a fraction of a day, and a date as a number of days. Null for a column that has neither. */
function fromDays(
  { isMoment }: CellType<unknown>,
  usual: number,
  firstDayMs: number,
): ((days: number) => CsvValue) | null {
  const msOf = (days: number): number => Math.round(days * DAY_MS);
  if (isMoment)
    return usual < MOST_DAYS ? (days) => new Date(firstDayMs + msOf(days)).toJSON() : null;
  return usual < 1 ? (days) => msOf(days) / 1000 : null;
}

/**
 * pandas and Polars store a duration or a date as a bare count of milli-, micro- or nanoseconds.
 * Those are a thousand times apart, so the size of a column's values tells which.
 */
function spellerOf(
  name: string,
  sample: readonly unknown[],
  type: CellType<unknown> | undefined,
  firstDayMs: number | undefined,
): (value: unknown) => CsvValue {
  if (!type || isInMilliseconds(name)) return plain;
  const numbers = sample.filter((value) => typeof value === 'number' && value > 0) as number[];
  const usual = median(numbers) ?? NaN;
  const ofDays = firstDayMs !== undefined && fromDays(type, usual, firstDayMs);
  if (ofDays) return (value) => (typeof value === 'number' ? ofDays(value) : plain(value));
  const steps = Math.floor(Math.log10(usual / (type.leastUsualS ?? LEAST_EPOCH_MS)) / 3);
  if (!numbers.every(Number.isInteger) || !(steps >= (type.isMoment ? 0 : 1))) return plain;
  return (value) => {
    if (typeof value !== 'number') return plain(value);
    // pandas stores NaT, "not a time", as the lowest 64-bit integer.
    if (value < -1e18) return null;
    const scaled = value / 1000 ** steps;
    return type.isMoment ? (new Date(scaled).toJSON() ?? value) : scaled;
  };
}

/** The type of a column of durations or dates. */
function timeTypeOf(name: string, { fields }: Layout): CellType<unknown> | undefined {
  const isCalled = (header: string): boolean => squash(header) === squash(name);
  return Object.values(fields).find(
    ({ type, headers }) => (type.leastUsualS || type.isMoment) && headers.some(isCalled),
  )?.type;
}

export function headerOf({ names, constants = {} }: TypedTable): string {
  return csvText([[...names, ...Object.keys(constants)].map(plain)]);
}

/** `layout` is the one that the table's header has. */
export async function* asCsvBlocks(
  table: TypedTable,
  layout: Layout,
): AsyncGenerator<string, void> {
  const { names, pages, firstDayMs } = table;
  const constants = Object.values(table.constants ?? {}).map(plain);
  const types = names.map((name) => timeTypeOf(name, layout));
  yield headerOf(table);
  for await (const rows of pages) {
    const spellers = names.map((name, column) =>
      spellerOf(
        name,
        types[column] ? rows.map((row) => row[column]) : [],
        types[column],
        firstDayMs,
      ),
    );
    yield csvText(
      rows.map((row) => [...spellers.map((spell, column) => spell(row[column])), ...constants]),
    );
  }
}
