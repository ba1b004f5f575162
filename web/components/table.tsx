import type { ComponentChildren, JSX } from 'preact';
import { formatValue, type Style } from '../../common/format.ts';
import type { Row, Value } from '../api.ts';
import type { Livery } from '../colours.ts';
import { profileIn } from '../names.ts';
import { Link } from './link.tsx';
import { useSort } from './view-state.ts';

export interface Column extends Style {
  name: string;
  title: string;
  /** Set for text that is aligned like numbers. */
  isFigure?: boolean;
  /** For a percentage that is drawn as a bar behind its figure. */
  isShare?: boolean;
  /** Whether to mark the lowest value, as a timing screen marks the quickest sector. */
  marksLowest?: boolean;
  /** What a cell shows in place of its value, which still sorts it. */
  cell?: (row: Row) => ComponentChildren;
}

export function titleWithUnit({ title, unit, format }: Column): string {
  return unit &&
    format !== 'time' &&
    unit !== 'points' &&
    !['count', 'laps', 'stops', 'places'].includes(unit) &&
    !title.toLowerCase().includes(unit)
    ? `${title} (${unit})`
    : title;
}

/** Numbers come before text, as places do before "DNF", and text that holds numbers goes by those. */
function compareValues(a: Value | undefined, b: Value | undefined): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return String(a).localeCompare(String(b), 'en', { numeric: true });
}

/** Totals and unknown values stay last, in either direction. */
function sorted(rows: readonly Row[], sort: string): readonly Row[] {
  const name = sort.replace(/^-/, '');
  const sign = name === sort ? 1 : -1;
  const rank = (row: Row): number => (row.is_total ? 2 : Number((row[name] ?? null) === null));
  return name
    ? rows.toSorted((a, b) => rank(a) - rank(b) || sign * compareValues(a[name], b[name]))
    : rows;
}

/** A press sorts upwards, the next downwards, and the third gives the card's own order back. */
function Heading({ column, className }: { column: Column; className?: string }): JSX.Element {
  const [sort, setSort] = useSort();
  const { name } = column;
  const direction = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
  const next = direction === 'ascending' ? `-${name}` : direction ? '' : name;
  return (
    <th scope="col" class={className} aria-sort={direction}>
      {import.meta.env.SSR ? (
        titleWithUnit(column)
      ) : (
        <button type="button" class="plain" onClick={() => setSort(next)}>
          {titleWithUnit(column)}
        </button>
      )}
    </th>
  );
}

/** A row's `partial` names the columns that are on record for only some of its races. */
export function Table({
  rows,
  columns,
  liveryOf,
}: {
  rows: readonly Row[];
  columns: readonly Column[];
  liveryOf?: (row: Row) => Livery;
}): JSX.Element {
  const classes = columns.map(({ name, unit, format, isFigure }) => {
    if (isFigure || unit || format || rows.some((row) => typeof row[name] === 'number'))
      return 'number';
    return rows.some((row) => String(row[name]).length > 50) ? 'prose' : undefined;
  });
  const named = columns.find(({ name }) => /^(driver|team)/.test(name));
  const textOf = (row: Row, column: Column, index: number): string =>
    row.is_total && row[column.name] === null && !column.unit
      ? index === row.depth
        ? 'Total'
        : ''
      : formatValue(row[column.name], column);
  const lowest = columns.map(({ name, marksLowest }) =>
    marksLowest ? Math.min(...rows.map((row) => Number(row[name] ?? Infinity))) : undefined,
  );
  const cellClass = (row: Row, { name, isShare }: Column, index: number): string =>
    [classes[index], isShare && 'share', row[name] === (lowest[index] ?? NaN) && 'quickest']
      .filter(Boolean)
      .join(' ');
  const hasChosen = liveryOf && rows.some((row) => liveryOf(row).isFaded);
  const rowClass = (row: Row): string | undefined =>
    row.is_total ? 'total' : hasChosen ? (liveryOf(row).isFaded ? 'faded' : 'chosen') : undefined;
  const [sort] = useSort();
  return (
    <div class="scroll" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <Heading column={column} className={classes[index]} />
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted(rows, sort).map((row) => (
            <tr class={rowClass(row)}>
              {columns.map((column, index) => (
                <td
                  class={cellClass(row, column, index)}
                  style={column.isShare ? { '--share': `${Number(row[column.name])}%` } : undefined}
                >
                  {liveryOf && column === named && (
                    <span class="swatch" style={{ background: liveryOf(row).colour }} />
                  )}
                  {column.cell?.(row) ?? (
                    <Link to={profileIn(row, column.name)}>{textOf(row, column, index)}</Link>
                  )}
                  {row[column.name] !== null &&
                    String(row.partial).split(' ').includes(column.name) &&
                    '†'}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
