// Reading and changing declared tables, in SQL that both engines take.
import { batches } from '../common/collections.ts';
import { quoteName, type Dialect } from '../schema/ddl.ts';
import type { Row, RowOf, Table, Value } from '../schema/table.ts';
import type { Reader, Writer } from './warehouse.ts';

export function columnList(table: Table, dialect: Dialect): string {
  return Object.keys(table.columns)
    .map((name) => quoteName(name, dialect))
    .join(', ');
}

export function placeholders(values: readonly unknown[]): string {
  return values.map(() => '?').join(', ');
}

export async function readTable<Declared extends Table>(
  db: Reader,
  table: Declared,
  clauses = '',
  values: Value[] = [],
): Promise<RowOf<Declared>[]> {
  const rows = await db.query(
    `SELECT ${columnList(table, db.dialect)} FROM ${table.name} ${clauses}`,
    values,
  );
  // MySQL returns its booleans as 0 and 1.
  for (const [name, column] of Object.entries(table.columns)) {
    if (column.type !== 'boolean') continue;
    for (const row of rows) if (row[name] !== null) row[name] = Boolean(row[name]);
  }
  return rows as RowOf<Declared>[];
}

/** By column, its value or any of several. */
export type Matching = Record<string, Value | Value[]>;

/** Sets `changes` on the rows that match `where`. */
export async function updateRows(
  db: Writer,
  table: Table,
  changes: Row,
  where: Matching,
): Promise<void> {
  const settings = Object.keys(changes).map((name) => `${quoteName(name, db.dialect)} = ?`);
  const tests = Object.entries(where).map(
    ([name, values]) => `${quoteName(name, db.dialect)} IN (${placeholders([values].flat())})`,
  );
  await db.query(`UPDATE ${table.name} SET ${settings.join(', ')} WHERE ${tests.join(' AND ')}`, [
    ...Object.values(changes),
    ...Object.values(where).flat(),
  ]);
}

/** Deletes the rows that have one of `values` in `column`, and match `where`. */
export async function deleteRows(
  db: Writer,
  table: Table,
  column: string,
  values: Iterable<Value>,
  where: Row = {},
): Promise<void> {
  const others = Object.keys(where)
    .map((name) => ` AND ${name} = ?`)
    .join('');
  for (const batch of batches(values, 2000)) {
    await db.query(
      `DELETE FROM ${table.name} WHERE ${column} IN (${placeholders(batch)})${others}`,
      [...batch, ...Object.values(where)],
    );
  }
}
