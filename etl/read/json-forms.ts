// The ways in which one JSON object can hold a whole table: pandas' orients, Polars' columns, and a table under a key.
import { isKnown } from '../../common/collections.ts';
import { asObject, type JsonObject } from '../../common/json.ts';
import { LIMITS } from './limits.ts';
import { paged, type TypedTable } from './typed-rows.ts';

const isNested = (value: unknown): boolean => asObject(value) !== null;
const isRecord = (value: unknown): value is JsonObject => isNested(value) && !Array.isArray(value);

/** Adds a record's keys. One past the limit is enough to refuse the table. */
export function addNames(names: Set<string>, record: unknown): void {
  for (const key in asObject(record)) if (names.size <= LIMITS.columns) names.add(key);
}

export const rowOf = (names: readonly string[], record: unknown): unknown[] =>
  names.map((name) => asObject(record)?.[name]);

/** Its columns are the keys of all its records, as one may lack what another has. */
export function byRecord(records: readonly unknown[]): TypedTable {
  const keys = new Set<string>();
  for (const record of records) addNames(keys, record);
  const names = [...keys];
  return { names, pages: paged(records, (record) => rowOf(names, record)) };
}

/** `columns` are arrays, or objects that are keyed by row. */
function byColumn(columns: [string, unknown][], constants: JsonObject = {}): TypedTable {
  const shown = columns.slice(0, LIMITS.columns + 1);
  const rowKeys = new Set<string>();
  for (const [, cells] of shown) for (const key in asObject(cells)) rowKeys.add(key);
  const pages = paged(rowKeys, (key) => shown.map(([, cells]) => asObject(cells)?.[key]));
  return { names: shown.map(([name]) => name), constants, pages };
}

/** pandas' `index` has rows outside and columns within, and its `columns` the other way round. */
function hasRowsOutside(document: JsonObject): boolean {
  const outer = Object.keys(document);
  const inner = Object.keys(asObject(Object.values(document)[0]) ?? {});
  const areNumbers = (keys: string[]): boolean => keys.every((key) => /^\d+$/.test(key));
  return areNumbers(outer) || (!areNumbers(inner) && outer.length > inner.length);
}

/** Null for an object that is a single record. */
export function tableIn(document: JsonObject): TypedTable | null {
  const { columns, data } = document;
  if (Array.isArray(columns) && Array.isArray(data))
    return { names: columns.map(String), pages: paged(data, (row) => [row].flat()) };
  if (Array.isArray(columns) && columns.every((one) => Array.isArray(asObject(one)?.values)))
    return byColumn((columns as JsonObject[]).map(({ name, values }) => [String(name), values]));

  const entries = Object.entries(document);
  const [list, anotherList] = entries.filter(
    ([, value]) => Array.isArray(value) && isRecord(value[0]),
  );
  if (list && !anotherList) return byRecord(list[1] as unknown[]);

  const nested = entries.filter(([, value]) => isNested(value));
  const [first] = nested.map(([, value]) => value).filter(isKnown);
  if (entries.length === 1 && isRecord(first)) return tableIn(first);
  if (nested.length <= entries.length / 2) return null;
  if (isRecord(first) && hasRowsOutside(document)) return byRecord(Object.values(document));
  return byColumn(nested, Object.fromEntries(entries.filter(([, value]) => !isNested(value))));
}
