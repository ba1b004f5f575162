// The transaction in which a load is planned and written, and what the load carries from part to part.
import { REBUILT_TABLES } from '../../schema/star.ts';
import { dimDriver, dimSession } from '../../schema/tables/shared-dimensions.ts';
import { readLastLoad, type LoadRecord } from '../../warehouse/state.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import { findEdits, NO_EDITS, type Edits } from '../changes/edits.ts';
import { readStoredFacts } from '../changes/known.ts';
import type { Driver } from '../dimensions/driver.ts';
import { Star } from '../dimensions/star.ts';
import { batchId } from '../facts/batch.ts';
import type { FactKind, LoadContext, WriteContext } from '../facts/kind.ts';
import type { InputFile } from '../read/input-file.ts';
import { StoredDimensions } from '../store/dimensions.ts';
import type { Dropped } from '../store/facts.ts';
import { LoadLog } from '../store/load-log.ts';
import type { LoadSummary } from '../summary.ts';
import { forgetDescriptions } from './corrections.ts';
import { keepDemoOut, type LoadRequest } from './find.ts';
import type { ReadInput } from './read.ts';
import { Tally } from './tally.ts';

/** Stands in for a warehouse that a dry run must not create. */
const NO_WAREHOUSE: Reader = { dialect: 'duckdb', query: () => Promise.resolve([]) };

export interface Load extends LoadContext {
  request: LoadRequest;
  input: ReadInput;
  /** Null in a dry run. */
  writing: WriteContext | null;
  /** The load before this one. */
  last: LoadRecord | undefined;
  dimensions: StoredDimensions;
  tally: Tally;
  loadLog: LoadLog;
  /** The timed sessions that each kind of fact has had in any part so far. */
  sessionsSeen: Map<FactKind, Set<number>>;
  /** Files that gave way to a richer stored session. */
  passedOver: Set<InputFile>;
  /** The sessions that they gave way to. */
  keptAsStored: Set<number>;
  edits: Edits;
  driversBefore: readonly Driver[];
  /** Rows that went with those that they were tied to. */
  dropped: Dropped[];
}

/** Resolves to null if another load has meanwhile changed the sessions of files that this one left unread. */
async function begin(
  request: LoadRequest,
  input: ReadInput,
  db: Reader,
  writer: Writer | null,
): Promise<Load | null> {
  const { warehouse, options, found } = request;
  const { selection, log } = input;
  const last = await readLastLoad(db);
  keepDemoOut(found, last, warehouse.label);
  const isOvertaken = selection.isPartial && last?.revision !== found.last?.revision;
  if (isOvertaken && selection.addAllIfOutdated(await readStoredFacts(db))) return null;

  // The demo's live race is added to the demo. Any other load clears the demo, and its dimensions too.
  const endsDemo = Boolean(last?.is_demo && !(found.isDemo && found.isLive));
  const isRebuild = Boolean(options.rebuild) || endsDemo;
  const dimensions = await StoredDimensions.read(db);
  const star = endsDemo ? new Star() : new Star(dimensions.rows, isRebuild);
  if (writer && isRebuild) for (const table of REBUILT_TABLES) await writer.delete(table);

  const loadId = (last?.load_id ?? 0) + 1;
  const edits =
    last && !isRebuild && !found.isLive
      ? await findEdits(db, [...found.hashes.keys()], selection.hashes, selection.files())
      : NO_EDITS;
  await forgetDescriptions(db, star, edits);
  const superseded = new Set(
    edits.superseded.map(({ fact, sessionKey }) => batchId(fact.name, sessionKey)),
  );
  const context = { db, star, options, log, isRebuild, superseded };
  return {
    ...context,
    request,
    input,
    writing: writer && {
      ...context,
      db: writer,
      loadId,
      saveMembers: () => dimensions.save(writer, star),
    },
    last,
    dimensions,
    tally: new Tally(isRebuild ? (dimensions.rows.get(dimSession)?.length ?? 0) : 0),
    loadLog: new LoadLog(loadId),
    sessionsSeen: new Map(),
    passedOver: new Set(),
    keptAsStored: new Set(),
    edits,
    driversBefore: (dimensions.rows.get(dimDriver) ?? []) as Driver[],
    dropped: [],
  };
}

/** Keeps what `work` writes, unless it is a dry run, or `work` throws or resolves to null. */
export function inTransaction(
  request: LoadRequest,
  input: ReadInput,
  work: (load: Load) => Promise<LoadSummary | null>,
): Promise<LoadSummary | null> {
  const { warehouse, options, found } = request;
  async function run(db: Reader, writer: Writer | null): Promise<LoadSummary | null> {
    const load = await begin(request, input, db, writer);
    return load && work(load);
  }
  if (!options.dryRun)
    return warehouse.write(
      (db) => run(db, db),
      (summary) => summary !== null,
    );
  return found.last ? warehouse.read((db) => run(db, null)) : run(NO_WAREHOUSE, null);
}
