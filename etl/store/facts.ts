// Stores batches of any fact. The facts' lifetimes decide what else is deleted or derived again.
import { lookupsIn } from '../../analysis/rows/lookups.ts';
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import type { Progress } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import type { Fact } from '../../schema/fact.ts';
import { factsTiedTo, LOADED_FACTS } from '../../schema/lifetimes.ts';
import type { RowOf } from '../../schema/table.ts';
import { loadIssue, loadSession } from '../../schema/tables/load-log.ts';
import { replaceFacts, SessionRows } from '../../warehouse/replace-facts.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import type { DimensionRows } from '../dimensions/star.ts';
import { batchId, contentHash, type FactBatch, type LoadOutcome } from '../facts/batch.ts';
import type { SessionChange } from '../facts/kind.ts';

/** A batch, compared with what the warehouse has for the same fact and session. */
export interface PlannedBatch extends FactBatch {
  stored?: LoggedSession;
  /** The hash of the batch's rows as the rules made them, before any analysis. */
  hash: string;
  outcome: LoadOutcome;
}

/** A session's rows of one fact that were deleted, as traces are when their laps are replaced. */
export interface Dropped extends SessionChange {
  /** The files that the rows came from, one on each line. */
  paths: string;
}

type LoggedSession = RowOf<typeof loadSession>;

function readLogged(db: Reader, sessionKeys: readonly number[]): Promise<LoggedSession[]> {
  return readTable(
    db,
    loadSession,
    `WHERE session_key IN (${[-1, ...unique(sessionKeys)].join(', ')})`,
  );
}

const keyOf = ({ session }: FactBatch): number => session.session_key;

/** Finds out which batches differ from what is stored. In a rebuild nothing counts as stored. */
export async function compareWithStored(
  db: Reader,
  batches: readonly FactBatch[],
  isRebuild: boolean,
): Promise<PlannedBatch[]> {
  const logged = indexBy(isRebuild ? [] : await readLogged(db, batches.map(keyOf)), (row) =>
    batchId(row.fact_table, row.session_key),
  );
  return batches.map((batch) => {
    const stored = logged.get(batchId(batch.fact.name, keyOf(batch)));
    const hash = contentHash(batch.fact, batch.rows);
    const isSame = stored && !(batch.isChanged ?? hash !== stored.content_hash);
    return {
      ...batch,
      stored,
      hash,
      outcome: isSame ? 'unchanged' : stored ? 'replaced' : 'added',
    };
  });
}

/** Marks a fact's sessions for deletion in `changes`, and takes them out of the log. */
export async function dropSessions(
  db: Writer,
  fact: Fact,
  sessionKeys: readonly number[],
  changes: SessionRows,
): Promise<Dropped[]> {
  const logged = (await readLogged(db, sessionKeys)).filter((row) => row.fact_table === fact.name);
  const keys = logged.map(({ session_key }) => session_key);
  for (const key of keys) changes.clear(fact, key);
  for (const log of [loadSession, loadIssue])
    await db.delete(log, { fact_table: fact.name, session_key: keys });
  return logged.map(({ session_key, paths }) => ({ fact, sessionKey: session_key, paths }));
}

/** Writes the batches that have changed. The dimensions must be stored already. */
export async function writeBatches(
  db: Writer,
  planned: readonly PlannedBatch[],
  dimensions: DimensionRows,
  progress: Progress,
): Promise<Dropped[]> {
  const changed = planned.filter(({ outcome }) => outcome !== 'unchanged');
  const changes = new SessionRows();
  for (const batch of changed) changes.of(batch.fact).set(keyOf(batch), batch.rows);

  const dropped: Dropped[] = [];
  const replaced = changed.filter(
    ({ stored, releasedHash }) => stored && stored.content_hash !== releasedHash,
  );
  for (const [fact, own] of groupBy(replaced, (batch) => batch.fact)) {
    for (const tied of factsTiedTo(fact))
      dropped.push(...(await dropSessions(db, tied, own.map(keyOf), changes)));
  }

  progress.begin('Writing', sum(changed.map(({ rows }) => rows.length)));
  await replaceFacts(db, changes, lookupsIn(dimensions), (fact, rowCount) => {
    if (LOADED_FACTS.includes(fact)) progress.advance(rowCount);
  });
  return dropped;
}
