// A load is worked through in parts: all at once or, if it is large, the history and then each season.
import { SILENT, type Progress } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { yearAt } from '../../common/time.ts';
import { Input, LAP_LAYOUTS, readInput, roleOf } from '../facts/layouts.ts';
import { telemetryFile, type TelemetryTable } from '../facts/traces/layout.ts';
import type { WrittenDate } from '../read/dates.ts';
import type { InputFile } from '../read/input-file.ts';
import type { IssueLog } from '../read/issues.ts';
import type { CsvTable } from '../read/read-table.ts';
import { SpillFile } from '../read/spill-file.ts';
import type { TableBody } from '../read/table-body.ts';
import type { FileSelection } from '../changes/selection.ts';

/** Laps of this size take some 30 MB when read. A gzipped or Parquet file counts for what it may inflate to. */
export const LARGE_BYTES = 32 * 1024 * 1024;
const PACKING = 8;

export function isLarge(files: Iterable<InputFile>, largeBytes = LARGE_BYTES): boolean {
  return (
    sum(
      [...files].map(
        ({ path, sizeBytes }) => sizeBytes * (/\.(gz|parquet|pq)$/i.test(path) ? PACKING : 1),
      ),
    ) > largeBytes
  );
}

export interface Parts {
  /** Every file that was read, without its rows. `rowsRead` is whole once the last part has been taken. */
  readonly read: Pick<CsvTable, 'file' | 'layout' | 'rowsRead'>[];
  isEmpty: boolean;
  inputs: Iterable<Input>;
  /** Each is read only when its turn comes: one session's samples can outweigh a season's laps. */
  telemetry: AsyncIterable<TelemetryTable>;
  close(): void;
}

function seasonOf(valueOf: (field: string) => unknown): number | null {
  const season = valueOf('season');
  const date =
    typeof season === 'number' ? null : (valueOf('date') as WrittenDate | null | undefined);
  // Whichever of day and month comes first, the year is the same.
  const ms = date && (date.dmyMs || date.mdyMs);
  return typeof season === 'number' ? season : ms ? yearAt(ms) : null;
}

/** `seasonOfFile` is for files whose rows do not tell theirs. Without it, all is one part. */
export async function readParts(
  selection: FileSelection,
  log: IssueLog,
  progress: Progress = SILENT,
  seasonOfFile?: (file: InputFile) => number,
): Promise<Parts> {
  const spillFile = new SpillFile<TableBody>();
  const spilling = seasonOfFile && { spillFile, layouts: LAP_LAYOUTS, seasonOf, seasonOfFile };
  const files = selection.files();
  const later = files.filter((file) => selection.isTelemetry(file));
  const now = files.filter((file) => !selection.isTelemetry(file));
  let { tables } = await readInput(now, log, progress, spilling).catch((error: unknown) => {
    spillFile.close();
    throw error;
  });
  const read = new Map(
    tables.map(({ file, layout, rowsRead }) => [file, { file, layout, rowsRead }]),
  );
  const { lapFolders } = selection;
  const having = (...roles: string[]): CsvTable[] =>
    tables.filter(({ layout }) => roles.includes(roleOf(layout)));

  const early = having('traces') as TelemetryTable[];
  tables = tables.filter(({ layout }) => layout !== telemetryFile);

  async function* telemetry(): AsyncGenerator<TelemetryTable> {
    yield* early.splice(0);
    if (later.length > 0) progress.begin('Traces', sum(later.map(({ sizeBytes }) => sizeBytes)));
    for (const file of later) {
      for (const table of (await readInput([file], log, SILENT)).of(telemetryFile)) {
        read.set(file, { file, layout: table.layout, rowsRead: table.rowsRead });
        yield table;
      }
      progress.advance(file.sizeBytes);
    }
  }

  function* bySeason(): Generator<Input> {
    yield new Input(having('history', 'f1db', 'results', 'calendar'), lapFolders);
    tables = having('calendar', 'side', 'companion');
    for (const season of spillFile.seasons()) {
      const laps = [...season].map(([body, pieces]) => body.readSpilled(pieces()));
      for (const { file, rowsRead } of laps) (read.get(file) ?? { rowsRead }).rowsRead += rowsRead;
      const sides = selection.sidesOf(laps.map(({ file }) => file));
      yield new Input(
        [
          ...laps.splice(0),
          ...tables.filter(({ file, layout }) => sides.has(file) || roleOf(layout) === 'calendar'),
        ],
        lapFolders,
      );
    }
  }
  return {
    get read() {
      return [...read.values()];
    },
    telemetry: telemetry(),
    isEmpty:
      !spilling &&
      early.length + later.length === 0 &&
      tables.every(({ layout, rows }) => !layout.holdsFacts || rows.length === 0),
    inputs: spilling ? bySeason() : [new Input(tables, lapFolders)],
    close: () => spillFile.close(),
  };
}
