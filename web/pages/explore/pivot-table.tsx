import type { JSX } from 'preact';
import { indexBy } from '../../../common/collections.ts';
import { formatValue } from '../../../common/format.ts';
import type { Answer, Row, Value } from '../../api.ts';
import { columnNamed } from '../../charts/parts.ts';
import { Link } from '../../components/link.tsx';
import { titleWithUnit } from '../../components/table.tsx';
import { profileIn } from '../../names.ts';
import { navigate } from '../../url-state.ts';
import { drillDown, levelBelow, memberFilter, type Pivot } from './pivot.ts';

export interface Cell {
  measure: string;
  where: string[];
}

interface Props {
  pivot: Pivot;
  /**
   * The answer grouped by the row dimensions alone. It gives the table's lines and its Total
   * columns.
   */
  totals: Answer;
  /** The answer grouped by the column dimension and then the row dimensions. */
  cells?: Answer;
  /** The members of the column dimension. */
  heads: Value[];
  onOpen: (cell: Cell) => void;
}

export function PivotTable({ pivot, totals, cells, heads, onOpen }: Props): JSX.Element {
  const { cube, rows, column, measures } = pivot;
  const declared = [...cube.dimensions, ...cube.measures];
  const depthOf = (row: Row, levelsAbove = 0): number =>
    row.depth === undefined ? rows.length : Number(row.depth) - levelsAbove;
  const keyOf = (head: Value | undefined, row: Row, depth: number): string =>
    JSON.stringify([head, depth, ...rows.slice(0, depth).map((name) => row[name])]);
  const index = indexBy(cells?.data ?? [], (row) => keyOf(row[column ?? ''], row, depthOf(row, 1)));
  const below = levelBelow(pivot, rows.at(-1) ?? '');
  const label = (value: Value | undefined): string => (value === null ? 'Unknown' : String(value));

  function heading(row: Row, name: string, level: number): JSX.Element {
    const depth = depthOf(row);
    const canDrill = below && level === rows.length - 1 && depth === rows.length;
    return (
      <th scope="row">
        {canDrill ? (
          <button
            class="plain"
            title={`Drill down to ${columnNamed(declared, below).title}`}
            onClick={() => navigate(drillDown(pivot, row, below))}
          >
            {label(row[name])} ›
          </button>
        ) : level < depth ? (
          <Link to={profileIn(row, name)}>{label(row[name])}</Link>
        ) : (
          level === depth && 'Total'
        )}
      </th>
    );
  }

  function figures(line: Row, row: Row | undefined, ofColumn: string[]): JSX.Element[] {
    const where = [
      ...rows.slice(0, depthOf(line)).map((name) => memberFilter(name, line[name])),
      ...ofColumn,
    ];
    return measures.map((measure) => (
      <td class="number">
        {row && (
          <button
            class="plain"
            title="Show the rows behind this"
            onClick={() => onOpen({ measure, where })}
          >
            {formatValue(row[measure], columnNamed(declared, measure))}
          </button>
        )}
      </td>
    ));
  }

  const groups = [...heads.map(label), 'Total'];
  return (
    <div class="scroll">
      <table>
        <thead>
          {column && (
            <tr>
              {rows.length > 0 && <td colSpan={rows.length} />}
              {groups.map((title) => (
                <th scope="colgroup" colSpan={measures.length}>
                  {title}
                </th>
              ))}
            </tr>
          )}
          <tr>
            {rows.map((name) => (
              <th scope="col">{columnNamed(declared, name).title}</th>
            ))}
            {groups.flatMap(() =>
              measures.map((name) => (
                <th scope="col" class="number">
                  {titleWithUnit(columnNamed(declared, name))}
                </th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {totals.data.map((line) => (
            <tr class={line.is_total ? 'total' : undefined}>
              {rows.map((name, level) => heading(line, name, level))}
              {heads.flatMap((head) =>
                figures(line, index.get(keyOf(head, line, depthOf(line))), [
                  memberFilter(column ?? '', head),
                ]),
              )}
              {figures(line, line, [])}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
