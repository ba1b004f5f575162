// What the warehouse knows of the laps that traces are tied to.
import type { LapKind } from '../../../schema/tables/fact-lap.ts';
import type { Reader } from '../../../warehouse/warehouse.ts';

/** The session, driver or lap of a sample run is unknown. The message says how to settle it. */
export class UntiedError extends Error {}

export type StoredLap = {
  driver_key: number;
  team_key: number;
  lap_number: number;
  lap_time_ms: number;
  sector1_ms: number | null;
  sector2_ms: number | null;
  start_of_day_ms: number | null;
  start_clock_ms: number | null;
  lap_kind: LapKind;
  /** MySQL's booleans are numbers. */
  is_deleted: boolean | number | null;
  tyre_type: string | null;
  weather: string;
};

/** A lap that beat the official best did not count, whether or not its deletion is on record. */
export const WITHDRAWN_SQL = 'CASE WHEN f.is_voided THEN TRUE ELSE d.is_deleted END';

/** Reads the session's laps that have a lap time. */
export function readStoredLaps(db: Reader, sessionKey: number): Promise<StoredLap[]> {
  return db.query<StoredLap>(
    `SELECT f.driver_key, f.team_key, f.lap_number_key AS lap_number, f.lap_time_ms, f.sector1_ms, f.sector2_ms,
       f.start_of_day_ms, f.start_clock_ms, f.lap_kind, ${WITHDRAWN_SQL} AS is_deleted, t.type AS tyre_type, w.name AS weather
     FROM fact_lap f
     JOIN dim_lap_deleted d ON d.lap_deleted_key = f.lap_deleted_key
     JOIN dim_tyre t ON t.tyre_key = f.tyre_key
     JOIN dim_weather w ON w.weather_key = f.weather_key
     WHERE f.session_key = ${sessionKey} AND f.lap_time_ms IS NOT NULL ORDER BY f.driver_key, f.lap_number_key`,
  );
}
