// Reads files by the layouts of all kinds of fact.
import { basename } from 'node:path';
import { SILENT } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { isZip } from '../../common/zip.ts';
import type { InputRole } from '../../schema/fact.ts';
import { factsLoadedFrom } from '../../schema/lifetimes.ts';
import { calendarFile } from '../identify/calendar-file.ts';
import type { LoadOptions } from '../options.ts';
import { firstBytes, isOldWorkbook, isParquet } from '../read/decode.ts';
import { memoryFile, type InputFile } from '../read/input-file.ts';
import { Input } from '../read/input.ts';
import { IssueLog } from '../read/issues.ts';
import type { Layout } from '../read/layout.ts';
import { LIMITS, refuse } from '../read/limits.ts';
import { readFileTable } from '../read/read-table.ts';
import type { CsvTable, Spilling } from '../read/table-body.ts';
import { FACT_KINDS } from './kinds.ts';

/** Every layout that we read. A header is tried against them in this order. */
export const LAYOUTS: Layout[] = [
  ...FACT_KINDS.flatMap(({ layouts }) => layouts),
  ...FACT_KINDS.flatMap(({ looseLayouts = [] }) => looseLayouts),
  calendarFile,
];

/** The files of a timed fact always have them. A dump of results also has tables of drivers and teams, so its layouts must say. */
export function hasFactRows({ role, holdsFacts = false }: Layout): boolean {
  return holdsFacts || factsLoadedFrom(role).some(({ family }) => family === 'timed');
}

const KNOWN_BY_HEADER = LAYOUTS.filter(({ fileName }) => !fileName);

/** The layouts that a file can have, going by its name. None if its name shows that we have no use for it. */
function layoutsFor({ absolutePath }: InputFile): Layout[] {
  const named = LAYOUTS.filter(({ fileName }) => fileName?.pattern.test(basename(absolutePath)));
  return named.length > 0 ? named.filter(({ isPassedOver }) => !isPassedOver) : KNOWN_BY_HEADER;
}

/** By its header alone. Whatever is wrong with it is said when it is read. */
export async function roleOfFile(file: InputFile): Promise<InputRole> {
  const context = {
    layouts: layoutsFor(file),
    log: new IssueLog(),
    budget: { rows: Infinity },
    isHeaderEnough: true,
    onRead: () => {},
  };
  const table = await readFileTable(file, context).catch(() => null);
  return table && table !== 'skipped' ? table.layout.role : 'other';
}

/** An editor's copy of a table would stand beside the table, with its old mistakes. */
const BACKUP_NAME = /(\.(bak|backup|old|orig|tmp|swp|part|partial|crdownload)|~)$/i;

/** Whether a file whose name is not a table's is one all the same. Its very first line must then be a header. */
export async function looksLikeTable(file: InputFile): Promise<boolean> {
  if (BACKUP_NAME.test(file.path)) return false;
  const bytes = firstBytes(file);
  if (isParquet(bytes) || (isZip(bytes) && /\.xls\w?$/i.test(file.path))) return true;
  const firstLine = bytes.subarray(0, bytes.indexOf('\n') + 1);
  // Markdown draws its tables with bars.
  if (firstLine.toString('latin1', 0, 1) === '|') return false;
  return (await roleOfFile(memoryFile(file.absolutePath, firstLine))) !== 'other';
}

const OLD_WORKBOOK =
  "it is in Excel's old format, or has a password. Save it as .xlsx without one, or as CSV.";

export function skipWarning(file: InputFile): string {
  if (BACKUP_NAME.test(file.path)) return `Skipped ${file.path}: its name is that of a backup.`;
  const isWorkbook = /\.xls\w?$/i.test(file.path) && isOldWorkbook(firstBytes(file));
  return `Skipped ${file.path}: ${isWorkbook ? OLD_WORKBOOK : 'it is no layout that f1dw knows.'}`;
}

/** A file that fits none of `layouts` is skipped if it only lay in a folder, and otherwise refused. */
function reportUnknown(file: InputFile, [expected]: readonly Layout[], log: IssueLog): void {
  if (expected?.fileName)
    refuse(file.path, 1, `this is not the header of ${expected.name}. ${expected.fileName.remedy}`);
  if (file.isNamed && isOldWorkbook(firstBytes(file))) refuse(file.path, null, OLD_WORKBOOK);
  if (file.isNamed)
    refuse(
      file.path,
      1,
      'no header of a known layout was found. Laps need at least the columns Driver, LapNumber and LapTime, saved as CSV, JSON, Parquet or a workbook: see docs/input-files.md.',
    );
  log.warn(skipWarning(file));
}

export async function readInput(
  files: readonly InputFile[],
  log: IssueLog,
  { progress = SILENT, dateOrder }: Pick<LoadOptions, 'progress' | 'dateOrder'>,
  spilling?: Spilling,
): Promise<Input> {
  const tables: CsvTable[] = [];
  const budget = { rows: LIMITS.rowsPerLoad as number };
  const onRead = (bytes: number): void => progress.advance(bytes);
  progress.begin('Reading', sum(files.map(({ sizeBytes }) => sizeBytes)));
  for (const file of files) {
    const layouts = layoutsFor(file);
    if (layouts.length === 0) {
      onRead(file.sizeBytes);
      continue;
    }
    const table = await readFileTable(file, { layouts, log, budget, spilling, dateOrder, onRead });
    if (table === 'skipped') continue;
    if (!table) reportUnknown(file, layouts, log);
    else if (table.layout.warning) log.warn(table.layout.warning(file.path));
    else tables.push(table);
  }
  return new Input(tables);
}
