// Whether a traced lap counted, and was its driver's best. Official times can change that long after the trace was loaded.
import type { TracedLap } from '../../../analysis/traces/trace.ts';
import { groupBy } from '../../../common/collections.ts';
import { least } from '../../../common/statistics.ts';
import { factTrace } from '../../../schema/tables/trace-facts.ts';
import { readTracedLaps } from '../../../warehouse/traces.ts';
import type { Writer } from '../../../warehouse/warehouse.ts';
import { readStoredLaps, WITHDRAWN_SQL, type StoredLap } from './stored-laps.ts';
import { isFlying } from './tie.ts';

/** `laps` are all of the driver's. */
export function standingOf(
  lap: StoredLap,
  laps: readonly StoredLap[],
): Pick<TracedLap, 'is_best' | 'is_deleted'> {
  const counting = laps.filter((one) => !one.is_deleted && isFlying(one));
  return {
    is_best: !lap.is_deleted && lap.lap_time_ms === least(counting.map((one) => one.lap_time_ms)),
    is_deleted: lap.is_deleted === null ? null : Boolean(lap.is_deleted),
  };
}

/** Marks the traces of laps that have been voided or reinstated since. Gives their sessions. */
export async function refreshBestLaps(db: Writer): Promise<number[]> {
  const stale = await db.query<{ session_key: number }>(
    `SELECT DISTINCT t.session_key FROM fact_trace t
     JOIN fact_lap f ON f.session_key = t.session_key AND f.driver_key = t.driver_key AND f.lap_number_key = t.lap_number
     JOIN dim_lap_deleted d ON d.lap_deleted_key = f.lap_deleted_key
     WHERE f.lap_time_ms IS NOT NULL AND COALESCE(t.is_deleted, FALSE) <> COALESCE(${WITHDRAWN_SQL}, FALSE)`,
  );
  for (const { session_key } of stale) {
    const byDriver = groupBy(await readStoredLaps(db, session_key), (lap) => lap.driver_key);
    for (const { driver_key, trace_id, lap_number } of await readTracedLaps(db, session_key)) {
      const laps = byDriver.get(driver_key) ?? [];
      const lap = laps.find((one) => one.lap_number === lap_number);
      if (lap)
        await db.update(factTrace, standingOf(lap, laps), { session_key, driver_key, trace_id });
    }
  }
  return stale.map(({ session_key }) => session_key);
}
