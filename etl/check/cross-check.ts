import type { Reader } from '../../warehouse/warehouse.ts';

export interface Agreement {
  season: number;
  /** Laps with a time in both the timing data and the results. */
  compared: number;
  /** Those whose times are the same to the millisecond. */
  agreeing: number;
}

export function crossCheck(db: Reader): Promise<Agreement[]> {
  return db.query<Agreement>(
    `SELECT s.season, COUNT(*) AS compared, SUM(CASE WHEN f.lap_time_ms = h.lap_time_ms THEN 1 ELSE 0 END) AS agreeing
     FROM fact_lap f
     JOIN fact_race_lap h ON h.session_key = f.session_key AND h.driver_key = f.driver_key AND h.lap_number = f.lap_number_key
     JOIN dim_session s ON s.session_key = f.session_key
     WHERE f.lap_time_ms IS NOT NULL AND h.lap_time_ms IS NOT NULL
     GROUP BY s.season ORDER BY s.season`,
  );
}
