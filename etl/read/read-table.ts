import { storable, type IssueLog, type Origin } from './issues.ts';
import { LIMITS, refuse } from './limits.ts';
import { looksCutOff } from './cut-off.ts';
import { decodedText, firstBytes } from './decode.ts';
import { findHeader, HEADER_SEARCH_LINES, type FoundHeader } from './find-header.ts';
import type { InputFile } from './input-file.ts';
import { jsonTable, looksLikeJson } from './json-table.ts';
import type { Fields, Layout, RecordOf } from './layout.ts';
import { splitLines, type Lines } from './lines.ts';
import { RecordSplitter, type CsvRecord } from './records.ts';
import { RowReader, styleOf } from './row-reader.ts';
import { asCsvText, type TypedTable } from './typed-rows.ts';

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

/** Null for a file of no known layout; `skipped` if the log already says why. */
type Reading = CsvTable | 'skipped' | null;

export interface ReadContext {
  layouts: readonly Layout[];
  log: IssueLog;
  /** How many more rows the load may take. */
  rowBudget: number;
  onRead: (bytes: number) => void;
}

/** The first lines: enough to hold a header and a sample, if the file has that many. */
async function readHead(source: AsyncIterator<Lines>): Promise<Lines> {
  const head: Lines = { texts: [], firstNumber: 1, isUnterminated: false };
  while (head.texts.length < 2 * HEADER_SEARCH_LINES) {
    const next = await source.next();
    if (next.done) break;
    head.texts = head.texts.concat(next.value.texts);
    head.isUnterminated = next.value.isUnterminated;
    if (next.value.texts.some((text) => text.length > LIMITS.rowChars)) break;
  }
  return head;
}

/** `headerLine` is the number of the text's first line. */
async function readText(
  file: InputFile,
  text: AsyncIterable<string>,
  headerLine: number,
  context: ReadContext,
): Promise<Reading> {
  const source = splitLines(text, headerLine);
  try {
    const head = await readHead(source);
    const found = findHeader(file, head.texts, context.layouts, context.log);
    if (found === 'skipped') return found;
    if (!found) return null;
    const body = new TableBody(file, found, context);
    if (found.layout.isPassedOver) return body.finish();
    body.add({
      ...head,
      texts: head.texts.slice(found.index + 1),
      firstNumber: headerLine + found.index + 1,
    });
    for await (const lines of source) body.add(lines);
    return body.finish();
  } finally {
    await source.return(undefined);
  }
}

/** Reads a file of any of the known layouts. */
export async function readTable(file: InputFile, context: ReadContext): Promise<Reading> {
  // These have no header line, so a row's "line" is its number among the records.
  const readTyped = (table: TypedTable): Promise<Reading> =>
    readText(file, asCsvText(table, context.layouts), 0, context);
  if ((await firstBytes(file)).toString('latin1', 0, 4) === 'PAR1') {
    const { withParquetTable } = await import('./parquet-table.ts');
    return withParquetTable(file, readTyped).finally(() => context.onRead(file.sizeBytes));
  }
  const pieces = decodedText(file, context.onRead);
  let opening = '';
  for (let next; opening.length < 100 && !(next = await pieces.next()).done;) opening += next.value;
  async function* text(): AsyncGenerator<string> {
    yield opening;
    yield* pieces;
  }
  try {
    return await (looksLikeJson(opening)
      ? readTyped(await jsonTable(file.path, text()))
      : readText(file, text(), 1, context));
  } finally {
    await pieces.return(undefined);
  }
}

/** The rows under a header, gathered as their lines arrive. */
class TableBody {
  private readonly rows: Origin[] = [];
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
    for (const record of records) {
      if (record === cutOff) {
        this.setAsideCutOff(reader, record);
        continue;
      }
      const row = reader.read(record);
      if (row && this.rows.push(row) > this.context.rowBudget) {
        refuse(
          this.file.path,
          record.line,
          `the input has more than the limit of ${LIMITS.rowsPerLoad / 1e6} million rows. Load it in parts.`,
        );
      }
    }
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
    return {
      file: this.file,
      layout: this.found.layout,
      columns: new Set(this.reader?.bound.map(({ name }) => name)),
      unread: this.unreadColumns(),
      rows: this.rows as CsvTable['rows'],
      rowsRead: this.reader?.rowsRead ?? 0,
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
    const index = last.cells.length - 1;
    const above = this.recent.slice(0, -1).map(({ cells }) => cells[index] ?? '');
    const isRead = reader.bound.some((field) => field.index === index);
    return isRead && looksCutOff(last.cells[index] ?? '', above) ? last : undefined;
  }

  private setAsideCutOff(reader: RowReader, record: CsvRecord): void {
    reader.rowsRead++;
    reader.setAside(
      record,
      'the last line looks cut off. Copy the file again or, if it is whole, end it with a line break.',
    );
  }
}
