import { groupBy } from '../../common/collections.ts';
import { looksCutOff } from './cut-off.ts';
import type { FoundHeader } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { storable, type IssueLog, type Origin } from './issues.ts';
import type { Fields, Layout, RecordOf } from './layout.ts';
import { checkHeap, LIMITS, refuse } from './limits.ts';
import type { Lines } from './lines.ts';
import { RecordSplitter, type CsvRecord } from './records.ts';
import { RowReader, styleOf } from './row-reader.ts';
import type { Shelf, Shelved } from './shelf.ts';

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

export interface ReadContext {
  layouts: readonly Layout[];
  log: IssueLog;
  /** How many more rows the load may take. */
  budget: { rows: number };
  isHeaderEnough?: boolean;
  /** Set if the rows of some layouts are to wait on a shelf. */
  shelving?: {
    shelf: Shelf<TableBody>;
    layouts: readonly Layout[];
    seasonOf(valueOf: (field: string) => unknown): number | null;
    seasonOfFile(file: InputFile): number;
  };
  onRead: (bytes: number) => void;
}

/** The rows under a header, gathered as their lines arrive. */
export class TableBody {
  private rows: Origin[] = [];
  private lastSeason: number | null = null;
  private rowsCounted = 0;
  private readonly file: InputFile;
  private readonly found: FoundHeader;
  private readonly context: ReadContext;
  private readonly splitter: RecordSplitter;
  private reader: RowReader | undefined;
  private recent: CsvRecord[] = [];

  constructor(file: InputFile, found: FoundHeader, context: ReadContext) {
    [this.file, this.found, this.context] = [file, found, context];
    this.splitter = new RecordSplitter(file.path, found.delimiter);
  }

  add({ texts, firstNumber, isUnterminated }: Lines): void {
    const records = this.splitter.split(texts, firstNumber);
    const reader = (this.reader ??= new RowReader(
      this.file,
      this.found,
      styleOf(records),
      this.context.log,
    ));
    this.recent = records.length > 1000 ? records : this.recent.slice(-1000).concat(records);
    const cutOff = isUnterminated && !this.splitter.open ? this.cutOffRecord(reader) : undefined;
    const whole = cutOff ? records.filter((record) => record !== cutOff) : records;
    const { budget, shelving } = this.context;
    if (whole.length > budget.rows) {
      refuse(
        this.file.path,
        whole[budget.rows]?.line ?? null,
        `the input has more than the limit of ${LIMITS.rowsPerLoad / 1e6} million rows. Load it in parts.`,
      );
    }
    budget.rows -= whole.length;
    if (shelving?.layouts.includes(this.found.layout)) this.shelve(reader, whole, shelving);
    else this.read(whole);
    if (cutOff) this.setAsideCutOff(reader, cutOff);
  }

  /** A table of some of the rows that were put on the shelf. */
  unshelve(pieces: Iterable<Shelved>): CsvTable {
    for (const { lines, texts } of pieces) {
      const records = new RecordSplitter(this.file.path, this.found.delimiter).split(texts, 0);
      for (const record of records) record.line = lines[record.line] ?? 0;
      this.read(records);
    }
    return this.table();
  }

  private read(records: readonly CsvRecord[]): void {
    for (const record of records) {
      const row = this.reader?.read(record);
      if (row) this.rows.push(row);
    }
    if (records[0]) checkHeap(this.file.path, records[0].line);
  }

  /** A row that does not tell its season goes with the one before it. */
  private shelve(
    reader: RowReader,
    records: readonly CsvRecord[],
    shelving: NonNullable<ReadContext['shelving']>,
  ): void {
    const seasons = records.map((record) => {
      const cells = record.cells();
      return shelving.seasonOf((field) => reader.peek(cells, field));
    });
    this.lastSeason ??=
      seasons.find((season) => season !== null) ?? shelving.seasonOfFile(this.file);
    let at = 0;
    for (const [season, ofSeason] of groupBy(
      records,
      () => (this.lastSeason = seasons[at++] ?? this.lastSeason ?? 0),
    ))
      shelving.shelf.put(this, season, ofSeason);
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
    if (open && this.reader) this.setAsideCutOff(this.reader, open);
    this.recent = [];
    return this.table();
  }

  /** Of the rows that were read since the last call. */
  private table(): CsvTable {
    const [rows, rowsRead] = [this.rows, (this.reader?.rowsRead ?? 0) - this.rowsCounted];
    this.rows = [];
    this.rowsCounted += rowsRead;
    return {
      file: this.file,
      layout: this.found.layout,
      columns: new Set(this.reader?.bound.map(({ name }) => name)),
      unread: this.unreadColumns(),
      rows: rows as CsvTable['rows'],
      rowsRead,
    };
  }

  private unreadColumns(): string[] {
    const { header, layout } = this.found;
    const known = new Set([
      ...(this.reader?.bound.map(({ column }) => column) ?? []),
      ...(layout.redundant ?? []),
    ]);
    // pandas writes its index without a name, or calls it Unnamed.
    return header.cells
      .filter((name) => !known.has(name) && !/^(Unnamed: \d+|__index_level_\d+__)?$/.test(name))
      .map((name) => storable(name, 60));
  }

  private cutOffRecord(reader: RowReader): CsvRecord | undefined {
    const last = this.recent.at(-1);
    if (!last || last.text.endsWith('"')) return undefined;
    const cells = last.cells();
    const index = cells.length - 1;
    const above = this.recent.slice(0, -1).map((record) => record.cells()[index] ?? '');
    const isRead = reader.bound.some((field) => field.index === index);
    return isRead && looksCutOff(cells[index] ?? '', above) ? last : undefined;
  }

  private setAsideCutOff(reader: RowReader, record: CsvRecord): void {
    reader.rowsRead++;
    reader.setAside(
      record,
      'the last line looks cut off. Copy the file again or, if it is whole, end it with a line break.',
    );
  }
}
