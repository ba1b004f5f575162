// Which of a table's figures a chart shows, and in what way.
import { isKnown, unique } from '../../../common/collections.ts';
import { thousands } from '../../../common/text.ts';
import type { MemberInfo } from '../../../cube/model/describe.ts';
import type { Row } from '../../api.ts';
import { isTotal, type Layout } from './layout.ts';
import type { Pivot } from './pivot.ts';
import { memberNamed, valueLabel, withLabels } from './words.ts';

export type ChartKind = 'lines' | 'bars' | 'dots';

/** Beyond these, marks cannot be told apart. */
const MOST_NAMES = 30;
const MOST_SERIES = 8;

/** The dimensions along which a line means something. */
const SEQUENCES = 'season decade year date month round lap_number tyre_life age'.split(' ');

export interface Plot {
  kind: ChartKind;
  /** The kinds that can show this table, the most fitting first. */
  kinds: ChartKind[];
  measure: MemberInfo;
  /** The dimensions that place a figure on the axis, and those that tell its series. */
  along: string[];
  across: string[];
  rows: Row[];
  /** The places on the axis, in order. */
  places: string[];
  /** What is left out, if anything is. */
  note?: string;
}

/** The innermost name comes first, as a long label is cut at its end. */
export const labelIn = (row: Row, names: readonly string[]): string =>
  names
    .map((name) => valueLabel(row[name]))
    .reverse()
    .join(' · ');

/** Counts are bars from zero. Times and speeds differ by too little for that, so they are dots. */
function kindsFor({ cube }: Pivot, measure: string, hasSequence: boolean): ChartKind[] {
  const { aggregate = '' } = cube.measures.find(({ name }) => name === measure) ?? {};
  const isAmount = ['count', 'tally', 'distinct', 'sum', 'share', 'rate'].includes(aggregate);
  const rankings: ChartKind[] = isAmount ? ['bars', 'dots'] : ['dots', 'bars'];
  return hasSequence ? ['lines', ...rankings] : rankings;
}

/** Keeps the rows of the first few labels, and says so if there are more. */
function firstOf(rows: Row[], names: string[], most: number, noun: string): [Row[], string[]] {
  const labels = unique(rows.map((row) => labelIn(row, names)));
  const kept = new Set(labels.slice(0, most));
  return [
    rows.filter((row) => kept.has(labelIn(row, names))),
    labels.length > most ? [`the first ${most} of ${thousands(labels.length)} ${noun}`] : [],
  ];
}

/** Every season or lap from the first to the last, so that a line breaks where one is missing. */
function stepsOf(rows: readonly Row[], sequence: string): string[] {
  const values = unique(rows.map((row) => row[sequence] ?? '')).sort((a, b) => (a < b ? -1 : 1));
  if (sequence === 'decade' || !values.every(Number.isInteger)) return values.map(String);
  const first = Number(values[0]);
  return Array.from({ length: Number(values.at(-1)) - first + 1 }, (_, at) => String(first + at));
}

/** Null if the table has no dimension, or no figure of the measure. */
export function plotOf({ pivot, lines, heads, figuresOf }: Layout): Plot | null {
  const { cube, rows, column, measures, sort, chart } = pivot;
  const measure = pivot.plot ?? measures.find((name) => name === sort?.member) ?? measures[0] ?? '';
  const dimensions = column ? [...rows, column] : rows;
  const sequence = dimensions.findLast((name) => SEQUENCES.includes(name));
  const kinds = kindsFor(pivot, measure, sequence !== undefined);
  const kind = kinds.find((one) => one === chart) ?? kinds[0] ?? 'bars';
  const isLines = sequence !== undefined && kind === 'lines';
  const along = isLines ? [sequence] : rows.length > 0 ? rows : dimensions;

  // A ranking has no room for many columns, so it shows the figures over all of them.
  const isOverall = !column || (!isLines && rows.length > 0 && heads.length > MOST_SERIES);
  const across = (isOverall ? rows : dimensions).filter((name) => !along.includes(name));
  const all = lines
    .filter((line) => !isTotal(pivot, line))
    .flatMap((line) => (isOverall ? [line] : heads.map((head) => figuresOf(line, head))))
    .filter(isKnown)
    .filter((row) => row[measure] !== null && (!isLines || row[sequence] !== null));
  if (along.length === 0 || all.length === 0) return null;

  const [drawn, cut] = isLines
    ? firstOf(all, across, MOST_SERIES, 'lines')
    : firstOf(all, along, MOST_NAMES, 'rows');
  const said = [...cut, ...(column && isOverall ? ['the totals over all columns'] : [])];
  return {
    kind,
    kinds,
    measure: memberNamed(cube, measure),
    along,
    across,
    rows: drawn.map(withLabels),
    places: isLines ? stepsOf(drawn, sequence) : unique(drawn.map((row) => labelIn(row, along))),
    note: said.length > 0 ? `It shows ${said.join(', with ')}.` : undefined,
  };
}
