import { groupBy, indexBy, isKnown, unique } from '../../common/collections.ts';
import type { Row } from '../../schema/table.ts';
import type { Test } from './filters.ts';
import type { Grouping } from './plan.ts';
import { keyOf } from './rows.ts';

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
  const keyAt = (row: Row, depth: number): string => keyOf(row, by.slice(0, depth));
  const indexes = totals.map((level, depth) => indexBy(level, (row) => keyAt(row, depth)));
  const blanks = Object.fromEntries(by.map((name) => [name, null]));

  function arrange(group: readonly Row[], depth: number): Row[] {
    if (depth === by.length) return group.map((row) => ({ ...row, is_total: depth === 0, depth }));
    const parts = [...groupBy(group, (row) => keyAt(row, depth + 1)).values()].flatMap((part) =>
      arrange(part, depth + 1),
    );
    const total = indexes[depth]?.get(keyAt(group[0] ?? {}, depth));
    return total ? [...parts, { ...blanks, ...total, is_total: true, depth }] : parts;
  }
  return arrange(rows, 0);
}

/**
 * Filters for the groups that appear on a page of results, so that a follow-up query stays as small
 * as the page.
 */
export function onPage(by: readonly Grouping[], page: readonly Row[]): Test[] {
  return by.map(({ name }) => ({
    kind: 'or',
    tests: [
      { kind: 'in', member: name, values: unique(page.map((row) => row[name])).filter(isKnown) },
      { kind: 'unknown', member: name },
    ],
  }));
}
