import { lookupsIn } from '../../analysis/rows/lookups.ts';
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import type { Progress } from '../../common/progress.ts';
import { sum } from '../../common/statistics.ts';
import { LOADED_FACTS, withDescendants } from '../../schema/lifetimes.ts';
import { FACTS } from '../../schema/star.ts';
import type { RowOf } from '../../schema/table.ts';
import { loadInput, loadIssue, loadOverruled, loadSession } from '../../schema/tables/load-log.ts';
import { layoutCorner } from '../../schema/tables/trace-facts.ts';
import { replaceFacts, SessionRows } from '../../warehouse/replace-facts.ts';
import { readTable } from '../../warehouse/tables.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import type { DimensionRows } from '../dimensions/star.ts';
import { batchId, contentHash, type FactBatch } from '../facts/batch.ts';

export interface PlannedBatch extends FactBatch {
  /** What the warehouse holds of it so far. */
  stored?: RowOf<typeof loadSession>;
  isUnchanged: boolean;
  hash: string;
}

export async function clearFacts(db: Writer): Promise<void> {
  for (const table of [...FACTS, layoutCorner, loadSession, loadIssue, loadInput, loadOverruled])
    await db.delete(table);
}

/** Finds the batches that differ from what is stored. */
export async function planBatches(
  db: Reader,
  batches: readonly FactBatch[],
  isRebuild: boolean,
): Promise<PlannedBatch[]> {
  const keys = unique(batches.map(({ session }) => session.session_key));
  const ofThese = `WHERE session_key IN (${[-1, ...keys].join(', ')})`;
  const held = indexBy(isRebuild ? [] : await readTable(db, loadSession, ofThese), (row) =>
    batchId(row.fact_table, row.session_key),
  );
  return batches.map((batch) => {
    const stored = held.get(batchId(batch.table.name, batch.session.session_key));
    const hash = stored ? contentHash(batch.rows()) : '';
    return {
      ...batch,
      stored,
      hash,
      isUnchanged: !batch.isChanged && hash === stored?.content_hash,
    };
  });
}

export async function deleteReplaced(db: Writer, planned: readonly PlannedBatch[]): Promise<void> {
  const replaced = planned.filter(({ stored, isUnchanged }) => stored && !isUnchanged);
  for (const [table, ofTable] of groupBy(replaced, (batch) => batch.table)) {
    const keys = ofTable.map(({ session }) => session.session_key);
    for (const fact of withDescendants(table)) await db.delete(fact, { session_key: keys });
  }
}

/** Analyses and writes the batches that have changed. Each one's hash is from before the analysis. */
export async function writeFacts(
  db: Writer,
  planned: readonly PlannedBatch[],
  dimensions: DimensionRows,
  progress: Progress,
): Promise<void> {
  const changed = planned.filter(({ isUnchanged }) => !isUnchanged);
  const changes = new SessionRows();
  for (const batch of changed) {
    const rows = batch.rows();
    batch.hash ||= contentHash(rows);
    changes.of(batch.table).set(batch.session.session_key, rows);
  }
  progress.begin('Writing', sum(changed.map(({ rowCount }) => rowCount)));
  await replaceFacts(db, changes, lookupsIn(dimensions), (fact, rowCount) => {
    if (LOADED_FACTS.includes(fact)) progress.advance(rowCount);
  });
}

export async function writeOverruled(db: Writer, batches: readonly FactBatch[]): Promise<void> {
  const changed = batches.filter(({ overruled }) => overruled);
  for (const [{ name }, own] of groupBy(changed, ({ table }) => table)) {
    const keys = own.map(({ session }) => session.session_key);
    await db.delete(loadOverruled, { fact_table: name, session_key: keys });
    await db.insert(
      loadOverruled,
      own.flatMap(({ overruled = [] }) => overruled),
    );
  }
}
