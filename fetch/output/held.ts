// What an earlier run has written of a session. The laps say it themselves, so there is no index to lose.
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { groupBy } from '../../common/collections.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import { isSource, type Source } from '../../racing/sources.ts';
import { LAP_HEADERS } from '../../timing/csv-layout.ts';
import type { Planned } from '../calendar/meeting.ts';
import { folderOf } from './session-files.ts';

export interface Held {
  source: Source;
  /** Whether its source has nothing to add, telemetry aside. */
  isFinal: boolean;
  telemetry: 'none' | 'some' | 'all';
}

type Row = Record<string, string | undefined>;

/** A car with fewer laps may have retired before any of them was whole. */
const LAPS_WITH_TELEMETRY = 5;

function has(field: keyof typeof LAP_HEADERS, rows: readonly Row[]): boolean {
  return rows.some((row) => !/^(|NaT|nan|None|Sin datos)$/.test(row[LAP_HEADERS[field]] ?? ''));
}

function rowsIn(text: string): Row[] {
  try {
    return parse<Row>(text, {
      columns: true,
      bom: true,
      relax_column_count: true,
      relax_quotes: true,
    });
  } catch {
    return [];
  }
}

export async function readHeld(out: string, planned: Planned): Promise<Held | null> {
  const file = join(folderOf(out, planned), 'laps.csv');
  if (!existsSync(file)) return null;
  const rows = rowsIn(await readFile(file, 'utf8'));
  const named = rows[0]?.[LAP_HEADERS.source];
  // Before the files named their source, the archive was the only one.
  const source = isSource(named) ? named : 'archive';
  const firstLaps = rows.filter((row) => Number(row[LAP_HEADERS.lapNumber]) === 1);
  const isWhole =
    source === 'jolpica'
      ? has('pitInMs', rows)
      : (['team', 'compound', 'statusCodes', 'isRaining'] as const).every((field) =>
          has(field, rows),
        ) &&
        (planned.session.kind !== 'race' || has('lapTimeMs', firstLaps));
  const runs = [...groupBy(rows, (row) => row[LAP_HEADERS.driver]).values()];
  const hasAll = runs.every(
    (laps) => laps.length < LAPS_WITH_TELEMETRY || has('avgSpeedKph', laps),
  );
  return {
    source,
    isFinal: isWhole && rows[0]?.[LAP_HEADERS.isProvisional] === 'False',
    telemetry: !has('avgSpeedKph', rows) ? 'none' : hasAll ? 'all' : 'some',
  };
}

/** The seasons that have a folder in `out`. */
export function heldSeasons(out: string): number[] {
  const names = existsSync(out) ? readdirSync(out) : [];
  return names
    .filter((name) => /^20\d\d$/.test(name))
    .map(Number)
    .filter((season) => season >= FIRST_TIMED_SEASON)
    .sort();
}
