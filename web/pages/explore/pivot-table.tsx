import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { formatValue } from '../../../common/format.ts';
import { sum } from '../../../common/statistics.ts';
import { thousands } from '../../../common/text.ts';
import type { Row, Value } from '../../api.ts';
import { SmallButton } from '../../components/controls.tsx';
import { Link } from '../../components/link.tsx';
import { titleWithUnit } from '../../components/table.tsx';
import { profileIn } from '../../names.ts';
import { keeping } from './filters.ts';
import { depthOf, isTotal, type Layout } from './layout.ts';
import { bestFirst, change, drillDown, levelBelow, type Pivot } from './pivot.ts';
import { useArrowKeys } from './use-arrow-keys.ts';
import { memberNamed, valueLabel } from './words.ts';

/** A browser lays out this much at once without a pause. More is drawn on demand. */
const LINES_AT_FIRST = 100;
const COLUMNS_AT_FIRST = 100;

const headLabel = (head?: Value): string => (head === undefined ? 'Total' : valueLabel(head));

/** With one measure, its title is said once, and the columns' own names are the headings. */
const isCompact = ({ column, measures }: Pivot): boolean =>
  column !== null && measures.length === 1;

interface HeadingProps {
  pivot: Pivot;
  member: string;
  head?: Value;
}

/** A column of labels is frozen where `freezeLabels` found that it begins. */
const labelStyle = (level: number): { class: string; style: string } => ({
  class: 'label',
  style: `--left: var(--left-${level})`,
});

/** A single column of totals is frozen on the right. */
function figureStyle(pivot: Pivot, head?: Value): { class: string } {
  const overall = isCompact(pivot) ? 'overall alone' : 'overall';
  return { class: pivot.column && head === undefined ? `number ${overall}` : 'number' };
}

function SortingHeading({ pivot, member, head }: HeadingProps): JSX.Element {
  const { cube, rows, column, measures, sort } = pivot;
  const own = sort?.member === member && sort.head === head ? sort : null;
  const next = own ? { ...own, isDescending: !own.isDescending } : bestFirst(cube, member, head);
  const isFigure = measures.includes(member);
  const title = titleWithUnit(memberNamed(cube, member));
  return (
    <th
      scope="col"
      {...(isFigure ? figureStyle(pivot, head) : labelStyle(rows.indexOf(member)))}
      aria-sort={own ? (own.isDescending ? 'descending' : 'ascending') : undefined}
    >
      <button
        class="plain"
        aria-label={column && isFigure ? `${title}, ${headLabel(head)}` : title}
        title="Sort by this column"
        onClick={() => change(pivot, { sort: next })}
      >
        {isFigure && isCompact(pivot) ? headLabel(head) : title}
      </button>
    </th>
  );
}

function labelOf(pivot: Pivot, line: Row, name: string, below?: string): JSX.Element | string {
  const level = pivot.rows.indexOf(name);
  if (level === depthOf(pivot, line)) return 'Total';
  const label = valueLabel(line[name]);
  if (!below || level < pivot.rows.length - 1)
    return <Link to={profileIn(line, name)}>{label}</Link>;
  return (
    <button
      class="plain"
      title={`Drill down to ${memberNamed(pivot.cube, below).title}`}
      onClick={() => change(pivot, drillDown(pivot, line, below))}
    >
      {label} ›
    </button>
  );
}

function figureCells(layout: Layout, line: Row, head?: Value): JSX.Element[] {
  const { pivot, figuresOf, isPartial } = layout;
  const figures = figuresOf(line, head);
  function open(measure: string): void {
    const names = pivot.rows.slice(0, depthOf(pivot, line));
    const where = [
      ...names.flatMap((name) => keeping(name, line[name] ?? null)),
      ...(head === undefined ? [] : keeping(pivot.column ?? '', head)),
    ];
    change(pivot, { cell: { measure, where } });
  }
  return pivot.measures.map((measure) => (
    <td {...figureStyle(pivot, head)}>
      {figures && (
        <button class="plain" title="Show the rows behind this" onClick={() => open(measure)}>
          {formatValue(figures[measure], memberNamed(pivot.cube, measure))}
          {figures[measure] !== null && isPartial(figures, measure) && '†'}
        </button>
      )}
    </td>
  ));
}

/**
 * Each column of labels sticks where the one before it ends, which only the browser knows. Where
 * they would leave the figures no room, as on a phone, the outer ones slide out of view.
 */
function freezeLabels(table: HTMLTableElement | null): void {
  const box = table?.parentElement;
  if (!box) return;
  const labels = [...table.querySelectorAll('thead tr:last-child .label')];
  const widths = labels.map((label) => label.getBoundingClientRect().width);
  const fitting = widths.findIndex((_, from) => sum(widths.slice(from)) < 0.6 * box.clientWidth);
  let leftPx = -sum(widths.slice(0, fitting));
  widths.forEach((widthPx, level) => {
    box.style.setProperty(`--left-${level}`, `${leftPx}px`);
    leftPx += widthPx;
  });
  box.style.setProperty('--labels', `${leftPx}px`);
}

function More({
  noun,
  shown,
  all,
  onShow,
}: {
  noun: string;
  shown: number;
  all: number;
  onShow: (count: number) => void;
}): JSX.Element | null {
  if (shown >= all) return null;
  return (
    <p class="more muted">
      The first {thousands(shown)} of {thousands(all)} {noun} are shown.
      <SmallButton onClick={() => onShow(shown * 4)}>Show more {noun}</SmallButton>
    </p>
  );
}

export function PivotTable({ layout }: { layout: Layout }): JSX.Element {
  const { pivot, lines } = layout;
  const { cube, rows, column, measures } = pivot;
  const [lineCount, setLineCount] = useState(LINES_AT_FIRST);
  const [headCount, setHeadCount] = useState(Math.ceil(COLUMNS_AT_FIRST / measures.length));
  const keys = useArrowKeys();
  useLayoutEffect(() => freezeLabels(keys.ref.current));

  const details = lines.filter((line) => !isTotal(pivot, line));
  const end = details[lineCount] ? lines.indexOf(details[lineCount]) : lines.length;
  // The grand total stays in view, however many lines are left for later.
  const shown = lines.filter((line, at) => at < end || line.depth === 0);
  const heads = [...layout.heads.slice(0, headCount), undefined];
  const below = levelBelow(pivot);
  return (
    <>
      {column && isCompact(pivot) && (
        <h3>
          {titleWithUnit(memberNamed(cube, measures[0] ?? ''))}, by{' '}
          {memberNamed(cube, column).title}
        </h3>
      )}
      <div class="scroll pivot">
        <table {...keys}>
          <thead>
            {column && !isCompact(pivot) && (
              <tr>
                {rows.map((_, level) => (
                  <td {...labelStyle(level)} />
                ))}
                {heads.map((head) => (
                  <th scope="colgroup" colSpan={measures.length}>
                    {headLabel(head)}
                  </th>
                ))}
              </tr>
            )}
            <tr>
              {rows.map((name) => (
                <SortingHeading pivot={pivot} member={name} />
              ))}
              {heads.flatMap((head) =>
                measures.map((name) => <SortingHeading pivot={pivot} member={name} head={head} />),
              )}
            </tr>
          </thead>
          <tbody>
            {shown.map((line) => (
              <tr class={line.is_total ? 'total' : undefined}>
                {rows.map((name, level) =>
                  level > depthOf(pivot, line) ? (
                    <td {...labelStyle(level)} />
                  ) : (
                    <th scope="row" {...labelStyle(level)}>
                      {labelOf(pivot, line, name, below)}
                    </th>
                  ),
                )}
                {heads.flatMap((head) => figureCells(layout, line, head))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <More noun="rows" shown={lineCount} all={details.length} onShow={setLineCount} />
      <More noun="columns" shown={headCount} all={layout.heads.length} onShow={setHeadCount} />
    </>
  );
}
