import type { JSX } from 'preact';
import { formatValue, type Style } from '../../common/format.ts';
import type { Row } from '../api.ts';
import { profileIn } from '../names.ts';
import { Link } from './link.tsx';

export interface Column extends Style {
  name: string;
  title: string;
  /** Set for text that is aligned like numbers. */
  isFigure?: boolean;
  /** For a percentage that is drawn as a bar behind its figure. */
  isShare?: boolean;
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

/** A row's `partial` names the columns that are on record for only some of its races. */
export function Table({
  rows,
  columns,
  colourOf,
}: {
  rows: readonly Row[];
  columns: readonly Column[];
  colourOf?: (row: Row) => string;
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
  return (
    <div class="scroll" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th scope="col" class={classes[index]}>
                {titleWithUnit(column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr class={row.is_total ? 'total' : undefined}>
              {columns.map((column, index) => (
                <td
                  class={`${classes[index] ?? ''}${column.isShare ? ' share' : ''}`}
                  style={column.isShare ? { '--share': `${Number(row[column.name])}%` } : undefined}
                >
                  {colourOf && column === named && (
                    <span class="swatch" style={{ background: colourOf(row) }} />
                  )}
                  <Link to={profileIn(row, column.name)}>{textOf(row, column, index)}</Link>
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
