// What an earlier run has written of a session. This is read from the session's own files, so there
// is no index to lose.
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { groupBy } from '../../common/collections.ts';
import type { TraceLevel } from '../../racing/channels.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import { isLapSource, type LapSource } from '../../racing/sources.ts';
import { LAP_HEADERS } from '../../timing/csv-layout.ts';
import { EVENT_FILE_NAMES } from '../../timing/event-files.ts';
import type { Planned } from '../calendar/meeting.ts';
import { folderOf } from './session-files.ts';
import { tracesOnDisk } from './trace-files.ts';

export interface SessionOnDisk {
  source: LapSource;
  /** Whether its source has nothing to add, telemetry aside. */
  isFinal: boolean;
  /** Whether it lacks the messages and details that its source has, as release 1.1.0 did not write them. */
  lacksEvents: boolean;
  telemetry: 'none' | 'some' | 'all';
  traces: TraceLevel;
}

type Field = keyof typeof LAP_HEADERS;

/** A lap's cell; empty if it is unknown. */
type Row = (field: Field) => string;

/**
 * A car with this many laps should have telemetry. One with fewer may have retired before any lap
 * was fully recorded.
 */
const LAPS_WITH_TELEMETRY = 5;

function has(field: Field, rows: readonly Row[]): boolean {
  return rows.some((row) => row(field) !== '');
}

/** Splitting is ten times quicker than parsing, and the same thing where there are no quotes. */
function cellsOf(line: string): string[] {
  try {
    return (line.includes('"') && parse(line, { relax_quotes: true })[0]) || line.split(',');
  } catch {
    return [];
  }
}

function rowsIn(text: string): Row[] {
  const [header = [], ...rows] = text.trim().split(/\r?\n/).map(cellsOf);
  return rows.map(
    (cells) => (field) =>
      cells[header.indexOf(LAP_HEADERS[field])]?.replace(/^(NaT|nan|None|Sin datos)$/, '') ?? '',
  );
}

export async function readSessionOnDisk(
  out: string,
  planned: Planned,
): Promise<SessionOnDisk | null> {
  const file = join(folderOf(out, planned), 'laps.csv');
  if (!existsSync(file)) return null;
  const rows = rowsIn(await readFile(file, 'utf8'));
  const named = rows[0]?.('source');
  // Files that name no source date from when the archive was the only one.
  const source = isLapSource(named) ? named : 'archive';
  const firstLaps = rows.filter((row) => Number(row('lapNumber')) === 1);
  const isWhole =
    source === 'jolpica'
      ? has('pitInMs', rows)
      : (['team', 'compound', 'statusCodes', 'isRaining'] as const).every((field) =>
          has(field, rows),
        ) &&
        (planned.session.kind !== 'race' || has('lapTimeMs', firstLaps));
  const runs = [...groupBy(rows, (row) => row('driver')).values()];
  const hasAll = runs.every(
    (laps) => laps.length < LAPS_WITH_TELEMETRY || has('avgSpeedKph', laps),
  );
  return {
    source,
    isFinal: isWhole && rows[0]?.('isProvisional') === 'False',
    lacksEvents:
      source !== 'jolpica' &&
      !EVENT_FILE_NAMES.every((name) => existsSync(join(folderOf(out, planned), name))),
    telemetry: !has('avgSpeedKph', rows) ? 'none' : hasAll ? 'all' : 'some',
    traces: tracesOnDisk(folderOf(out, planned)),
  };
}

/** The seasons that have a folder in `out`. */
export function seasonsOnDisk(out: string): number[] {
  const names = existsSync(out) ? readdirSync(out) : [];
  return names
    .filter((name) => /^20\d\d$/.test(name))
    .map(Number)
    .filter((season) => season >= FIRST_TIMED_SEASON)
    .sort();
}
