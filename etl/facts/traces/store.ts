// Traces are replaced lap by lap, so that one driver's file leaves other drivers' traces alone.
import type { TracedLap } from '../../../analysis/traces/trace.ts';
import { batches, indexBy, unique } from '../../../common/collections.ts';
import { shorten } from '../../../common/text.ts';
import type { Row } from '../../../schema/table.ts';
import { ANALYSIS_VERSION, loadSession, PATH_LENGTH } from '../../../schema/tables/load-log.ts';
import { factTrace, factTracePoint } from '../../../schema/tables/trace-facts.ts';
import { readTable } from '../../../warehouse/tables.ts';
import { readTracedLaps } from '../../../warehouse/traces.ts';
import type { Writer } from '../../../warehouse/warehouse.ts';
import { loggedPathsOf } from '../../read/input-file.ts';
import type { LoadOutcome } from '../batch.ts';
import { traceRows, type TiedLap, type TraceRows } from './trace-rows.ts';
import { deleteTraces, noteOrigin } from './withdraw.ts';

/** Laps are written in batches, so that memory use does not grow with the file. */
const LAPS_AT_A_TIME = 40;

const OF_TRACES = { fact_table: factTrace.name };

const idOf = ({ driver_key, trace_id }: TracedLap): string => `${driver_key} ${trace_id}`;

function* pointRows(traces: readonly TraceRows[]): Generator<Row> {
  for (const { lap, points } of traces) {
    const { session_key, driver_key, trace_id } = lap;
    for (const point of points) yield { session_key, driver_key, trace_id, ...point };
  }
}

async function logSession(
  db: Writer,
  sessionKey: number,
  laps: number,
  paths: readonly string[],
  loadId: number,
): Promise<void> {
  const [before] = await readTable(
    db,
    loadSession,
    `WHERE fact_table = '${factTrace.name}' AND session_key = ${sessionKey}`,
  );
  await db.delete(loadSession, { ...OF_TRACES, session_key: sessionKey });
  await db.insert(loadSession, [
    {
      ...OF_TRACES,
      session_key: sessionKey,
      load_id: loadId,
      paths: shorten(
        unique([...(before?.paths.split('\n') ?? []), ...paths]).join('\n'),
        PATH_LENGTH,
      ),
      // The hash covers the corners too, so `refreshCorners` sets it.
      content_hash: before?.content_hash ?? '',
      rows_read: laps,
      rows_loaded: laps,
      analysis_version: ANALYSIS_VERSION,
    },
  ]);
}

/** Writes one session's traces that differ from the stored ones. Returns unchanged laps too. */
export async function writeTraces(
  db: Writer,
  tied: readonly [TiedLap, ...TiedLap[]],
  loadId: number,
): Promise<{ laps: TracedLap[]; outcome: LoadOutcome }> {
  const [{ session, run }] = tied;
  const { session_key } = session;
  const stored = indexBy(await readTracedLaps(db, session_key), idOf);
  const laps: TracedLap[] = [];
  const wasEmpty = stored.size === 0;
  let hasChanged = false;
  for (const batch of batches(tied, LAPS_AT_A_TIME)) {
    const traces = [...indexBy(batch.map(traceRows), ({ lap }) => idOf(lap)).values()];
    laps.push(...traces.map(({ lap }) => lap));
    const changed = traces.filter(({ lap }) =>
      Object.entries(lap).some(
        ([name, value]) => (stored.get(idOf(lap)) as Row | undefined)?.[name] !== value,
      ),
    );
    // A lap that was loaded before its number was known is stored under its negated lap time.
    const stale = changed
      .flatMap(({ lap }) => unique([idOf(lap), idOf({ ...lap, trace_id: -lap.lap_time_ms })]))
      .flatMap((id) => stored.get(id) ?? []);
    await deleteTraces(db, stale);
    for (const lap of stale) stored.delete(idOf(lap));
    for (const { lap } of changed) stored.set(idOf(lap), lap);
    await db.insert(
      factTrace,
      changed.map(({ lap }) => lap),
    );
    await db.insert(factTracePoint, pointRows(changed));
    hasChanged ||= changed.length > 0;
  }
  await noteOrigin(db, [...indexBy(laps, idOf).values()], run.head.file, loadId);
  await logSession(db, session_key, stored.size, loggedPathsOf(run.head.file), loadId);
  return { laps, outcome: wasEmpty ? 'added' : hasChanged ? 'replaced' : 'unchanged' };
}
