// Remembers which file each trace came from, so that an edited file loses the laps that it no longer holds.
import { createHash } from 'node:crypto';
import type { TracedLap } from '../../../analysis/traces/trace.ts';
import { groupBy } from '../../../common/collections.ts';
import { withDescendants } from '../../../schema/lifetimes.ts';
import type { Table } from '../../../schema/table.ts';
import { loadSession, loadTrace } from '../../../schema/tables/load-log.ts';
import { factTrace } from '../../../schema/tables/trace-facts.ts';
import type { Writer } from '../../../warehouse/warehouse.ts';
import { loggedPathsOf, type InputFile } from '../../read/input-file.ts';
import type { WriteContext } from '../kind.ts';

type TraceId = Pick<TracedLap, 'session_key' | 'driver_key' | 'trace_id'>;

const idOf = (path: string): string => createHash('sha1').update(path).digest('hex');

/** `traces` are of one session. */
export async function deleteTraces(
  db: Writer,
  traces: readonly TraceId[],
  tables: readonly Table[] = [...withDescendants(factTrace), loadTrace],
): Promise<void> {
  for (const [driver_key, own] of groupBy(traces, (trace) => trace.driver_key)) {
    const ids = {
      session_key: own[0].session_key,
      driver_key,
      trace_id: own.map((one) => one.trace_id),
    };
    for (const table of tables) await db.delete(table, ids);
  }
}

export async function noteOrigin(
  db: Writer,
  traces: readonly TraceId[],
  file: InputFile,
  loadId: number,
): Promise<void> {
  const origin = { file_id: idOf(loggedPathsOf(file)[0] ?? ''), load_id: loadId };
  await deleteTraces(db, traces, [loadTrace]);
  await db.insert(
    loadTrace,
    traces.map(({ session_key, driver_key, trace_id }) => ({
      session_key,
      driver_key,
      trace_id,
      ...origin,
    })),
  );
}

/** Deletes the traces that edited files gave earlier and did not give now. Resolves to how many went from each session. */
export async function withdrawTraces(
  { db, loadId }: WriteContext,
  editedPaths: readonly string[],
  /** The sessions whose traces all came from those files. Release 1.1.0 recorded no more than that. */
  supersededKeys: readonly number[],
): Promise<Map<number, number>> {
  const edited = new Set(editedPaths.map(idOf));
  const earlier = await db.query<TraceId & { file_id: string | null }>(
    `SELECT session_key, driver_key, trace_id, file_id FROM fact_trace LEFT JOIN load_trace USING (session_key, driver_key, trace_id)
     WHERE COALESCE(load_id, 0) < ${loadId}`,
  );
  const stale = earlier.filter(({ file_id, session_key }) =>
    file_id === null ? supersededKeys.includes(session_key) : edited.has(file_id),
  );
  const bySession = groupBy(stale, ({ session_key }) => session_key);
  for (const [session_key, own] of bySession) {
    await deleteTraces(db, own);
    const log = { fact_table: factTrace.name, session_key };
    const [{ n: left = 0 } = {}] = await db.query<{ n: number }>(
      `SELECT COUNT(*) AS n FROM fact_trace WHERE session_key = ${session_key}`,
    );
    if (left === 0) await db.delete(loadSession, log);
    else await db.update(loadSession, { rows_read: left, rows_loaded: left }, log);
  }
  return new Map([...bySession].map(([key, own]) => [key, own.length]));
}
