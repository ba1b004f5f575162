import type { Row, Table, Value } from '../../schema/table.ts';
import { FACTS } from '../../schema/star.ts';
import { orphansSql, repeatsSql } from '../keys.ts';
import type { Writer } from '../warehouse.ts';

/** Any statement but these may have broken a key, anywhere. */
const HARMLESS = /^\s*(SELECT\b|(DELETE FROM|TRUNCATE) (fact|load)_|UPDATE (dim|load)_)[^;]*$/;

/** Stands in for the indexes that DuckDB's facts do without: it notes what is written, and checks that. */
export class KeyGuard implements Writer {
  readonly dialect = 'duckdb';
  private readonly db: Writer;
  private readonly written = new Map<Table, Set<Value | undefined>>();
  private mustCheckAll = false;

  constructor(db: Writer) {
    this.db = db;
  }

  query<Result = Row>(sql: string, values?: readonly Value[]): Promise<Result[]> {
    this.mustCheckAll ||= !HARMLESS.test(sql);
    return this.db.query<Result>(sql, values);
  }

  insert(table: Table, rows: Iterable<Row>): Promise<void> {
    if (!FACTS.includes(table)) return this.db.insert(table, rows);
    const sessions = this.written.get(table) ?? new Set();
    this.written.set(table, sessions);
    function* noted(): Generator<Row> {
      for (const row of rows) {
        sessions.add(row.session_key);
        yield row;
      }
    }
    return this.db.insert(table, noted());
  }

  async verify(): Promise<void> {
    for (const fact of FACTS) {
      const keys = [...(this.written.get(fact) ?? [])].map(Number);
      if (!this.mustCheckAll && keys.length === 0) continue;
      const where = this.mustCheckAll
        ? 'TRUE'
        : `session_key BETWEEN ${Math.min(...keys)} AND ${Math.max(...keys)}`;
      const [found] = await this.db.query(
        `SELECT (${orphansSql(fact, where)}) AS orphans, (${repeatsSql(fact, where)}) AS repeats`,
      );
      if (found?.orphans) throw new Error(`${fact.name} would violate a foreign key`);
      if (found?.repeats) throw new Error(`${fact.name} would have a duplicate key`);
    }
  }
}
