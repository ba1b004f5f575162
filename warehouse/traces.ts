// Reading traces back, for a comparison and for the corners.
import type { Corner } from '../analysis/traces/find-corners.ts';
import { Trace, type TracedLap } from '../analysis/traces/trace.ts';
import { groupBy, unique } from '../common/collections.ts';
import { factTrace, factTracePoint, layoutCorner } from '../schema/tables/trace-facts.ts';
import { readTable } from './tables.ts';
import type { Reader } from './warehouse.ts';

/**
 * The SQL for the layout that corners are stored under, given dim_session `s` and dim_grand_prix
 * `g`.
 */
export const LAYOUT_SQL = 'COALESCE(s.layout, g.circuit, g.name)';

export function readTracedLaps(db: Reader, sessionKey: number): Promise<TracedLap[]> {
  return readTable(
    db,
    factTrace,
    `WHERE session_key = ${sessionKey} ORDER BY driver_key, trace_id`,
  );
}

/** Returns the traces in the order of `laps`. Every lap must have a trace. */
export async function readTraces(db: Reader, laps: readonly TracedLap[]): Promise<Trace[]> {
  const idOf = (row: Pick<TracedLap, 'session_key' | 'driver_key' | 'trace_id'>): string =>
    `session_key = ${row.session_key} AND driver_key = ${row.driver_key} AND trace_id = ${row.trace_id}`;
  // The separate IN test lets DuckDB skip other sessions' blocks, which the chain of ORs does not.
  const sessions = unique(laps.map(({ session_key }) => session_key)).join(', ');
  const rows = await readTable(
    db,
    factTracePoint,
    `WHERE session_key IN (${sessions}) AND (${laps.map(idOf).join(' OR ')})`,
  );
  const byDriver = groupBy(rows, ({ driver_key }) => driver_key);
  return laps.map((lap) => {
    const own = (byDriver.get(lap.driver_key) ?? []).filter(
      ({ session_key, trace_id }) => session_key === lap.session_key && trace_id === lap.trace_id,
    );
    return new Trace(
      lap,
      own.sort((a, b) => a.distance_m - b.distance_m),
    );
  });
}

/** Reads the stored corners, grouped by layout. */
export async function readCorners(db: Reader): Promise<Map<string, Corner[]>> {
  return groupBy(
    await readTable(db, layoutCorner, 'ORDER BY layout, corner'),
    ({ layout }) => layout,
  );
}
