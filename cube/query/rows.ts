import type { Row } from '../../schema/table.ts';

export function numberIn(row: Row | undefined, name: string): number | null {
  const value = row?.[name];
  return typeof value === 'number' ? value : null;
}

/** Equal for rows that agree on all of `names`. */
export function keyOf(row: Partial<Row>, names: readonly string[]): string {
  return JSON.stringify(names.map((name) => row[name]));
}
