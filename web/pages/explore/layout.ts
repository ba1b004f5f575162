// Lays the cube's answers out as a table. It puts figures in order, and works out none.
import { groupBy, indexBy, unique } from '../../../common/collections.ts';
import { numberOf, type Answer, type Row, type Value } from '../../api.ts';
import type { Pivot } from './pivot.ts';
import { isNested } from './queries.ts';

export interface Layout {
  pivot: Pivot;
  /** The answer that is grouped by the rows, and the one that is grouped by the column too. */
  totals: Answer;
  cells: Answer | undefined;
  /** In order, each total after the lines that it covers. Lines below the top N are left out. */
  lines: Row[];
  /** The members of the column dimension in which some line has a figure. */
  heads: Value[];
  /** How many lines there are to take the top N from. In a nested table, these are its outer groups. */
  ranked: number;
  /** The row with a line's figures in a column or, with no `head`, over all of them. */
  figuresOf: (line: Row, head?: Value) => Row | undefined;
  /** Whether the cube marks this figure as resting on only a part of what was asked. */
  isPartial: (figures: Row, measure: string) => boolean;
  hasPartial: boolean;
}

/** How many of the rows' dimensions a line is grouped by. */
export const depthOf = ({ rows }: Pivot, line: Row): number => Number(line.depth ?? rows.length);

export const isTotal = (pivot: Pivot, line: Row): boolean =>
  depthOf(pivot, line) < pivot.rows.length;

const keyOf = (names: readonly string[], row: Row, depth: number): string =>
  JSON.stringify(names.slice(0, depth).map((name) => row[name]));

/** The cells are grouped by the column first, so each is one level deeper than its line. */
function cellsByLine(pivot: Pivot, cells: readonly Row[]): Map<string, Map<Value, Row>> {
  const lines = groupBy(
    cells.filter(({ depth }) => depth !== 0),
    (cell) => keyOf(pivot.rows, cell, Number(cell.depth ?? Infinity) - 1),
  );
  const headOf = (cell: Row): Value => cell[pivot.column ?? ''] ?? null;
  return new Map([...lines].map(([key, own]) => [key, indexBy(own, headOf)]));
}

/**
 * The rows that the cube marks as having a gap, and the totals that take them in. A mark on every
 * figure would tell no more than the cube's warning does.
 */
function partialRows({ data, columns, partial }: Answer, measure: string): Row[] {
  const indexes = new Set(partial?.[measure]);
  const marked = data.filter((row, at) => !row.is_total && indexes.has(at));
  if (marked.length === data.filter((row) => !row.is_total).length) return [];
  const names = columns.map(({ name }) => name);
  const totals = groupBy(
    data.filter((row) => row.is_total),
    ({ depth }) => Number(depth),
  );
  const above = [...totals].flatMap(([depth, own]) => {
    const keys = new Set(marked.map((row) => keyOf(names, row, depth)));
    return own.filter((row) => keys.has(keyOf(names, row, depth)));
  });
  return [...marked, ...above];
}

/** The lines in blocks that stay together: one for each outer group, or for each line of a flat table. */
function sortedBlocks(pivot: Pivot, all: Row[], figuresOf: Layout['figuresOf']): Row[][] {
  const { rows, measures, sort } = pivot;
  const totals = indexBy(all, (line) => keyOf(pivot.rows, line, depthOf(pivot, line)));

  function sorted(blocks: Row[][]): Row[][] {
    if (!sort || !measures.includes(sort.member)) return blocks;
    const sign = sort.isDescending ? -1 : 1;
    const ranked = blocks.map((block) => {
      // A block ends with its own total. Unknown figures come last, whichever the direction.
      const figure = numberOf(figuresOf(block.at(-1) ?? {}, sort.head)?.[sort.member]);
      return { block, rank: figure === null ? Number.MAX_VALUE : sign * figure };
    });
    return ranked.sort((a, b) => a.rank - b.rank).map(({ block }) => block);
  }

  function blocksOf(lines: Row[], depth: number): Row[][] {
    if (depth === rows.length || !isNested(pivot)) return sorted(lines.map((line) => [line]));
    const groups = groupBy(lines, (line) => keyOf(pivot.rows, line, depth));
    return sorted(
      [...groups].map(([key, own]) => [...blocksOf(own, depth + 1).flat(), totals.get(key) ?? {}]),
    );
  }
  return blocksOf(
    all.filter((line) => !isTotal(pivot, line)),
    1,
  );
}

export function layOut(pivot: Pivot, totals: Answer, cells?: Answer): Layout {
  const byLine = cellsByLine(pivot, cells?.data ?? []);
  const cellsOf = (line: Row): Map<Value, Row> | undefined =>
    byLine.get(keyOf(pivot.rows, line, depthOf(pivot, line)));
  const figuresOf: Layout['figuresOf'] = (line, head) =>
    head === undefined ? line : cellsOf(line)?.get(head);

  const blocks = sortedBlocks(pivot, totals.data, figuresOf);
  const kept = blocks.slice(0, pivot.top ?? undefined).flat();
  const grandTotal = totals.data.filter((line) => line.depth === 0 && isTotal(pivot, line));
  const details = kept.filter((line) => !isTotal(pivot, line));
  const used = new Set(details.flatMap((line) => [...(cellsOf(line)?.keys() ?? [])]));
  const everyHead = unique(
    (cells?.data ?? []).flatMap((cell) =>
      cell.depth === 0 ? [] : (cell[pivot.column ?? ''] ?? null),
    ),
  );
  // The cube's limit cuts through a column, whose missing cells would read as empty ones.
  const wholeHeads = cells?.truncated ? everyHead.slice(0, -1) : everyHead;
  const answers = cells ? [totals, cells] : [totals];
  const partial = new Map(
    pivot.measures.map((name) => [
      name,
      new Set(answers.flatMap((answer) => partialRows(answer, name))),
    ]),
  );
  return {
    pivot,
    totals,
    cells,
    lines: kept.length > 0 ? [...kept, ...grandTotal] : [],
    heads: wholeHeads.filter((head) => used.has(head)),
    ranked: blocks.length,
    figuresOf,
    isPartial: (figures, measure) => partial.get(measure)?.has(figures) ?? false,
    hasPartial: [...partial.values()].some(({ size }) => size > 0),
  };
}
