// The second step of a load: from the selected files to tables, which are handed on in parts.
// A small input is one part. A large one is its results, and then each season.
import { UserError } from '../../common/errors.ts';
import { SILENT } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { squash } from '../../common/text.ts';
import { yearAt } from '../../common/time.ts';
import type { InputRole } from '../../schema/fact.ts';
import { contentOf } from '../../schema/lifetimes.ts';
import type { FileSelection } from '../changes/selection.ts';
import { hasFactRows, LAYOUTS, readInput, skipWarning } from '../facts/layouts.ts';
import { pathParts } from '../identify/path-clues.ts';
import type { LoadOptions } from '../options.ts';
import type { WrittenDate } from '../read/dates.ts';
import type { InputFile } from '../read/input-file.ts';
import { Input } from '../read/input.ts';
import { IssueLog, placeOf } from '../read/issues.ts';
import { isLarge, LARGE_SAMPLES_BYTES } from '../read/limits.ts';
import { SpillFile } from '../read/spill-file.ts';
import type { CsvTable, Spilling, TableBody } from '../read/table-body.ts';
import type { FoundInput, LoadRequest } from './find.ts';

type TableRead = Pick<CsvTable, 'file' | 'layout' | 'rowsRead'>;

/** The season that a row states, or else that of its date. */
function seasonOfRow(valueOf: (field: string) => unknown): number | null {
  const season = valueOf('season');
  if (typeof season === 'number') return season;
  const date = valueOf('date') as WrittenDate | null | undefined;
  // Whichever of day and month comes first, the year is the same.
  const epochMs = date && (date.dmyMs || date.mdyMs);
  return epochMs ? yearAt(epochMs) : null;
}

function spillingOf({ season }: LoadOptions): Spilling {
  return {
    spillFile: new SpillFile<TableBody>(),
    layouts: LAYOUTS.filter(({ role }) => contentOf(role) === 'sessions'),
    partOf: seasonOfRow,
    partOfFile: (file) =>
      season ?? pathParts(file).find((part) => part.season !== null)?.season ?? 0,
  };
}

function spillingByCar(): Spilling {
  const parts = new Map<string, number>();
  return {
    spillFile: new SpillFile<TableBody>(),
    layouts: LAYOUTS.filter(({ role }) => isTied(role)),
    partOf(valueOf) {
      const car = squash(['season', 'grandPrix', 'session', 'driver'].map(valueOf).join(' and '));
      return parts.get(car) ?? parts.set(car, parts.size).size - 1;
    },
    partOfFile: () => 0,
  };
}

function needsLaps({ file, layout }: TableRead): string {
  return `${file.path} was taken for ${layout.name}, which adds to a session's laps, and needs them in the same load.`;
}

export function nothingFound({ paths }: FoundInput, { log, files }: ReadInput): UserError {
  const [first] = log.issues;
  // A recording's tables are ours, and its warnings say why they are empty.
  const given = files.filter(({ file }) => !file.madeFrom);
  const others = [
    ...given.filter(({ layout }) => contentOf(layout.role) === null).map(needsLaps),
    ...given
      .filter(({ layout, rowsRead }) => hasFactRows(layout) && rowsRead === 0)
      .map(({ file, layout }) => `${file.path} was taken for ${layout.name}, but has no rows.`),
    ...log.warnings,
  ];
  const reasons = first ? [`${placeOf(first)}: ${first.reason}`] : others.slice(0, 3);
  return new UserError(
    [
      `No laps or results were found in ${paths.join(', ')}.`,
      ...reasons,
      'See docs/input-files.md for the layouts.',
    ].join(' '),
  );
}

const isTied = (role: InputRole): boolean => contentOf(role) === 'tied';

export class ReadInput {
  readonly log: IssueLog;
  readonly selection: FileSelection;
  private readonly options: LoadOptions;
  private readonly spilling: Spilling | undefined;
  private readonly tablesRead = new Map<InputFile, TableRead>();
  private tables: CsvTable[] = [];
  /** Telemetry, which is stored last. Its `files` are yet to be read; its `tables` were read before their role was known. */
  private tied: { tables: CsvTable[]; files: InputFile[] } = { tables: [], files: [] };

  constructor(selection: FileSelection, options: LoadOptions) {
    this.log = new IssueLog(options.strict);
    this.selection = selection;
    this.options = options;
    this.spilling = isLarge(selection.files(), options.largeBytes)
      ? spillingOf(options)
      : undefined;
  }

  /** Every file that has been read so far, without its rows. */
  get files(): TableRead[] {
    return [...this.tablesRead.values()];
  }

  /** Whether it is already plain that the files hold no facts. */
  get isEmpty(): boolean {
    const hasFacts = this.tables.some(({ layout, rows }) => hasFactRows(layout) && rows.length > 0);
    return !hasFacts && !this.spilling && this.tied.tables.length + this.tied.files.length === 0;
  }

  async readFiles(): Promise<void> {
    const files = this.selection.files();
    const later = new Set(files.filter((file) => isTied(this.selection.roleOf(file))));
    const now = files.filter((file) => !later.has(file));
    const { tables } = await readInput(now, this.log, this.options, this.spilling);
    for (const table of tables) this.count(table);
    this.tables = tables.filter(({ layout }) => !isTied(layout.role));
    this.tied = { tables: tables.filter(({ layout }) => isTied(layout.role)), files: [...later] };
  }

  /** A part's rows are let go of once it has been handed on, so that they can be freed. */
  *parts(): Generator<Input> {
    const { lapFolders } = this.selection;
    if (!this.spilling) {
      yield new Input(this.tables.splice(0), lapFolders);
      return;
    }

    const calendars = this.tables.filter(({ layout }) => layout.role === 'calendar');
    const sides = this.tables.filter(({ layout }) => contentOf(layout.role) === null);
    const isOfficial = ({ layout }: CsvTable): boolean => contentOf(layout.role) === 'official';
    yield new Input([...this.tables.splice(0).filter(isOfficial), ...calendars], lapFolders);
    for (const season of this.spilling.spillFile.parts()) {
      const tables = [...season].map(([body, pieces]) => body.readSpilled(pieces()));
      for (const table of tables) this.count(table);
      const wanted = this.selection.sidesOf(tables.map(({ file }) => file));
      const own = sides.filter((table) => wanted.has(table.file) || calendars.includes(table));
      yield new Input([...tables.splice(0), ...own], lapFolders);
    }
  }

  /** Each is read only when its turn comes: one session's samples can outweigh a season's laps. */
  async *tiedTables(): AsyncGenerator<CsvTable> {
    const { tables, files } = this.tied;
    yield* tables.splice(0);
    const { progress = SILENT } = this.options;
    if (files.length > 0) progress.begin('Traces', sum(files.map(({ sizeBytes }) => sizeBytes)));
    for (const file of files) {
      for await (const table of this.piecesOf(file)) {
        this.count(table);
        yield table;
      }
      progress.advance(file.sizeBytes);
    }
  }

  /** A large file of samples comes a car at a time. */
  private async *piecesOf(file: InputFile): AsyncGenerator<CsvTable> {
    const { dateOrder, largeBytes } = this.options;
    const spilling = isLarge([file], largeBytes ?? LARGE_SAMPLES_BYTES)
      ? spillingByCar()
      : undefined;
    try {
      const { tables } = await readInput([file], this.log, { dateOrder }, spilling);
      const parts = [...(spilling?.spillFile.parts() ?? [])];
      if (parts.length === 0) yield* tables;
      for (const [body, pieces] of parts.flatMap((part) => [...part]))
        yield body.readSpilled(pieces());
    } finally {
      spilling?.spillFile.close();
    }
  }

  close(): void {
    this.spilling?.spillFile.close();
  }

  /** A spilled file comes in pieces, whose rows add up. */
  private count({ file, layout, rowsRead }: CsvTable): void {
    const before = this.tablesRead.get(file)?.rowsRead ?? 0;
    this.tablesRead.set(file, { file, layout, rowsRead: before + rowsRead });
  }
}

/** The caller closes what this resolves to. */
export async function read(
  { found, options }: LoadRequest,
  selection: FileSelection,
): Promise<ReadInput> {
  const input = new ReadInput(selection, options);
  try {
    for (const file of found.skipped) input.log.warn(skipWarning(file));
    await input.readFiles();
    if (input.isEmpty && !selection.isPartial) throw nothingFound(found, input);
    return input;
  } catch (error) {
    input.close();
    throw error;
  }
}
