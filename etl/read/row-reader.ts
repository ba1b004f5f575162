import { shorten } from '../../common/text.ts';
import { meansUnknown, type CellStyle, type CellType } from './cells.ts';
import type { DateOrder } from './dates.ts';
import type { FoundHeader } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { storable, type IssueLog, type Origin } from './issues.ts';
import { isInMilliseconds } from './layout.ts';
import { refuse } from './limits.ts';
import { SUMMARY_ROW } from './racing-cells.ts';
import { cellsOfRows, type CsvRecord } from './records.ts';

/** A field of a layout, at its place in one file. */
interface BoundField {
  name: string;
  type: CellType<unknown>;
  isRequired: boolean;
  /** The field's header, as the file spells it. */
  column: string;
  index: number;
  /** The index of a second column with the same header, or -1. */
  twin: number;
}

const STYLE_LINES = 200;

const isBlank = (cell: string): boolean => cell.trim() === '';

/** Detects the decimal mark that most numbers in these lines use. */
function styleOf(sample: readonly string[], delimiter: string): CellStyle {
  // A cell can hold a comma only if the delimiter is something else, or the cell is quoted.
  if (!sample.some((line) => line.includes(delimiter === ',' ? '"' : ',')))
    return { decimalMark: '.' };
  const cells = cellsOfRows(sample, delimiter)
    .flat()
    .map((cell) => cell.trim());
  // 9,993 and 9.993 could be either thousands or decimals, so they count for least.
  const votes = (mark: string): number => {
    const any = new RegExp(`^-?[\\d., '’\u00a0\u202f]+[${mark}]\\d+$`);
    const thousands = /^-?[1-9]\d{0,2}([.,]\d{3})+$/;
    return cells.reduce(
      (total, cell) => total + (any.test(cell) ? (thousands.test(cell) ? 0.001 : 1) : 0),
      0,
    );
  };
  return { decimalMark: votes(',') > votes('.') ? ',' : '.' };
}

/** Reads records into the fields of a layout, and logs whatever does not fit. */
export class RowReader {
  rowsRead = 0;
  readonly bound: BoundField[];
  /** The template for a row, with every field of the layout null. */
  private readonly blank: Origin & Record<string, unknown>;
  private readonly file: InputFile;
  private readonly found: FoundHeader;
  private readonly style: CellStyle;
  private readonly log: IssueLog;
  /** The header's width without the empty cells that a spreadsheet leaves after it. */
  private readonly width: number;

  /** `sample` has the first lines under the header. */
  constructor(
    file: InputFile,
    found: FoundHeader,
    sample: readonly string[],
    { log, dateOrder }: { log: IssueLog; dateOrder?: DateOrder },
  ) {
    const style = styleOf(sample.filter((line) => line).slice(0, STYLE_LINES), found.delimiter);
    this.file = file;
    this.found = found;
    this.style = { ...style, dateOrder };
    this.log = log;
    const { header, layout } = found;
    const fields = Object.entries(layout.fields);
    this.width = header.cells.findLastIndex((cell) => cell !== '') + 1;
    this.bound = fields
      .map(([name, field]) => ({ ...field, name, index: header.indexOf(field.headers) }))
      .filter(({ index }) => index >= 0)
      .map(({ name, type, index, isRequired = false }) => ({
        name,
        type: (isInMilliseconds(header.cells[index] ?? '') && type.inMilliseconds) || type,
        index,
        isRequired,
        column: header.cells[index] ?? '',
        twin: header.twinOf(index),
      }));
    this.blank = { file, line: 0, ...Object.fromEntries(fields.map(([name]) => [name, null])) };
  }

  /** Null for a row that is blank, repeats the header, or is set aside. */
  read(record: CsvRecord): Origin | null {
    const { line, cells } = record;
    if (cells.every(isBlank) || this.repeatsHeader(cells)) return null;
    this.rowsRead++;
    if (!this.fitsHeader(cells)) {
      return this.setAside(
        record,
        `the row has ${cells.length} cells and the header ${this.width}. It is cut off, or a delimiter is missing or not quoted: mend the row.`,
      );
    }
    const row = { ...this.blank };
    row.line = line;
    const unreadable: BoundField[] = [];
    for (const field of this.bound) {
      const cell = cells[field.index]?.trim() ?? '';
      if (field.twin >= 0 && cell !== cells[field.twin]?.trim()) {
        refuse(
          this.file.path,
          line,
          `two columns are named ${field.column}, and they differ here. Rename or remove one.`,
        );
      }
      let value = this.valueOf(field, cell);
      // Normalising mends no-break spaces from a web page, and full-width digits.
      if (value === undefined) value = this.valueOf(field, cell.normalize('NFKC'));
      if (field.isRequired && (value ?? null) === null)
        return this.setAside(record, complaint(field, cell), field.column);
      if (value === undefined) unreadable.push(field);
      else row[field.name] = value;
    }
    // A spreadsheet labels its totals in the first column, and sums car numbers like any others.
    if (this.found.layout.role === 'laps' && SUMMARY_ROW.test(cells[0]?.trim() ?? ''))
      return this.setAside(record, 'it is a row of totals, and no lap. Remove it.');
    for (const field of unreadable) {
      const cell = cells[field.index]?.trim() ?? '';
      this.log.record('unreadable_cell', row, complaint(field, cell), field.column, cell);
    }
    return row;
  }

  /** Reads one field of a row, without logging any fault. */
  peek(cells: readonly string[], name: string): unknown {
    const field = this.bound.find((one) => one.name === name);
    return field && this.valueOf(field, cells[field.index]?.trim() ?? '');
  }

  setAside(
    { line, text }: Omit<CsvRecord, 'cells'>,
    reason: string,
    column: string | null = null,
  ): null {
    this.log.record('set_aside', { file: this.file, line }, reason, column, text);
    return null;
  }

  private valueOf({ type }: BoundField, cell: string): unknown {
    return meansUnknown(cell) ? null : type.parse(cell, this.style);
  }

  private fitsHeader(cells: string[]): boolean {
    if (cells.length < this.width) return this.found.layout.allowsShortRows ?? false;
    const headerCells = this.found.header.cells.length;
    return cells.length <= headerCells || cells.slice(headerCells).every(isBlank);
  }

  /** The header recurs in files that were pasted one after another. */
  private repeatsHeader(cells: string[]): boolean {
    return this.bound.every(({ index, column }) => cells[index]?.trim() === column);
  }
}

function complaint({ type }: BoundField, cell: string): string {
  if (meansUnknown(cell)) return 'the row cannot be placed without this value. Fill it in.';
  return `"${storable(shorten(cell, 60), 60)}" is not ${type.expected}. Correct the cell.`;
}
