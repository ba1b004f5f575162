// Release 1.1.0 took frozen car data for real, which misplaces all the rest of a lap. Only the lap's file can mend that.
import { HOLE_MS, noTrace } from '../analysis/traces/by-distance.ts';
import { factCorner, factTrace, factTracePoint } from '../schema/tables/trace-facts.ts';
import type { Writer } from './warehouse.ts';

const REASON = "the car's data is frozen in part of it. Load its file again to mend it";

/** Takes the points and corners from each trace that holds one speed and engine speed, with no pedals, for longer than a hole. */
export async function withdrawFrozenTraces(db: Writer): Promise<void> {
  const frozen = await db.query<Record<'session_key' | 'driver_key' | 'trace_id', number>>(
    `SELECT DISTINCT session_key, driver_key, trace_id FROM fact_trace_point
     WHERE is_braking IS NULL AND throttle_pct IS NULL AND rpm IS NOT NULL AND NOT is_hole
     GROUP BY session_key, driver_key, trace_id, speed_kph, rpm
     HAVING COUNT(*) > 2 AND MAX(time_ms) - MIN(time_ms) > ${HOLE_MS}`,
  );
  for (const trace of frozen) {
    for (const details of [factCorner, factTracePoint]) await db.delete(details, trace);
    // Without its hash, the trace counts as changed when its file is loaded again.
    await db.update(factTrace, { ...noTrace(REASON).measured, points_hash: '' }, trace);
  }
}
