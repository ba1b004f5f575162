import type { Reader } from '../../warehouse/warehouse.ts';

export interface Agreement {
  season: number;
  /** Laps with a time in both the timing data and the results. */
  compared: number;
  /** The compared laps whose two times are the same to the millisecond. */
  agreeing: number;
}

export function crossCheck(db: Reader): Promise<Agreement[]> {
  return db.query<Agreement>(
    `SELECT s.season, COUNT(*) AS compared, SUM(CASE WHEN f.lap_time_ms = h.lap_time_ms THEN 1 ELSE 0 END) AS agreeing
     FROM fact_lap f
     JOIN fact_race_lap h ON h.session_key = f.session_key AND h.driver_key = f.driver_key AND h.lap_number = f.lap_number_key
     JOIN dim_session s ON s.session_key = f.session_key
     WHERE f.lap_time_ms IS NOT NULL AND NOT f.is_lap_time_official AND h.lap_time_ms IS NOT NULL
     GROUP BY s.season ORDER BY s.season`,
  );
}

/** One of F1DB's lists beside Ergast's or Jolpica's, over the sessions that both have. */
export interface Disagreement {
  list: string;
  /** The number of entries that both sources have. */
  compared: number;
  /** How many of the compared entries differ, by column. */
  differing: Record<string, number>;
  /** Entries that only the overruled source has. */
  leftOut: number;
}

/** For each list: its fact table, and a map from load_overruled's columns to that table's. */
const COMPARED: Record<string, [table: string, columns: Record<string, string>]> = {
  results: ['fact_result', { position: 'position', grid: 'grid', points: 'points', laps: 'laps' }],
  'qualifying results': ['fact_qualifying', { position: 'position' }],
  "drivers' standings": ['fact_standing', { position: 'position', points: 'points_to_date' }],
};

export async function compareSources(db: Reader): Promise<Disagreement[]> {
  const found: Disagreement[] = [];
  for (const [list, [table, columns]] of Object.entries(COMPARED)) {
    // The sources differ in whether no points and no laps are 0 or blank.
    const counts = Object.entries(columns).map(
      ([theirs, ours]) =>
        `COUNT(CASE WHEN f.driver_key IS NOT NULL AND ABS(COALESCE(f.${ours}, 0) - COALESCE(o.${theirs}, 0)) > 0.011 THEN 1 END) AS ${theirs}`,
    );
    const [{ listed = 0, compared = 0, ...differing } = {}] = await db.query<
      Record<string, number>
    >(
      `SELECT COUNT(*) AS listed, COUNT(f.driver_key) AS compared, ${counts.join(', ')} FROM load_overruled o
       LEFT JOIN ${table} f ON f.session_key = o.session_key AND f.driver_key = o.driver_key${table === 'fact_result' ? ' AND f.entry_number = o.entry_number' : ''}
       WHERE o.fact_table = '${table}'`,
    );
    if (listed > 0) found.push({ list, compared, differing, leftOut: listed - compared });
  }
  return found;
}
