import { escape, type Connection, type ResultSetHeader } from 'mysql2/promise';
import type { Row, Table, Value } from '../../schema/table.ts';
import { SqlWriter } from '../sql-writer.ts';
import { columnList } from '../tables.ts';

/** Well under the smallest default `max_allowed_packet`, even if every character takes 3 bytes. */
const STATEMENT_CHARS = 300_000;

function literal(value: Value | undefined): string {
  return typeof value === 'string' ? escape(value) : String(value ?? null);
}

function* insertStatements(table: Table, rows: Iterable<Row>): Generator<string> {
  const names = Object.keys(table.columns);
  const head = `INSERT INTO ${table.name} (${columnList(table, 'mysql')}) VALUES `;
  let tuples = '';
  for (const row of rows) {
    tuples += `${tuples && ','}(${names.map((name) => literal(row[name])).join(',')})`;
    if (tuples.length < STATEMENT_CHARS) continue;
    yield head + tuples;
    tuples = '';
  }
  if (tuples) yield head + tuples;
}

export class MysqlConnection extends SqlWriter {
  readonly dialect = 'mysql';
  /** How many rows have been inserted into each table. */
  readonly inserted = new Map<string, number>();
  private readonly connection: Connection;

  constructor(connection: Connection) {
    super();
    this.connection = connection;
  }

  async query<Result = Row>(sql: string, values: readonly Value[] = []): Promise<Result[]> {
    const [rows] = await (values.length > 0
      ? // MariaDB 10.11 refuses a prepared total over a subquery the second time that it is run.
        this.connection.execute(sql, [...values]).finally(() => this.connection.unprepare(sql))
      : this.connection.query(sql));
    return Array.isArray(rows) ? (rows as Result[]) : [];
  }

  async insert(table: Table, rows: Iterable<Row>): Promise<void> {
    // The next statement is built while the server works on the last.
    let running: Promise<unknown> | undefined;
    for (const statement of insertStatements(table, rows)) {
      await running;
      running = this.connection.query<ResultSetHeader>(statement).then(([{ affectedRows }]) => {
        this.inserted.set(table.name, (this.inserted.get(table.name) ?? 0) + affectedRows);
      });
      // If `rows` throws before this is awaited, its rejection must not count as unhandled.
      running.catch(() => {});
    }
    await running;
  }
}
