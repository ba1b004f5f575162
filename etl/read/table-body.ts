import { groupBy } from '../../common/collections.ts';
import { looksCutOff } from './cut-off.ts';
import { decodeBytes } from './decode.ts';
import type { FoundHeader } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { storable, type IssueLog, type Origin } from './issues.ts';
import type { Fields, Layout, RecordOf } from './layout.ts';
import { checkHeap, LIMITS, refuse } from './limits.ts';
import { afterLine, endOfLine, isLineEnd } from './lines.ts';
import { CsvRecord, RecordSplitter } from './records.ts';
import { RowReader } from './row-reader.ts';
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
  /** `rows` is how many more the load may take. */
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

/** A row that was read the short way, or a record that is yet to be read. */
type Entry = Origin | CsvRecord;

/** The rows under a header, gathered as their lines arrive. */
export class TableBody {
  private rows: Origin[] = [];
  private lastSeason: number | null = null;
  private rowsCounted = 0;
  private nextLine: number;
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
    this.nextLine = headerLine + 1;
    this.splitter = new RecordSplitter(file.path, found.delimiter);
    this.reader = new RowReader(file, found, sample, context.log);
  }

  add(block: Buffer): void {
    const { budget, shelving } = this.context;
    const isShelved = shelving?.layouts.includes(this.found.layout);
    const isUnterminated = block.length > 0 && !isLineEnd(block.at(-1));
    const entries = this.entriesIn(block, () => this.nextLine++, !isShelved && !isUnterminated);
    const isCutOff =
      isUnterminated && !this.splitter.open && this.endsCutOff(entries as CsvRecord[]);
    const cutOff = isCutOff ? (entries.pop() as CsvRecord) : undefined;
    if (entries.length > budget.rows) {
      refuse(
        this.file.path,
        entries[budget.rows]?.line ?? null,
        `the input has more than the limit of ${LIMITS.rowsPerLoad / 1e6} million rows. Load it in parts.`,
      );
    }
    budget.rows -= entries.length;
    if (shelving && isShelved) this.shelve(entries as CsvRecord[], shelving);
    else this.read(entries);
    if (cutOff) this.setAsideCutOff(cutOff);
  }

  /** A table of some of the rows that were put on the shelf. */
  unshelve(pieces: Iterable<Shelved>): CsvTable {
    for (const { lines, block } of pieces) {
      let at = 0;
      this.read(this.entriesIn(block, () => lines[at++] ?? 0, true));
    }
    return this.table();
  }

  /** They are all records, unless it `takesShortWay`. */
  private entriesIn(block: Buffer, nextLine: () => number, takesShortWay: boolean): Entry[] {
    const { reader, splitter } = this;
    const entries: Entry[] = [];
    for (let from = 0; from < block.length;) {
      const line = nextLine();
      const row = takesShortWay && !splitter.open ? reader.readPlain(block, from, line) : null;
      const end = row ? reader.plainEnd : endOfLine(block, from);
      const entry = row ?? splitter.add(decodeBytes(block.subarray(from, end)), line);
      if (entry) entries.push(entry);
      from = afterLine(block, end);
    }
    splitter.settle();
    return entries;
  }

  private read(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const row = entry instanceof CsvRecord ? this.reader.read(entry) : entry;
      if (row) this.rows.push(row);
    }
    if (entries[0]) checkHeap(this.file.path, entries[0].line);
  }

  /** A row that does not tell its season goes with the one before it. */
  private shelve(
    records: readonly CsvRecord[],
    shelving: NonNullable<ReadContext['shelving']>,
  ): void {
    const seasons = records.map((record) => {
      const cells = record.cells();
      return shelving.seasonOf((field) => this.reader.peek(cells, field));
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
    if (open) this.setAsideCutOff(open);
    this.splitter.open = null;
    return this.table();
  }

  /** Of the rows that were read since the last call. */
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
    const cells = last.cells();
    const index = cells.length - 1;
    const above = records.slice(0, -1).map((record) => record.cells()[index] ?? '');
    const isRead = this.reader.bound.some((field) => field.index === index);
    return isRead && looksCutOff(cells[index] ?? '', above);
  }

  private setAsideCutOff(record: CsvRecord): void {
    this.reader.rowsRead++;
    this.reader.setAside(
      record,
      'the last line looks cut off. Copy the file again or, if it is whole, end it with a line break.',
    );
  }
}
