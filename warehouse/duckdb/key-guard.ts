import { FACTS } from '../../schema/star.ts';
import { keyColumn, type Row, type Table, type Value } from '../../schema/table.ts';
import { orphansSql, repeatsSql } from '../keys.ts';
import type { Reader, Writer } from '../warehouse.ts';
import type { DuckdbConnection } from './duckdb-connection.ts';

/** Any statement but these may have broken a key, anywhere. */
const HARMLESS = /^\s*(SELECT\b|(DELETE FROM|TRUNCATE) (fact|load)_|UPDATE (dim|load)_)[^;]*$/;

/** The values that were written to one foreign key of a fact. */
interface Written {
  name: string;
  dimension: Table;
  keys: Set<number>;
}

const numbersIn = (keys: Written['keys']): number[] => [...keys].sort((a, b) => a - b);

const rangeOf = (sorted: readonly number[]): string =>
  `BETWEEN ${sorted[0] ?? 0} AND ${sorted.at(-1) ?? 0}`;

async function finds(db: Reader, countSql: string): Promise<boolean> {
  return Boolean((await db.query(countSql))[0]?.n);
}

/** Few keys are distinct. Joining the facts to each dimension instead takes ten times as long. */
async function hasOrphans(db: Reader, columns: readonly Written[]): Promise<boolean> {
  const wanted = columns.map(({ keys }) => numbersIn(keys));
  const selects = columns.map(({ dimension }, at) => {
    const key = keyColumn(dimension);
    return `SELECT ${at} AS place, ${key} AS key FROM ${dimension.name} WHERE ${key} ${rangeOf(wanted[at] ?? [])}`;
  });
  const missing = wanted.map((keys) => new Set(keys));
  const held = await db.query<{ place: number; key: number }>(selects.join(' UNION ALL '));
  for (const { place, key } of held) missing[place]?.delete(key);
  return missing.some(({ size }) => size > 0);
}

/** Stands in for the indexes that DuckDB's facts do without: it notes what is written, and checks that. */
export class KeyGuard implements Writer {
  readonly dialect = 'duckdb';
  private readonly db: DuckdbConnection;
  private readonly written = new Map<Table, Written[]>();
  private mustCheckAll = false;

  constructor(db: DuckdbConnection) {
    this.db = db;
  }

  query<Result = Row>(sql: string, values?: readonly Value[]): Promise<Result[]> {
    this.mustCheckAll ||= !HARMLESS.test(sql);
    return this.db.query<Result>(sql, values);
  }

  insert(table: Table, rows: Iterable<Row>): Promise<void> {
    if (!FACTS.includes(table)) return this.db.insert(table, rows);
    const columns =
      this.written.get(table) ??
      Object.entries(table.columns).flatMap(([name, { references }]): Written[] =>
        references ? [{ name, dimension: references, keys: new Set() }] : [],
      );
    this.written.set(table, columns);
    return this.db.insert(table, rows, (buffer) => {
      for (const { name, keys } of columns) buffer.collect(name, keys);
    });
  }

  /** `reader` must see all that was written. */
  async verify(reader: Reader): Promise<void> {
    for (const fact of FACTS) {
      const columns = this.written.get(fact) ?? [];
      const sessions = columns.find(({ name }) => name === 'session_key')?.keys ?? new Set();
      if (!this.mustCheckAll && sessions.size === 0) continue;
      if (await (this.mustCheckAll ? finds(reader, orphansSql(fact)) : hasOrphans(reader, columns)))
        throw new Error(`${fact.name} would violate a foreign key`);
      const where = this.mustCheckAll ? 'TRUE' : `session_key ${rangeOf(numbersIn(sessions))}`;
      if (await finds(reader, repeatsSql(fact, where)))
        throw new Error(`${fact.name} would have a duplicate key`);
    }
  }
}
