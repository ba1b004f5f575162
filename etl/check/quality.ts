import { tallySql } from '../../schema/condition.ts';
import { GAPS, REPAIRS, type LapTally } from '../../schema/quality.ts';
import type { Row } from '../../schema/table.ts';
import type { Reader } from '../../warehouse/warehouse.ts';

function sums(counts: Record<string, LapTally>): string {
  return Object.entries(counts)
    .map(([name, { conditions }]) => `COALESCE(SUM(${tallySql(conditions)}), 0) AS ${name}`)
    .join(', ');
}

/** Counts the values that the repair rules filled in, over the sessions of one load. */
export async function countRepairs(db: Reader, loadId: number): Promise<Record<string, number>> {
  const [counts] = await db.query<Record<string, number>>(
    `SELECT ${sums(REPAIRS)} FROM fact_lap f
     WHERE f.session_key IN (SELECT session_key FROM load_session WHERE fact_table = 'fact_lap' AND load_id = ?)`,
    [loadId],
  );
  return counts ?? {};
}

/** A row per session with laps: what was read, loaded, repaired and set aside, and what is missing. */
export async function sessionQuality(db: Reader): Promise<Row[]> {
  const issues = (kind: string): string =>
    `(SELECT COUNT(*) FROM load_issue i WHERE i.session_key = s.session_key AND i.fact_table = 'fact_lap' AND i.kind = '${kind}')`;
  return db.query(
    `SELECT s.season, s.round, g.name AS grand_prix, s.kind AS session, l.rows_read, q.laps,
       ${issues('set_aside')} AS set_aside, ${issues('unreadable_cell')} AS unreadable_cells,
       ${Object.keys({ ...REPAIRS, ...GAPS })
         .map((name) => `q.${name}`)
         .join(', ')}
     FROM (SELECT f.session_key, COUNT(*) AS laps, ${sums({ ...REPAIRS, ...GAPS })} FROM fact_lap f GROUP BY f.session_key) q
     JOIN dim_session s ON s.session_key = q.session_key
     JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     LEFT JOIN load_session l ON l.session_key = s.session_key AND l.fact_table = 'fact_lap'
     ORDER BY s.season, s.schedule_key, s.session_key`,
  );
}
