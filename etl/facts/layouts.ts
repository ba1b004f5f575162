import { basename, dirname, sep } from 'node:path';
import type { Progress } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { fold } from '../../common/text.ts';
import type { InputRole } from '../../schema/fact.ts';
import type { InputFile } from '../read/input-file.ts';
import { IssueLog } from '../read/issues.ts';
import type { Fields, Layout } from '../read/layout.ts';
import { LIMITS, refuse } from '../read/limits.ts';
import { readTable, type CsvTable } from '../read/read-table.ts';
import type { ReadContext } from '../read/table-body.ts';
import { fastf1Results, fastf1Weather } from './laps/layouts/fastf1.ts';
import { ergastApiLaps, fastf1Laps, sixFileLaps, type LapTable } from './laps/layouts/laps.ts';
import { OPENF1_SIDE_LAYOUTS, openf1LapsFile } from './laps/layouts/openf1.ts';
import {
  calendarFile,
  driversFile,
  grandsPrixFile,
  teamsFile,
  trackStatusFile,
} from './laps/layouts/side-files.ts';
import { ERGAST_LAYOUTS, jolpicaDump } from './results/layouts/ergast.ts';
import { F1DB_LAYOUTS, UNREAD_F1DB_TABLE } from './results/layouts/f1db.ts';
import { weekendResults } from './results/layouts/weekend-results.ts';
import { telemetryFile } from './traces/layout.ts';

export const LAP_LAYOUTS: Layout[] = [openf1LapsFile, sixFileLaps, fastf1Laps, ergastApiLaps];

/** Every layout that we read. A header is tried against them in this order. */
const LAYOUTS: Layout[] = [
  jolpicaDump,
  ...ERGAST_LAYOUTS,
  weekendResults,
  ...LAP_LAYOUTS,
  ...OPENF1_SIDE_LAYOUTS,
  telemetryFile,
  fastf1Weather,
  fastf1Results,
  driversFile,
  teamsFile,
  grandsPrixFile,
  calendarFile,
  trackStatusFile,
];

/** The layouts that a file can have, going by its name. None for a table of F1DB's that we have no use for. */
function layoutsFor({ absolutePath }: InputFile): Layout[] {
  const name = basename(absolutePath);
  const named = F1DB_LAYOUTS.filter(({ fileName }) => fileName?.test(name));
  return named.length > 0 || UNREAD_F1DB_TABLE.test(name) ? named : LAYOUTS;
}

export function holdsResults(role: InputRole): boolean {
  return role === 'history' || role === 'f1db' || role === 'results';
}

export function roleOf(layout: Layout | undefined): InputRole {
  if (!layout || layout === jolpicaDump) return 'other';
  if (LAP_LAYOUTS.includes(layout)) return 'laps';
  if (layout === telemetryFile) return 'traces';
  if (ERGAST_LAYOUTS.includes(layout)) return 'history';
  if (F1DB_LAYOUTS.includes(layout)) return 'f1db';
  if (layout === weekendResults) return 'results';
  if (layout === fastf1Weather || layout === fastf1Results) return 'companion';
  return layout === calendarFile ? 'calendar' : 'side';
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
  const table = await readTable(file, context).catch(() => null);
  return roleOf(table === 'skipped' ? undefined : table?.layout);
}

export const folderOf = (file: InputFile): string => dirname(file.absolutePath);

/** "2023_monza_laps.csv" and "2023-monza.weather.csv" are both about "2023 monza". */
export function subjectOf(file: InputFile): string {
  const words = fold(basename(file.absolutePath)).split(/[^\p{L}\p{N}]+/u);
  return words
    .filter((word) => !/^(laps?|weather|results?|data|session|csv|tsv|txt|gz)?$/.test(word))
    .sort()
    .join(' ');
}

/** What a load has read, or one season of it. */
export class Input {
  readonly tables: CsvTable[];
  /** A side file beside laps is about those, and those below. One that lies apart is about all. */
  private readonly lapFolders: ReadonlySet<string>;

  /** `lapFolders` has those of the lap files that were not read, too. */
  constructor(tables: CsvTable[], lapFolders?: ReadonlySet<string>) {
    this.tables = tables;
    this.lapFolders = lapFolders ?? new Set(this.lapTables.map(({ file }) => folderOf(file)));
  }

  of<Declared extends Fields>(...layouts: Layout<Declared>[]): CsvTable<Declared>[] {
    const wanted: Layout[] = layouts;
    return this.tables.filter(({ layout }) => wanted.includes(layout)) as CsvTable<Declared>[];
  }

  get lapTables(): LapTable[] {
    return this.of(...LAP_LAYOUTS) as LapTable[];
  }

  /** The tables of a layout, those in or nearest above the folder of `file` first. */
  nearest<Declared extends Fields>(
    layout: Layout<Declared>,
    file: InputFile,
  ): CsvTable<Declared>[] {
    const isInReach = (folder: string): boolean =>
      !this.lapFolders.has(folder) || file.absolutePath.startsWith(folder + sep);
    return this.of(layout)
      .filter((table) => isInReach(folderOf(table.file)))
      .map((table) => ({ table, steps: stepsBetween(file, table.file) }))
      .sort((a, b) => a.steps - b.steps)
      .map(({ table }) => table);
  }
}

function stepsBetween(from: InputFile, to: InputFile): number {
  const here = dirname(from.absolutePath).split(sep);
  const there = dirname(to.absolutePath).split(sep);
  let shared = 0;
  while (shared < here.length && here[shared] === there[shared]) shared++;
  // A step down leads into another session's folder, so it counts for more than any steps up.
  return here.length - shared + 100 * (there.length - shared);
}

export function skipWarning(path: string): string {
  return `Skipped ${path}: it is no layout that f1dw knows.`;
}

export async function readInput(
  files: readonly InputFile[],
  log: IssueLog,
  progress: Progress,
  spilling?: ReadContext['spilling'],
): Promise<Input> {
  const tables: CsvTable[] = [];
  const budget = { rows: LIMITS.rowsPerLoad as number };
  progress.begin('Reading', sum(files.map(({ sizeBytes }) => sizeBytes)));
  for (const file of files) {
    const layouts = layoutsFor(file);
    if (layouts.length === 0) {
      progress.advance(file.sizeBytes);
      continue;
    }
    const table = await readTable(file, {
      layouts,
      log,
      budget,
      spilling,
      onRead: (bytes) => progress.advance(bytes),
    });
    if (table === 'skipped') continue;
    if (table?.layout === jolpicaDump) {
      const dump = /^(.*\.zip)[\\/]/i.exec(file.path)?.[1] ?? dirname(file.path);
      log.warn(
        `${dump} is Jolpica's own dump. "f1dw update history --dump ${dump}" converts and loads it.`,
      );
    } else if (table) {
      tables.push(table);
    } else if (layouts !== LAYOUTS) {
      refuse(
        file.path,
        1,
        `this is not the header of ${layouts[0]?.name}. Use F1DB's CSV release as it comes.`,
      );
    } else if (file.isNamed) {
      refuse(
        file.path,
        1,
        'no header of a known layout was found. Laps need at least the columns Driver, LapNumber and LapTime, saved as CSV, JSON or Parquet: see docs/input-files.md.',
      );
    } else {
      log.warn(skipWarning(file.path));
    }
  }
  return new Input(tables);
}
