import type * as CsvParse from 'csv-parse/sync';
import { onDemand } from '../../common/on-demand.ts';
import { thousands } from '../../common/text.ts';
import { LIMITS, refuse } from './limits.ts';

const csvParse = onDemand<typeof CsvParse>('csv-parse/sync');

export class CsvRecord {
  line: number;
  text: string;
  /** Set if it has quotes. The cells of other rows are cut out only if they are asked for. */
  quotedCells: string[] | null = null;
  private readonly delimiter: string;

  constructor(line: number, text: string, delimiter: string) {
    this.line = line;
    this.text = text;
    this.delimiter = delimiter;
  }

  cells(): string[] {
    return this.quotedCells ?? this.text.split(this.delimiter);
  }
}

/** The cells of each row. csv-parse knows the rules of quoting; null if a row breaks them. */
function parseQuoted(text: string, delimiter: string): string[][] | null {
  const options = {
    delimiter,
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter !== '\t',
  };
  try {
    return csvParse().parse(text, options);
  } catch {
    return null;
  }
}

/** Splitting is ten times quicker than parsing, and the same thing where there are no quotes. */
export function cellsOf(text: string, delimiter: string): string[] {
  return (text.includes('"') && parseQuoted(text, delimiter)?.[0]) || text.split(delimiter);
}

/** The cells of each of `texts`, which are parsed together: a call of csv-parse takes as long as dozens of rows do. */
export function cellsOfAll(texts: readonly string[], delimiter: string): string[][] {
  const rows = texts.some((text) => text.includes('"')) && parseQuoted(texts.join('\n'), delimiter);
  return rows && rows.length === texts.length
    ? rows
    : texts.map((text) => cellsOf(text, delimiter));
}

/** Whether a quoted cell is still open at the end of a line. A quote within a cell opens nothing. */
function endsInQuotes(text: string, delimiter: string, isOpen: boolean): boolean {
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) {
    if (!isOpen) {
      let before = at - 1;
      while (text[before] === ' ') before--;
      isOpen = before < 0 || text[before] === delimiter;
    } else if (text[at + 1] === '"') at++;
    else isOpen = false;
  }
  return isOpen;
}

/** Turns lines into records, joining the lines of a quoted cell. */
export class RecordSplitter {
  /** A record whose quoted cell goes on in the next line. */
  open: CsvRecord | null = null;
  private readonly quoted: CsvRecord[] = [];
  private readonly path: string;
  private readonly delimiter: string;

  constructor(path: string, delimiter: string) {
    this.path = path;
    this.delimiter = delimiter;
  }

  /** The record that ends with this line, if one does. With quotes, it has no cells before `settle`. */
  add(text: string, line: number): CsvRecord | null {
    const { open, delimiter } = this;
    if (!open && text === '') return null;
    const record = open ?? new CsvRecord(line, text, delimiter);
    if (open) record.text += `\n${text}`;
    if (record.text.length > LIMITS.rowChars) this.refuseLong(record);
    if (!open && !text.includes('"')) return record;
    this.open = endsInQuotes(text, delimiter, open !== null) ? record : null;
    if (this.open) return null;
    this.quoted.push(record);
    return record;
  }

  /** Gives their cells to the records with quotes that have been added. */
  settle(): void {
    const records = this.quoted.splice(0);
    const texts = records.map(({ text }) => text);
    cellsOfAll(texts, this.delimiter).forEach((cells, at) => (records[at]!.quotedCells = cells));
  }

  private refuseLong({ line }: CsvRecord): never {
    const cause = this.open
      ? 'A quote that opens here is never closed: close or remove it.'
      : 'Check that this is a CSV file.';
    refuse(
      this.path,
      line,
      `the row is longer than the limit of ${thousands(LIMITS.rowChars)} characters. ${cause}`,
    );
  }
}
