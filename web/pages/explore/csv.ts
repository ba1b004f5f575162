import { csvText, disarmFormula } from '../../../common/csv-text.ts';
import { depthOf, type Layout } from './layout.ts';
import { memberNamed, valueLabel } from './words.ts';

/** The whole table as it is laid out, for a spreadsheet. Figures are unrounded, and times are in seconds. */
export function tableCsv({ pivot, lines, heads, figuresOf }: Layout): string {
  const { cube, rows, column, measures } = pivot;
  const columns = [...heads, undefined].flatMap((head) =>
    measures.map((measure) => {
      const { title, unit } = memberNamed(cube, measure);
      const group = column ? `${head === undefined ? 'Total' : valueLabel(head)}: ` : '';
      return { head, measure, title: `${group}${title}${unit === 's' ? ' (s)' : ''}` };
    }),
  );
  const header = [...rows.map((name) => memberNamed(cube, name)), ...columns];
  const body = lines.map((line) => [
    ...rows.map((name, level) => (level === depthOf(pivot, line) ? 'Total' : line[name])),
    ...columns.map(({ head, measure }) => figuresOf(line, head)?.[measure]),
  ]);
  const cells = [header.map(({ title }) => title), ...body].map((row) => row.map(disarmFormula));
  // Excel recognises UTF-8 by the byte-order mark.
  return `\ufeff${csvText(cells, '\r\n')}`;
}
