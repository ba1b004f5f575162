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
  private readonly path: string;
  private readonly delimiter: string;

  constructor(path: string, delimiter: string) {
    this.path = path;
    this.delimiter = delimiter;
  }

  split(texts: readonly string[], firstNumber: number): CsvRecord[] {
    const records: CsvRecord[] = [];
    const quoted: CsvRecord[] = [];
    texts.forEach((text, index) => {
      const { open, delimiter } = this;
      if (!open && text === '') return;
      const record = open ?? new CsvRecord(firstNumber + index, text, delimiter);
      if (open) record.text += `\n${text}`;
      if (record.text.length > LIMITS.rowChars) this.refuseLong(record);
      if (!open && !text.includes('"')) {
        records.push(record);
      } else if (endsInQuotes(text, delimiter, open !== null)) {
        this.open = record;
      } else {
        this.open = null;
        records.push(record);
        quoted.push(record);
      }
    });
    this.parseTogether(quoted);
    return records;
  }

  private parseTogether(records: CsvRecord[]): void {
    if (records.length === 0) return;
    const rows = parseQuoted(records.map(({ text }) => text).join('\n'), this.delimiter);
    records.forEach((record, index) => {
      record.quotedCells =
        (rows?.length === records.length && rows[index]) || cellsOf(record.text, this.delimiter);
    });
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
