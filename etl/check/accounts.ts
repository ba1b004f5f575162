// What anyone who watched a session knows of it. A fault here is a hole or an error in the sources, not in the warehouse.
import { groupBy } from '../../common/collections.ts';
import type { Reader } from '../../warehouse/warehouse.ts';

export interface Doubt {
  check: string;
  /** Each session that fails, with the drivers concerned. */
  sessions: string[];
  /** What a failure means, or its remedy. */
  advice: string;
}

const RACING = "s.kind IN ('race', 'sprint')";
const OF_DRIVE = 'USING (session_key, driver_key)';
const HISTORY = 'The official laps mend that, and come with "f1dw update history".';

/** `faults` selects `session_key` and `driver_key`, from tables that are joined to the session `s`. */
const CHECKS: { check: string; faults: string; advice: string }[] = [
  {
    check: 'Every session has one winner, and every car a place',
    faults: `SELECT d.session_key, NULL AS driver_key FROM fact_drive d GROUP BY d.session_key
      HAVING COUNT(DISTINCT d.place) < COUNT(*) OR MIN(d.place) <> 1`,
    advice: `Without a clock or positions, laps cannot tell the order after a red flag. ${HISTORY}`,
  },
  {
    check: 'Every lap of a race has a leader',
    faults: `SELECT DISTINCT session_key, NULL AS driver_key FROM (SELECT f.session_key FROM fact_lap f
      GROUP BY f.session_key, f.lap_number_key HAVING MIN(f.position) > 1) leaderless`,
    advice: "The leader's laps are missing, or the files have only some drivers.",
  },
  {
    check: 'Every timed lap of a race has its gap',
    faults: `SELECT DISTINCT f.session_key, f.driver_key FROM fact_lap f JOIN dim_session s USING (session_key)
      WHERE ${RACING} AND f.lap_time_ms IS NOT NULL AND f.gap_to_leader_ms IS NULL`,
    advice: `An earlier lap has no time. ${HISTORY}`,
  },
  {
    check: 'Gaps rise with the place',
    faults: `SELECT DISTINCT d.session_key, d.driver_key FROM fact_drive d JOIN dim_session s USING (session_key)
      JOIN fact_drive a ON a.session_key = d.session_key
      WHERE ${RACING} AND a.place < d.place AND a.gap_to_leader_ms > d.gap_to_leader_ms`,
    advice: 'Their positions and their lap times disagree.',
  },
  {
    // A race's gaps are official to the millisecond, and a sprint's come from a clock that is not.
    check: 'The order on the road is the official one, but for time penalties',
    faults: `SELECT DISTINCT d.session_key, d.driver_key FROM fact_drive d JOIN fact_result r ${OF_DRIVE}
      JOIN fact_drive b ON b.session_key = d.session_key
      WHERE d.place < b.place AND d.position > b.position AND r.gap_to_winner_ms - d.gap_to_leader_ms < 1000`,
    advice: 'They were ahead on the road of a car that beat them, with no time added.',
  },
  {
    check: 'There is a stop or a red flag for each change of tyres',
    faults: `SELECT d.session_key, d.driver_key FROM fact_drive d JOIN fact_stint t ${OF_DRIVE}
      GROUP BY d.session_key, d.driver_key HAVING COUNT(*) - 1 > MAX(d.stops + d.red_flag_changes) + COUNT(CASE WHEN t.stop_kind = 'garage' THEN 1 END)`,
    advice: 'The source lacks a visit to the pit lane, or has a wrong compound.',
  },
  {
    check: 'Stops are those of the official list',
    faults: `SELECT d.session_key, d.driver_key FROM fact_drive d JOIN fact_result r ${OF_DRIVE} WHERE d.stops <> r.pit_stops`,
    advice:
      'The two can differ for a car that retired on its out-lap, or crawled through the pit lane.',
  },
  {
    check: 'A qualifying has the official order, and no lap that beats the official best',
    faults: `SELECT DISTINCT d.session_key, d.driver_key FROM fact_drive d JOIN fact_qualifying q ${OF_DRIVE}
      JOIN fact_drive b ON b.session_key = d.session_key
      WHERE d.best_lap_ms < q.best_ms OR (d.place < b.place AND d.position > b.position)`,
    advice: 'Load the results again.',
  },
];

export async function findDoubts(db: Reader): Promise<Doubt[]> {
  const doubts: Doubt[] = [];
  for (const { check, faults, advice } of CHECKS) {
    const rows = await db.query(
      `SELECT s.season, g.name, s.kind, p.label FROM (${faults}) faults
       JOIN dim_session s ON s.session_key = faults.session_key
       JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
       LEFT JOIN dim_driver p ON p.driver_key = faults.driver_key
       ORDER BY s.season, s.schedule_key, s.kind, p.label`,
    );
    const bySession = groupBy(rows, ({ season, name, kind }) => `${season} ${name}, ${kind}`);
    const sessions = [...bySession].map(([title, own]) =>
      own[0].label === null ? title : `${title}: ${own.map(({ label }) => label).join(', ')}`,
    );
    doubts.push({ check, sessions, advice });
  }
  return doubts;
}
