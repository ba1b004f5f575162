// A load from start to end: choose the files, read them, and then plan and store one part at a time.
import { UserError } from '../../common/errors.ts';
import { SILENT } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { dimSession } from '../../schema/tables/shared-dimensions.ts';
import { newLoadRecord, readLastLoad, type LoadRecord } from '../../warehouse/state.ts';
import {
  WarehouseError,
  type Reader,
  type Warehouse,
  type Writer,
} from '../../warehouse/warehouse.ts';
import { NOTHING_STORED, readStoredFacts, type KnownFiles } from '../changes/known.ts';
import { isLarge, readParts, type Parts } from './read.ts';
import { FileSelection } from '../changes/selection.ts';
import { countRepairs } from '../check/quality.ts';
import { Star } from '../dimensions/star.ts';
import { keepDemoOut, type FoundInput } from './find.ts';
import { pathParts } from '../identify/path-clues.ts';
import { skipWarning, type Input } from '../facts/layouts.ts';
import { telemetryFile } from '../facts/traces/layout.ts';
import { TraceLoad } from '../facts/traces/kind.ts';
import { openFiles } from './open-files.ts';
import type { LoadOptions } from '../options.ts';
import { planPart } from './plan.ts';
import type { InputFile } from '../read/input-file.ts';
import { isFault, IssueLog, placeOf, type Issue } from '../read/issues.ts';
import { refuse } from '../read/limits.ts';
import { readDimensions, writeDimensions } from '../store/dimensions.ts';
import { clearFacts, deleteReplaced, writeFacts, writeOverruled } from '../store/facts.ts';
import { writeInputs } from '../store/inputs.ts';
import { LoadLog } from '../store/load-log.ts';
import { dropReplacedTeams } from '../store/removal.ts';
import { Tally } from './tally.ts';
import type { LoadSummary } from '../summary.ts';

export interface LoadRequest {
  warehouse: Warehouse;
  found: FoundInput;
  options: LoadOptions;
  /** The state of the warehouse from which `known` was read. */
  last: LoadRecord | undefined;
  known: KnownFiles;
}

interface Load extends LoadRequest {
  hashes: ReadonlyMap<InputFile, string>;
  selection: FileSelection;
  parts: Parts;
  log: IssueLog;
}

/** Files that were spared turn out to be needed. Nothing has been stored, and the load begins again. */
class NeedsMoreFiles extends UserError {}

const NO_WAREHOUSE: Reader = { dialect: 'duckdb', query: () => Promise.resolve([]) };

function nothingFound(found: FoundInput, log: IssueLog): UserError {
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

/** Without `writer`, it is a dry run. */
async function loadParts(db: Reader, writer: Writer | null, load: Load): Promise<LoadSummary> {
  const { warehouse, found, options, selection, parts, log } = load;
  const last = await readLastLoad(db);
  keepDemoOut(found, last, warehouse.label);
  const isOvertaken = selection.isPartial && last?.revision !== load.last?.revision;
  if (isOvertaken && !selection.holdsDespite(await readStoredFacts(db))) {
    selection.takeEverything();
    throw new NeedsMoreFiles();
  }
  // The made-up race joins the demo. Anything else takes its place.
  const isDemoOver = Boolean(last?.is_demo && !(found.isDemo && found.isLive));
  const isRebuild = Boolean(options.rebuild) || isDemoOver;
  let dimensions = await readDimensions(db);
  const star = isDemoOver ? new Star() : new Star(dimensions, isRebuild);
  const tally = new Tally(isRebuild ? (dimensions.get(dimSession)?.length ?? 0) : 0);
  const loadId = (last?.load_id ?? 0) + 1;
  const loadLog = new LoadLog(loadId);
  if (writer && isRebuild) await clearFacts(writer);

  async function writeStar(to: Writer): Promise<void> {
    const before = dimensions;
    // Copies, as the next part changes the star's own rows.
    dimensions = new Map(
      [...star.rows()].map(([table, rows]) => [table, rows.map((row) => ({ ...row }))]),
    );
    await writeDimensions(to, before, dimensions);
  }
  const traces =
    writer && new TraceLoad(writer, { star, options, log, selection, tally, loadId, writeStar });

  const seen = new Set<number>();
  const kept = new Set<InputFile>();
  let isWhole = true;
  function onSession(sessionKey: number, files: InputFile[], isKept: boolean): void {
    if (seen.has(sessionKey))
      refuse(
        files[0]?.path ?? '',
        null,
        'its session is in another file too, and one of them does not tell its season. Add a Year column.',
      );
    seen.add(sessionKey);
    isWhole = selection.holds(files, sessionKey) && isWhole;
    if (isKept) for (const file of files) kept.add(file);
  }
  async function loadPart(input: Input): Promise<void> {
    const files = new Set(input.tables.map(({ file }) => file));
    const issues = (): Issue[] =>
      log.issues.filter((issue) => files.has(issue.file) && !loadLog.has(issue));
    const batches = await planPart(db, input, issues, { star, options, isRebuild, log, onSession });
    if (!isWhole) throw new NeedsMoreFiles();
    tally.add(batches, star);
    loadLog.add(batches, issues());
    if (!writer || batches.length === 0) return;
    await deleteReplaced(writer, batches);
    await traces?.dropWith(batches);
    await writeStar(writer);
    await writeFacts(writer, batches, dimensions, options.progress ?? SILENT);
    await loadLog.writeSessions(writer, batches);
    await writeOverruled(writer, batches);
    if (batches.some(({ overruled }) => overruled))
      dimensions = await dropReplacedTeams(writer, star, dimensions);
  }
  for (const input of parts.inputs) await loadPart(input);
  const untied = new Set<InputFile>();
  for await (const table of parts.telemetry) {
    if (!(await traces?.add(table))) untied.add(table.file);
    if (!traces)
      log.note(`${table.file.path} is telemetry, which only a real load ties to its laps.`);
  }
  await traces?.finish();
  const isEmpty = tally.isEmpty && kept.size === 0 && (writer !== null || untied.size === 0);
  if (isEmpty && !selection.isPartial) throw nothingFound(found, log);

  const rowsRead = sum(
    parts.read
      .filter(({ layout }) => layout.holdsFacts || layout === telemetryFile)
      .map((table) => table.rowsRead),
  );
  const about = { warehouse: warehouse.label, isDemo: found.isDemo, rowsRead };
  if (!writer) return tally.summary(about, [], log);
  const isOfFiles = !found.isDemo && !found.isLive;
  const stored = isOfFiles ? await readStoredFacts(db) : NOTHING_STORED;
  const leftOut = selection.leftOut(stored);
  const summary = tally.summary(about, leftOut.sessionKeys, log);
  const record = newLoadRecord(last, {
    input_hash: found.inputHash,
    is_demo: found.isDemo,
    is_rebuild: isRebuild,
    sessions: sum(Object.values(summary.sessions)),
    rows_read: rowsRead,
    faults: log.issues.filter(isFault).length + leftOut.faults,
  });
  await loadLog.finish(writer, record, parts.read, load.hashes, log.issues);
  // A file that gave way to a richer source would be taken by a plain load, and telemetry may find its laps later.
  const unsettled = new Set([...kept, ...untied].map(({ absolutePath }) => absolutePath));
  const records = isOfFiles ? selection.records(parts.read, log.issues, stored) : [];
  await writeInputs(
    writer,
    records.map((one) => (unsettled.has(one.path) ? { ...one, context_hash: null } : one)),
    isRebuild ? new Map() : load.known,
  );
  return { ...summary, repairs: await countRepairs(db, record.load_id) };
}

async function loadSelection(
  request: LoadRequest,
  hashes: Load['hashes'],
  selection: FileSelection,
): Promise<LoadSummary> {
  const { warehouse, found, options, last } = request;
  const log = new IssueLog(options.strict);
  for (const path of found.skipped) log.warn(skipWarning(path));
  const seasonOfFile = (file: InputFile): number =>
    options.season ?? pathParts(file).find(({ season }) => season !== null)?.season ?? 0;
  const parts = await readParts(
    selection,
    log,
    options.progress,
    isLarge(selection.files(), options.largeBytes) ? seasonOfFile : undefined,
  );
  const load = { ...request, hashes, selection, parts, log };
  try {
    if (parts.isEmpty && !selection.isPartial) throw nothingFound(found, log);
    if (!options.dryRun) return await warehouse.write((db) => loadParts(db, db, load));
    return await (last
      ? warehouse.read((db) => loadParts(db, null, load))
      : loadParts(NO_WAREHOUSE, null, load));
  } finally {
    parts.close();
  }
}

export async function runLoad(request: LoadRequest): Promise<LoadSummary> {
  const { warehouse, found, options, known } = request;
  const hashes = await openFiles(found.hashes, known, options.traces);
  // Which files the flags are for depends on all the others.
  const hasFlags =
    (options.season ?? options.grandPrix ?? options.session ?? options.driver ?? options.lap) !==
    undefined;
  const before =
    known.size > 0 && !options.dryRun && !hasFlags
      ? {
          files: known,
          stored: await warehouse.read(readStoredFacts),
          isStrict: options.strict ?? false,
        }
      : undefined;
  const selection = await FileSelection.of(
    hashes,
    found.settings,
    isLarge(hashes.keys(), options.largeBytes),
    before,
  );
  for (;;) {
    try {
      return await loadSelection(request, hashes, selection);
    } catch (error) {
      const isOfInput = error instanceof UserError && !(error instanceof WarehouseError);
      if (!(error instanceof NeedsMoreFiles) && !(isOfInput && selection.widen())) throw error;
    }
  }
}
