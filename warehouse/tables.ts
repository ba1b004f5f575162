// Reading declared tables, in SQL that both engines take.
import { quoteName, type Dialect } from '../schema/ddl.ts';
import type { RowOf, Table, Value } from '../schema/table.ts';
import type { Reader } from './warehouse.ts';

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
  values: readonly Value[] = [],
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
