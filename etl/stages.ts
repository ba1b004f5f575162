// A load from start to end, as its stages: read, identify, gather, dimensions, facts, store.
import { UserError } from '../common/errors.ts';
import { SILENT } from '../common/progress.ts';
import { sum } from '../common/statistics.ts';
import { newLoadRecord, readLastLoad, type LoadRecord } from '../warehouse/state.ts';
import type { Reader, Warehouse } from '../warehouse/warehouse.ts';
import { countRepairs } from './check/quality.ts';
import { resolveLaps } from './dimensions/lap-members.ts';
import { followCalendar } from './dimensions/session.ts';
import { Star, type DimensionRows } from './dimensions/star.ts';
import { storedWeekends } from './dimensions/stored-calendar.ts';
import { refuseIfMostlySetAside } from './facts/attribution.ts';
import { lapBatch } from './facts/lap-batch.ts';
import { keepDemoOut, type FoundInput } from './find-input.ts';
import { gather } from './gather/gather.ts';
import { readHistory } from './history/history-batches.ts';
import { addOpenf1Events } from './identify/openf1-events.ts';
import { findSessions } from './identify/sessions.ts';
import { calendarOf } from './identify/settle-dates.ts';
import { readInput, skipWarning, type Input } from './layouts/input.ts';
import type { LoadOptions } from './options.ts';
import { openArchives } from './read/archives.ts';
import { isFault, IssueLog, placeOf } from './read/issues.ts';
import { readDimensions, writeDimensions } from './store/dimensions.ts';
import {
  clearFacts,
  deleteReplaced,
  planBatches,
  writeFacts,
  type PlannedBatch,
} from './store/facts.ts';
import { keepOneLatestTable } from './store/latest-tables.ts';
import { writeLog } from './store/load-log.ts';
import { warnOfLosses } from './store/losses.ts';
import { withoutPoorer } from './store/richer.ts';
import { summarise } from './summarise.ts';
import type { LoadSummary } from './summary.ts';

interface Load {
  found: FoundInput;
  input: Input;
  options: LoadOptions;
  log: IssueLog;
}

/** All that a load would write. */
interface Plan {
  last: LoadRecord | undefined;
  isRebuild: boolean;
  stored: DimensionRows;
  star: Star;
  batches: PlannedBatch[];
}

const NO_WAREHOUSE: Reader = { dialect: 'duckdb', query: () => Promise.resolve([]) };

function nothingFound({ found, log }: Load): UserError {
  const [first] = log.issues;
  const reasons = first ? [`${placeOf(first)}: ${first.reason}`] : log.warnings.slice(0, 3);
  return new UserError(
    [
      `No laps or results were found in ${found.paths.join(', ')}.`,
      ...reasons,
      'See docs/input-files.md for the layouts.',
    ].join(' '),
  );
}

async function planLoad(db: Reader, label: string, load: Load): Promise<Plan> {
  const { found, input, options, log } = load;
  const last = await readLastLoad(db);
  keepDemoOut(found, last, label);
  const isRebuild = Boolean(options.rebuild || last?.is_demo);
  const stored = await readDimensions(db);
  const star = last?.is_demo ? new Star() : new Star(stored, isRebuild);

  const history = readHistory(input, star, log, options.dateOrder);
  addOpenf1Events(input);
  const calendar = calendarOf(
    input,
    { loaded: history.weekends, stored: storedWeekends(star) },
    options,
  );
  const gathered = gather(input, findSessions(input, calendar, options, log), log);
  const sessions =
    options.keepRicher && !isRebuild ? await withoutPoorer(db, gathered, star, log) : gathered;

  const all = [
    ...history.batches(calendar),
    ...sessions.map((session) => lapBatch(resolveLaps(session, star, log))),
  ];
  followCalendar(star, calendar);
  refuseIfMostlySetAside(log.issues, all, new Set(input.lapTables.map(({ file }) => file)));
  const filled = all.filter(({ rowCount }) => rowCount > 0);
  if (filled.length === 0 && sessions.length === gathered.length) throw nothingFound(load);

  const batches = await planBatches(db, filled, isRebuild);
  await warnOfLosses(db, batches, star, log);
  return { last, isRebuild, stored, star, batches };
}

/** `isEmpty` spares a dry run the opening of a warehouse that is not there. */
export async function runLoad(
  warehouse: Warehouse,
  found: FoundInput,
  options: LoadOptions,
  isEmpty = false,
): Promise<LoadSummary> {
  const { progress = SILENT } = options;
  const log = new IssueLog(options.strict);
  for (const path of found.skipped) log.warn(skipWarning(path));
  const hashes = await openArchives(found.hashes);
  const input = await readInput([...hashes.keys()], log, progress);
  const load = { found, input, options, log };
  const factTables = input.tables.filter(({ layout }) => layout.holdsFacts);
  if (factTables.every(({ rows }) => rows.length === 0)) throw nothingFound(load);
  const about = {
    warehouse: warehouse.label,
    isDemo: found.isDemo,
    rowsRead: sum(factTables.map(({ rowsRead }) => rowsRead)),
  };

  if (options.dryRun) {
    const rehearse = async (db: Reader): Promise<LoadSummary> =>
      summarise(about, await planLoad(db, warehouse.label, load), log);
    return isEmpty ? rehearse(NO_WAREHOUSE) : warehouse.read(rehearse);
  }
  return warehouse.write(async (db) => {
    const plan = await planLoad(db, warehouse.label, load);
    const { last, isRebuild, stored, star, batches } = plan;
    if (isRebuild) await clearFacts(db);
    await deleteReplaced(db, batches);
    const dimensions = star.rows();
    await writeDimensions(db, stored, dimensions);
    await writeFacts(db, batches, dimensions, progress);
    const record = newLoadRecord(last, {
      input_hash: found.inputHash,
      is_demo: found.isDemo,
      is_rebuild: isRebuild,
      sessions: new Set(batches.map(({ session }) => session)).size,
      rows_read: about.rowsRead,
      faults: log.issues.filter(isFault).length,
    });
    await writeLog(db, { load: record, tables: input.tables, hashes, batches, issues: log.issues });
    await keepOneLatestTable(db, batches, log);
    return { ...summarise(about, plan, log), repairs: await countRepairs(db, record.load_id) };
  });
}
