import { groupBy, indexBy } from '../../common/collections.ts';
import type { Row } from '../../schema/table.ts';

/**
 * Puts each total after the rows that it covers. `totals[n]` are the rows grouped by the first n
 * of `by`. In a total, the other dimensions are null; `is_total` and `depth` tell that from a
 * member that is itself unknown.
 */
export function withSubtotals(
  rows: readonly Row[],
  totals: readonly (readonly Row[])[],
  by: readonly string[],
): Row[] {
  const keyOf = (row: Row, depth: number): string =>
    JSON.stringify(by.slice(0, depth).map((name) => row[name]));
  const indexes = totals.map((level, depth) => indexBy(level, (row) => keyOf(row, depth)));
  const blanks = Object.fromEntries(by.map((name) => [name, null]));

  function arrange(group: readonly Row[], depth: number): Row[] {
    if (depth === by.length) return group.map((row) => ({ ...row, is_total: depth === 0, depth }));
    const parts = [...groupBy(group, (row) => keyOf(row, depth + 1)).values()].flatMap((part) =>
      arrange(part, depth + 1),
    );
    const total = indexes[depth]?.get(keyOf(group[0] ?? {}, depth));
    return total ? [...parts, { ...blanks, ...total, is_total: true, depth }] : parts;
  }
  return arrange(rows, 0);
}
