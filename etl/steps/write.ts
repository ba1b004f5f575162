// The last step of a load: each part's rows, then the facts that are tied to those, and then the log.
import { SILENT } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { newLoadRecord } from '../../warehouse/state.ts';
import type { Writer } from '../../warehouse/warehouse.ts';
import { NOTHING_STORED, readStoredFacts } from '../changes/known.ts';
import { countRepairs } from '../check/quality.ts';
import type { TiedFile } from '../facts/kind.ts';
import { FACT_KINDS, refreshAcrossSessions } from '../facts/kinds.ts';
import type { InputFile } from '../read/input-file.ts';
import { isFault } from '../read/issues.ts';
import { writeBatches } from '../store/facts.ts';
import { writeInputs } from '../store/inputs.ts';
import { warnOfDropped, warnOfShortfalls } from '../store/losses.ts';
import type { LoadSummary } from '../summary.ts';
import { withdraw, withdrawTied } from './corrections.ts';
import type { PlannedPart } from './plan.ts';
import { nothingFound } from './read.ts';
import type { Load } from './transaction.ts';

/** A dry run only counts the part. */
export async function write(load: Load, { batches, plans, issues }: PlannedPart): Promise<void> {
  const { writing, dimensions, loadLog, options } = load;
  load.tally.addBatches(batches, load.star);
  loadLog.add(batches, issues);
  if (!writing || batches.length === 0) return;
  await writing.saveMembers();
  const dropped = await writeBatches(
    writing.db,
    batches,
    dimensions.rows,
    options.progress ?? SILENT,
  );
  load.dropped.push(...dropped);
  await loadLog.writeSessions(writing.db, batches);
  for (const one of plans) await one.afterWriting?.(writing);
}

/** Stores telemetry and the like. Resolves to the files that could not be tied whole. */
async function writeTied(load: Load): Promise<InputFile[]> {
  const { input, writing, tally, dropped, star, log } = load;
  const untied: InputFile[] = [];
  const tied: TiedFile['sessions'] = [];
  for await (const table of input.tiedTables()) {
    const { file, layout } = table;
    const kind = FACT_KINDS.find(({ layouts }) => layouts.includes(layout));
    const outcome = writing && (await kind?.tie?.(table, writing));
    if (!writing)
      log.note(`${file.path} is ${layout.name}, which only a real load ties to its laps.`);
    if (!outcome?.isWhole) untied.push(file);
    for (const session of outcome?.sessions ?? []) {
      input.selection.noteSession(file, session.sessionKey);
      tally.count(session.fact, session.sessionKey, session.rowCount, session.outcome);
      tied.push(session);
    }
  }
  warnOfShortfalls(tied, star, log);
  const changed = tied.filter(({ outcome }) => outcome !== 'unchanged');
  const withdrawn = await withdrawTied(load, untied);
  if (writing) await refreshAcrossSessions(writing.db, [...dropped, ...changed, ...withdrawn]);
  for (const lost of dropped)
    if (!tied.some(({ fact, sessionKey }) => fact === lost.fact && sessionKey === lost.sessionKey))
      warnOfDropped(lost, star, log);
  return untied;
}

/** Records the load, and what the next one needs in order to skip its files. */
async function writeLog(
  db: Writer,
  load: Load,
  untied: readonly InputFile[],
): Promise<LoadSummary> {
  const { request, input, log, isRebuild } = load;
  const { found } = request;
  const isOfFiles = !found.isDemo && !found.isLive;
  const stored = isOfFiles ? await readStoredFacts(db) : NOTHING_STORED;
  const unread = input.selection.unread(stored);
  const summary = load.tally.summary(request, input, unread.sessionKeys);
  const record = newLoadRecord(load.last, {
    input_hash: found.inputHash,
    is_demo: found.isDemo,
    is_rebuild: isRebuild,
    sessions: sum(Object.values(summary.sessions)),
    rows_read: summary.rowsRead,
    faults: log.issues.filter(isFault).length + unread.faults,
  });
  await load.loadLog.finish(db, record, input.files, input.selection.hashes, log.issues);

  // Files that lost to a richer stored session, or found no laps, get no hash, so that the next load reads them again.
  const unsettled = new Set(
    [...load.passedOver, ...untied].map(({ absolutePath }) => absolutePath),
  );
  const records = isOfFiles ? input.selection.records(input.files, log.issues, stored) : [];
  await writeInputs(
    db,
    records.map((one) => (unsettled.has(one.path) ? { ...one, context_hash: null } : one)),
    isRebuild ? new Map() : found.known,
  );
  return { ...summary, repairs: await countRepairs(db, record.load_id) };
}

/** Ends a load whose parts have all been written. */
export async function finish(load: Load): Promise<LoadSummary> {
  const { request, input, writing, tally } = load;
  const untied = await writeTied(load);
  // A dry run cannot know what its telemetry would come to.
  const mayHaveFacts =
    !tally.isEmpty || load.passedOver.size > 0 || (!writing && untied.length > 0);
  if (!mayHaveFacts && !input.selection.isPartial) throw nothingFound(request.found, input);
  await withdraw(load);
  return writing ? writeLog(writing.db, load, untied) : tally.summary(request, input, []);
}
