// A load from start to end: read the files, place their rows in sessions, clean them, store them.
import { randomUUID } from 'node:crypto';
import { groupBy } from '../common/collections.ts';
import { UserError } from '../common/errors.ts';
import { SILENT } from '../common/progress.ts';
import { sum } from '../common/statistics.ts';

import { isoDateTime } from '../common/time.ts';
import { readLastLoad } from '../warehouse/state.ts';
import type { Reader, Warehouse } from '../warehouse/warehouse.ts';
import { countRepairs } from './check/quality.ts';
import { openArchives } from './read/archives.ts';
import { Star } from './dimensions/star.ts';
import { findSessions } from './identify/sessions.ts';
import { lapBatch } from './facts/lap-batches.ts';
import { historyBatches } from './history/history-batches.ts';
import { isFault, IssueLog, placeOf } from './read/issues.ts';
import type { LoadOptions } from './options.ts';
import { keepDemoOut, type Source } from './find-input.ts';
import { addCompanions } from './gather/companions.ts';
import { readInput, skipWarning, type Input } from './layouts/input.ts';
import { convertOpenf1 } from './gather/openf1-laps.ts';
import { keepRichestSource } from './gather/richest.ts';
import type { FactBatch } from './facts/batch.ts';
import { readDimensions, writeDimensions } from './store/dimensions.ts';
import {
  clearFacts,
  deleteReplaced,
  planBatches,
  writeFacts,
  type PlannedBatch,
} from './store/facts.ts';
import { writeLog } from './store/load-log.ts';
import { warnOfLosses } from './store/losses.ts';
import { withoutPoorer } from './store/richer.ts';
import type { LoadSummary } from './summary.ts';

function nothingFound({ paths }: Source, { issues, warnings }: IssueLog): UserError {
  const [first] = issues;
  const reasons = first ? [`${placeOf(first)}: ${first.reason}`] : warnings.slice(0, 3);
  return new UserError(
    [
      `No laps or results were found in ${paths.join(', ')}.`,
      ...reasons,
      'See docs/input-files.md for the layouts.',
    ].join(' '),
  );
}

async function factBatches(
  db: Reader,
  input: Input,
  star: Star,
  options: LoadOptions,
  log: IssueLog,
): Promise<FactBatch[] | null> {
  // History first: its races are a calendar for the laps.
  const history = historyBatches(input, star, log, options.dateOrder);
  const found = findSessions(input, star, options, log);
  for (const session of found) {
    convertOpenf1(session, input, log);
    keepRichestSource(session, log);
  }
  addCompanions(input, found, log);
  const sessions = options.keepRicher ? await withoutPoorer(db, found, star, log) : found;
  const batches = [
    ...history,
    ...sessions.map((session) => lapBatch(session, input, star, log)),
  ].filter(({ rowCount }) => rowCount > 0);
  return batches.length > 0 || sessions.length < found.length ? batches : null;
}

function countSessions(planned: readonly PlannedBatch[]): LoadSummary['sessions'] {
  const sessions = [...groupBy(planned, ({ session }) => session).values()];
  const added = sessions.filter((batches) => batches.every(({ stored }) => !stored)).length;
  const unchanged = sessions.filter((batches) =>
    batches.every(({ isUnchanged }) => isUnchanged),
  ).length;
  return { added, replaced: sessions.length - added - unchanged, unchanged };
}

export async function runLoad(
  warehouse: Warehouse,
  source: Source,
  options: LoadOptions,
): Promise<LoadSummary> {
  const { progress = SILENT } = options;
  const log = new IssueLog(options.strict);
  for (const path of source.skipped) log.warn(skipWarning(path));
  const hashes = await openArchives(source.hashes);
  const input = await readInput([...hashes.keys()], log, progress);
  const factTables = input.tables.filter(({ layout }) => layout.holdsFacts);
  if (factTables.every(({ rows }) => rows.length === 0)) throw nothingFound(source, log);

  return warehouse.write(async (db) => {
    const last = await readLastLoad(db);
    keepDemoOut(source, last, warehouse.label);
    const isRebuild = Boolean(options.rebuild || last?.is_demo);
    const stored = await readDimensions(db);
    const star = last?.is_demo ? new Star() : new Star(stored, isRebuild);
    const batches = await factBatches(
      db,
      input,
      star,
      { ...options, keepRicher: options.keepRicher && !isRebuild },
      log,
    );
    if (!batches) throw nothingFound(source, log);

    if (isRebuild) await clearFacts(db);
    const planned = await planBatches(db, batches);
    await warnOfLosses(db, planned, star, log);
    await deleteReplaced(db, planned);
    await writeDimensions(db, stored, star.rows());
    await writeFacts(db, planned, progress);

    const sessions = countSessions(planned);
    const load = {
      load_id: (last?.load_id ?? 0) + 1,
      revision: randomUUID(),
      loaded_utc: isoDateTime(Date.now()),
      input_hash: source.inputHash,
      is_demo: source.isDemo,
      is_rebuild: isRebuild,
      sessions: sum(Object.values(sessions)),
      rows_read: sum(factTables.map(({ rowsRead }) => rowsRead)),
      faults: log.issues.filter(isFault).length,
    };
    await writeLog(db, {
      load,
      tables: input.tables,
      hashes,
      batches: planned,
      issues: log.issues,
    });
    const byTable = [...groupBy(planned, ({ table }) => table.name)];
    return {
      warehouse: warehouse.label,
      isDemo: source.isDemo,
      isUnchanged: false,
      sessions,
      rowsRead: load.rows_read,
      rowsLoaded: Object.fromEntries(
        byTable.map(([name, ofTable]) => [name, sum(ofTable.map(({ rowCount }) => rowCount))]),
      ),
      repairs: await countRepairs(db, load.load_id),
      issues: log.issues.map(({ kind, file, line, column, reason }) => ({
        kind,
        path: file.path,
        line,
        column,
        reason,
      })),
      warnings: log.warnings,
    };
  });
}
