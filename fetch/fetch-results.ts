// Jolpica's free dump is two weeks old, so each weekend's official lists come from its API.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { writeWhole } from '../common/files.ts';
import { epochMsOf } from '../common/time.ts';
import { layoutCsv } from '../timing/csv-layout.ts';
import { RESULT_HEADERS } from '../timing/results-layout.ts';
import type { SeasonsRequest } from './job.ts';
import { RESULTS_SETTLE_MS } from './jolpica/api.ts';
import { officialLists } from './jolpica/official-lists.ts';
import { WeekendResults } from './jolpica/results.ts';
import { weekendFolderOf } from './output/session-files.ts';
import { reasonOf, type FetchPlan } from './plan.ts';
import type { Upstream } from './upstream/upstream.ts';

/** A file that cannot be read is as good as none. */
function rowsIn(text: string): Record<string, string>[] {
  try {
    return parse(text, { columns: true, bom: true });
  } catch {
    return [];
  }
}

/** Fetches one weekend's results file, and resolves to whether it changed. */
async function fetchWeekend(
  upstream: Upstream,
  { out, refresh, nowMs = Date.now() }: SeasonsRequest,
  { meeting, run, isLastRound }: FetchPlan['weekends'][number],
  warn: (message: string) => void,
): Promise<boolean> {
  const file = join(weekendFolderOf(out, meeting), 'results.csv');
  const textOnDisk = await readFile(file, 'utf8').catch(() => '');
  const rowsOnDisk = rowsIn(textOnDisk);
  if (!refresh && rowsOnDisk[0]?.[RESULT_HEADERS.isProvisional] === 'False') return false;

  const jolpica = new WeekendResults(upstream, meeting);
  const rows = await officialLists(jolpica, meeting, run);
  const has = (list: unknown): boolean => rows.some((row) => row.list === list);
  if (jolpica.hasMishap)
    warn(`not all were fetched, which a later run can mend. Jolpica: ${jolpica.failures.at(-1)}`);
  // Keep the file on disk if this fetch lacks any list that the file has.
  if (rows.length === 0 || !rowsOnDisk.every((row) => has(row[RESULT_HEADERS.list]))) return false;
  const isProvisional =
    jolpica.hasMishap || !has('race') || nowMs < epochMsOf(meeting.raceDate) + RESULTS_SETTLE_MS;
  const text = layoutCsv(
    RESULT_HEADERS,
    rows.map((row) => ({ ...row, isLastRound, isProvisional })),
  );
  if (text !== textOnDisk) await writeWhole(file, text);
  return text !== textOnDisk;
}

/**
 * Resolves to the number of weekends written. A failure is only a warning, as laps are of use
 * without results.
 */
export async function fetchResults(
  upstream: Upstream,
  request: SeasonsRequest,
  weekends: FetchPlan['weekends'],
  warnings: string[],
): Promise<number> {
  let written = 0;
  for (const weekend of weekends) {
    const { season, name, round } = weekend.meeting;
    const warn = (message: string): void =>
      void warnings.push(`${season} ${name} (round ${round}), results: ${message}.`);
    written += Number(
      (await fetchWeekend(upstream, request, weekend, warn).catch((error: unknown) =>
        warn(reasonOf(error)),
      )) ?? false,
    );
  }
  return written;
}
