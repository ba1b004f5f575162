// DuckDB's facts have no indexes, so nothing enforces their keys. This writer notes what a load
// changes, and checks the keys of only those rows before the load is kept.
import { FACTS, isFact } from '../../schema/star.ts';
import { refersTo, type Row, type Table, type Value } from '../../schema/table.ts';
import { orphansSql, repeatsSql } from '../keys.ts';
import type { Matching, Writer } from '../warehouse.ts';
import type { DuckdbConnection } from './duckdb-connection.ts';

export class KeyGuard implements Writer {
  readonly dialect = 'duckdb';
  private readonly db: DuckdbConnection;
  /** The sessions that had rows inserted, by fact. */
  private readonly insertedSessions = new Map<Table, Set<number>>();
  /** The facts that must be checked in full, because any of their rows may have a broken key. */
  private readonly suspects = new Set<Table>();

  constructor(db: DuckdbConnection) {
    this.db = db;
  }

  async query<Result = Row>(sql: string, values?: readonly Value[]): Promise<Result[]> {
    const { rows, isSelect } = await this.db.run(sql, values);
    if (!isSelect) for (const fact of FACTS) this.suspects.add(fact);
    return rows as Result[];
  }

  insert(table: Table, rows: Iterable<Row>): Promise<void> {
    return this.db.insert(table, isFact(table) ? this.noted(table, rows) : rows);
  }

  update(table: Table, changes: Row, where: Matching): Promise<void> {
    if (isFact(table)) this.suspects.add(table);
    if (table.key.some((name) => name in changes)) this.suspectFactsOf(table);
    return this.db.update(table, changes, where);
  }

  async delete(table: Table, where?: Matching): Promise<void> {
    const before = this.db.rowsChanged;
    await this.db.delete(table, where);
    if (this.db.rowsChanged > before) this.suspectFactsOf(table);
  }

  /** Throws if a fact has a duplicate key, or a foreign key that its dimension lacks. */
  async verify(): Promise<void> {
    for (const fact of FACTS) {
      const sessions = [...(this.insertedSessions.get(fact) ?? [])];
      if (!this.suspects.has(fact) && sessions.length === 0) continue;
      const where = this.suspects.has(fact) ? 'TRUE' : `session_key IN (${sessions.join(', ')})`;
      if (await this.counts(orphansSql(fact, where)))
        throw new Error(`${fact.name} would violate a foreign key`);
      if (await this.counts(repeatsSql(fact, where)))
        throw new Error(`${fact.name} would have a duplicate key`);
    }
  }

  private *noted(fact: Table, rows: Iterable<Row>): Generator<Row> {
    const sessions = this.insertedSessions.get(fact) ?? new Set();
    this.insertedSessions.set(fact, sessions);
    for (const row of rows) {
      sessions.add(Number(row.session_key));
      yield row;
    }
  }

  private suspectFactsOf(dimension: Table): void {
    for (const fact of FACTS) if (refersTo(fact, dimension).length > 0) this.suspects.add(fact);
  }

  private async counts(sql: string): Promise<number> {
    const [row] = await this.db.query<{ n: number }>(sql);
    return row?.n ?? 0;
  }
}
