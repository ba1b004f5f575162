// From lines to cells. csv-parse knows the rules of quoting; lines without a quote are simply split.
import type * as CsvParse from 'csv-parse/sync';
import { onDemand } from '../../common/on-demand.ts';
import { thousands } from '../../common/text.ts';
import { LIMITS, refuse } from './limits.ts';

const csvParse = onDemand<typeof CsvParse>('csv-parse/sync');

/** One row of a CSV file. A quoted cell can spread it over several lines. */
export interface CsvRecord {
  /** The number of its first line. */
  line: number;
  text: string;
  cells: string[];
}

/** The cells of each row in `lines`. A last row whose quote is still open is left out. */
export function cellsOfRows(lines: readonly string[], delimiter: string): string[][] {
  // Splitting is ten times quicker than parsing.
  if (!lines.some((line) => line.includes('"'))) return lines.map((line) => line.split(delimiter));
  return csvParse().parse(`${lines.join('\n')}\n`, {
    delimiter,
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter !== '\t',
    // With these options, an open quote is the only error there is.
    skip_records_with_error: true,
  });
}

/** The cells of one line. If its quote is never closed, that is taken for a plain character. */
export function cellsOf(line: string, delimiter: string): string[] {
  return cellsOfRows([line], delimiter)[0] ?? line.split(delimiter);
}

function linesSpanned(firstLine: string, cells: readonly string[]): number {
  return firstLine.includes('"') ? cells.join('').split('\n').length : 1;
}

/** Turns a file's lines into records, a block of lines at a time. */
export class RecordSplitter {
  /** The lines of a record whose quoted cell goes on in the next block. */
  private openLines: string[] = [];
  private nextLine: number;
  private readonly path: string;
  private readonly delimiter: string;

  constructor(path: string, delimiter: string, firstLine: number) {
    this.path = path;
    this.delimiter = delimiter;
    this.nextLine = firstLine;
  }

  /** The record whose quote is open after the last line that was added, if there is one. */
  get open(): Omit<CsvRecord, 'cells'> | null {
    if (this.openLines.length === 0) return null;
    return { line: this.nextLine, text: this.openLines.join('\n') };
  }

  /** Returns the records that end within `lines`, skipping empty lines. */
  add(lines: readonly string[]): CsvRecord[] {
    const all = [...this.openLines, ...lines];
    const records: CsvRecord[] = [];
    let at = 0;
    for (const cells of cellsOfRows(all, this.delimiter)) {
      const end = at + linesSpanned(all[at]!, cells);
      const record = { line: this.nextLine + at, text: all.slice(at, end).join('\n'), cells };
      this.checkLength(record);
      if (record.text !== '') records.push(record);
      at = end;
    }
    this.nextLine += at;
    this.openLines = all.slice(at);
    if (this.open) this.checkLength(this.open);
    return records;
  }

  private checkLength({ line, text }: Omit<CsvRecord, 'cells'>): void {
    if (text.length <= LIMITS.rowChars) return;
    const cause =
      text.lastIndexOf('\n', LIMITS.rowChars) >= 0
        ? 'A quote that opens here is never closed: close or remove it.'
        : 'Check that this is a CSV file.';
    refuse(
      this.path,
      line,
      `the row is longer than the limit of ${thousands(LIMITS.rowChars)} characters. ${cause}`,
    );
  }
}
