// What a pivot asks of the cube.
import type { WrittenQuery } from '../../../cube/query/equivalents.ts';
import type { Query } from '../../api.ts';
import { memberOf } from './filters.ts';
import type { Pivot } from './pivot.ts';

/** Whether the lines are grouped under the subtotals of their outer dimensions. */
export const isNested = ({ rows, subtotals }: Pivot): boolean => subtotals && rows.length > 1;

/** The filters on dimensions. Those on measures choose lines by their totals, and say nothing of a cell. */
export const factFilters = ({ cube, where }: Pivot): string[] =>
  where.filter((text) => !cube.measures.some(({ name }) => name === memberOf(text)));

/** The cube sorts too: it alone knows that races go by round, and its limit then cuts off the right end. */
function orderOf(pivot: Pivot): string[] {
  const { rows, sort } = pivot;
  if (!sort || sort.head !== undefined) return [];
  const outer = isNested(pivot) ? rows.slice(0, Math.max(0, rows.indexOf(sort.member))) : [];
  return [...outer, `${sort.isDescending ? '-' : ''}${sort.member}`];
}

/** Gives the table's lines, with their figures over all columns. */
export function linesQuery(pivot: Pivot): Query {
  const { rows, measures, where, subtotals } = pivot;
  return { measures, by: rows, where, order: orderOf(pivot), subtotals };
}

export function cellsQuery(pivot: Pivot): Query | null {
  const { rows, column, measures, subtotals } = pivot;
  return column ? { measures, by: [column, ...rows], where: factFilters(pivot), subtotals } : null;
}

/**
 * The table as one query, with a row for each cell. A query cannot choose lines by their totals
 * while it lists their parts, so then it `hasMore` rows than the table.
 */
export function plainQuery(pivot: Pivot): { query: WrittenQuery; hasMore: boolean } {
  const { rows, column, measures, where, top } = pivot;
  if (column) {
    const query = { measures, by: [...rows, column], where: factFilters(pivot) };
    return { query, hasMore: top !== null || query.where.length < where.length };
  }
  const limit = isNested(pivot) ? undefined : (top ?? undefined);
  return {
    query: { measures, by: rows, where, order: orderOf(pivot), limit },
    hasMore: top !== null && isNested(pivot),
  };
}
