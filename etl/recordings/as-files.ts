// A load sees a recording as a folder of tables, like a zip. The recording is parsed only when one
// of its tables is read.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { once } from '../../common/promises.ts';
import { counted } from '../../common/text.ts';
import type { TraceLevel } from '../../racing/channels.ts';
import { titleOf } from '../../timing/live/event.ts';
import type { LiveSession } from '../../timing/live/session.ts';
import { hear } from '../../timing/live/sessions.ts';
import {
  rowsOf,
  TABLE_NAMES,
  tablesOf,
  type LiveFiles,
  type LiveRows,
} from '../../timing/live/tables.ts';
import { memoryFile, sha256Of, type InputFile } from '../read/input-file.ts';
import type { IssueLog, Origin } from '../read/issues.ts';
import { LIMITS } from '../read/limits.ts';
import { findRecordings } from './find.ts';
import { DAMAGED_LINE, merged, type RecorderRun } from './messages.ts';

interface ConvertedRecording {
  tables: LiveFiles;
  warnings: string[];
  damage: [Origin, string][];
}

type Place = Pick<InputFile, 'path' | 'absolutePath'>;

/** The tables of the recordings at `places`. `read` is called when the first is needed. */
export function recordingFiles(
  places: readonly [Place, ...Place[]],
  read: () => Promise<ConvertedRecording>,
): InputFile[] {
  const [first, ...others] = places;
  const path =
    first.path + (others.length > 0 ? ` (with ${counted(others.length, 'more file')})` : '');
  return TABLE_NAMES.map((name) => {
    const file: InputFile = {
      ...memoryFile(path, Buffer.alloc(0)),
      absolutePath: join(first.absolutePath, name),
      madeFrom: places.map(({ absolutePath }) => absolutePath),
      async make(log: IssueLog) {
        const { tables, warnings, damage } = await read();
        const made = memoryFile(path, Buffer.from(tables[name]));
        file.chunks = () => made.chunks();
        if (name !== 'laps.csv') return;
        for (const warning of warnings) log.warn(warning);
        for (const [origin, text] of damage)
          log.record('set_aside', origin, DAMAGED_LINE, null, text || null);
      },
    };
    return file;
  });
}

/** The warnings to give for a session when its recording ends. */
export function closingWarnings(session: LiveSession, hasLaps: boolean): string[] {
  const title = titleOf(session.event);
  if (!hasLaps || session.isOver) return [];
  return [`${title}: the recording stops before the session's end, so later laps are missing.`];
}

async function readWeekend(
  runs: readonly RecorderRun[],
  traces: TraceLevel,
): Promise<ConvertedRecording> {
  const damage: ConvertedRecording['damage'] = [];
  const all: LiveRows[] = [];
  const warnings: string[] = [];
  function close(session: LiveSession): void {
    const rows = rowsOf(session, traces);
    all.push(rows);
    warnings.push(...rows.warnings, ...closingWarnings(session, rows.laps.length > 0));
  }
  let current: LiveSession | undefined;
  const messages = merged(runs, (origin, text) => {
    // One line more than the limit is kept, so that the load is still refused.
    if (damage.length <= LIMITS.issuesPerLoad) damage.push([origin, text.slice(0, 200)]);
  });
  for await (const message of messages) {
    const session = hear(current, message);
    if (current && session !== current) close(current);
    current = session;
  }
  if (current) close(current);
  if (all.every(({ laps }) => laps.length === 0))
    warnings.push(`${runs[0]?.[0].path} is a recording in which no car finishes a lap.`);
  return { tables: tablesOf(all), warnings, damage };
}

/** The files with their hashes, the recordings among `candidates` replaced by their tables. */
export async function openRecordings(
  hashes: ReadonlyMap<InputFile, string>,
  candidates: readonly InputFile[],
  traces: TraceLevel,
): Promise<Map<InputFile, string>> {
  const opened = new Map(hashes);
  for (const runs of await findRecordings(candidates)) {
    const sources = runs.flat() as [InputFile, ...InputFile[]];
    const parts = [traces, ...sources.map((file) => hashes.get(file) ?? sha256Of(file))];
    const hash = createHash('sha256').update(parts.join()).digest('hex');
    for (const file of sources) opened.delete(file);
    const read = once(() => readWeekend(runs, traces));
    for (const file of recordingFiles(sources, read)) opened.set(file, hash);
  }
  return opened;
}
