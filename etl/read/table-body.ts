import { groupBy } from '../../common/collections.ts';
import { looksCutOff } from './cut-off.ts';
import type { DateOrder } from './dates.ts';
import type { FoundHeader } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { storable, type IssueLog, type Origin } from './issues.ts';
import type { Fields, Layout, RecordOf } from './layout.ts';
import { checkHeap, LIMITS, refuse } from './limits.ts';
import { cellsOfRows, RecordSplitter, type CsvRecord } from './records.ts';
import { RowReader } from './row-reader.ts';
import type { SpilledRecord, SpillFile } from './spill-file.ts';

/** A file, read into the fields of its layout. */
export interface CsvTable<Declared extends Fields = Fields> {
  file: InputFile;
  layout: Layout<Declared>;
  /** The fields for which the file has a column. */
  columns: ReadonlySet<string>;
  /** The columns that no field reads. */
  unread: string[];
  rows: RecordOf<Declared>[];
  /** Counts the rows that were set aside, too. */
  rowsRead: number;
}

export interface Spilling {
  spillFile: SpillFile<TableBody>;
  layouts: readonly Layout[];
  /** The part that a row belongs to, such as its season. Null if the row does not tell. */
  partOf(valueOf: (field: string) => unknown): number | null;
  /** The part to use for a file whose first rows do not give one. */
  partOfFile(file: InputFile): number;
}

export interface ReadContext {
  layouts: readonly Layout[];
  log: IssueLog;
  /** `rows` is how many more the load may take. */
  budget: { rows: number };
  isHeaderEnough?: boolean;
  /** Set if the rows of some layouts are to wait on disk, sorted into parts. */
  spilling?: Spilling;
  /** What --date-order says. */
  dateOrder?: DateOrder;
  onRead: (bytes: number) => void;
}

/** The rows under a header, gathered as their lines arrive. */
export class TableBody {
  private rows: Origin[] = [];
  private lastPart: number | null = null;
  private rowsCounted = 0;
  private readonly file: InputFile;
  private readonly found: FoundHeader;
  private readonly context: ReadContext;
  private readonly splitter: RecordSplitter;
  private readonly reader: RowReader;

  /** `sample` has the first lines under the header, which is on `headerLine`. */
  constructor(
    file: InputFile,
    found: FoundHeader,
    { sample, headerLine }: { sample: readonly string[]; headerLine: number },
    context: ReadContext,
  ) {
    this.file = file;
    this.found = found;
    this.context = context;
    this.splitter = new RecordSplitter(file.path, found.delimiter, headerLine + 1);
    this.reader = new RowReader(file, found, sample, context);
  }

  /** `isTerminated` is false if the file ends within the last of `lines`. */
  add(lines: readonly string[], isTerminated: boolean): void {
    const { budget, spilling } = this.context;
    const records = this.splitter.add(lines);
    const isCutOff = !isTerminated && !this.splitter.open && this.endsCutOff(records);
    const cutOff = isCutOff ? records.pop() : undefined;
    if (records.length > budget.rows) {
      refuse(
        this.file.path,
        records[budget.rows]?.line ?? null,
        `the input has more than the limit of ${LIMITS.rowsPerLoad / 1e6} million rows. Load it in parts.`,
      );
    }
    budget.rows -= records.length;
    if (spilling?.layouts.includes(this.found.layout)) this.spill(records, spilling);
    else this.read(records);
    if (cutOff) this.setAsideCutOff(cutOff);
  }

  /** A table of some of the rows that were spilled to disk. */
  readSpilled(pieces: Iterable<SpilledRecord[]>): CsvTable {
    for (const piece of pieces) {
      const texts = piece.map(({ text }) => text);
      const rows = cellsOfRows(texts, this.found.delimiter);
      this.read(piece.map(({ line, text }, at) => ({ line, text, cells: rows[at] ?? [] })));
    }
    return this.table();
  }

  private read(records: readonly CsvRecord[]): void {
    for (const record of records) {
      const row = this.reader.read(record);
      if (row) this.rows.push(row);
    }
    if (records[0]) checkHeap(this.file.path, records[0].line);
  }

  /** A row that does not tell its part goes with the one before it. */
  private spill(records: readonly CsvRecord[], spilling: Spilling): void {
    const parts = records.map(({ cells }) =>
      spilling.partOf((field) => this.reader.peek(cells, field)),
    );
    this.lastPart ??= parts.find((part) => part !== null) ?? spilling.partOfFile(this.file);
    let at = 0;
    for (const [part, own] of groupBy(
      records,
      () => (this.lastPart = parts[at++] ?? this.lastPart ?? 0),
    ))
      spilling.spillFile.put(this, part, own);
  }

  finish(): CsvTable {
    const { open } = this.splitter;
    if (open?.text.includes('\n')) {
      refuse(
        this.file.path,
        open.line,
        'a quote that opens here is never closed. Close or remove it.',
      );
    }
    if (open) this.setAsideCutOff(open);
    return this.table();
  }

  /** Returns a table of the rows that were read since the last call. */
  private table(): CsvTable {
    const rows = this.rows;
    const rowsRead = this.reader.rowsRead - this.rowsCounted;
    this.rows = [];
    this.rowsCounted += rowsRead;
    return {
      file: this.file,
      layout: this.found.layout,
      columns: new Set(this.reader.bound.map(({ name }) => name)),
      unread: this.unreadColumns(),
      rows: rows as CsvTable['rows'],
      rowsRead,
    };
  }

  private unreadColumns(): string[] {
    const { header, layout } = this.found;
    const known = new Set([
      ...this.reader.bound.map(({ column }) => column),
      ...(layout.redundant ?? []),
    ]);
    // pandas writes its index without a name, or calls it Unnamed.
    return header.cells
      .filter((name) => !known.has(name) && !/^(Unnamed: \d+|__index_level_\d+__)?$/.test(name))
      .map((name) => storable(name, 60));
  }

  private endsCutOff(records: readonly CsvRecord[]): boolean {
    const last = records.at(-1);
    if (!last || last.text.endsWith('"')) return false;
    const { cells } = last;
    const index = cells.length - 1;
    const above = records.slice(0, -1).map((record) => record.cells[index] ?? '');
    const isRead = this.reader.bound.some((field) => field.index === index);
    return isRead && looksCutOff(cells[index] ?? '', above);
  }

  private setAsideCutOff(record: Omit<CsvRecord, 'cells'>): void {
    this.reader.rowsRead++;
    this.reader.setAside(
      record,
      'the last line looks cut off. Copy the file again or, if it is whole, end it with a line break.',
    );
  }
}
