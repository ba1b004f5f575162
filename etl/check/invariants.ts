// What must hold in any warehouse that f1dw wrote. Each is SQL that counts violations.
import { LOADED_FACTS } from '../../schema/lifetimes.ts';
import { FACTS } from '../../schema/star.ts';
import type { Table } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { orphansSql, repeatsSql } from '../../warehouse/keys.ts';
import type { Reader } from '../../warehouse/warehouse.ts';

export interface Verdict {
  check: string;
  violations: number;
  /** Describes each violation with its remedy, if there is a remedy short of a rebuild. */
  details?: string[];
}

const count = (from: string): string => `SELECT COUNT(*) AS n FROM ${from}`;

function miscounts({ name }: Table): string {
  return count(`(SELECT session_key FROM (
    SELECT session_key, COUNT(*) AS held FROM ${name} GROUP BY session_key
    UNION ALL SELECT session_key, -rows_loaded FROM load_session WHERE fact_table = '${name}'
  ) sides GROUP BY session_key HAVING SUM(held) <> 0) differing`);
}

const DELTAS = Object.keys(factLap.columns).filter((name) => name.endsWith('_delta_ms'));

const INVARIANTS: Record<string, string[]> = {
  // Foreign keys are checked even on MySQL, because a sharded table cannot enforce them.
  'Every foreign key finds its row': FACTS.map((fact) => orphansSql(fact)),
  'No fact stands twice': FACTS.map((fact) => repeatsSql(fact)),
  'Each session has the rows that its load wrote': LOADED_FACTS.map(miscounts),
  'Teammate deltas sum to zero in every team and session': [
    count(
      `(SELECT 1 AS one FROM fact_lap GROUP BY session_key, team_key HAVING ${DELTAS.map((name) => `SUM(${name}) <> 0`).join(' OR ')}) unbalanced`,
    ),
  ],
  'Backfilled times add up': [
    count(`fact_lap WHERE (is_lap_time_filled OR is_sector1_filled OR is_sector2_filled OR is_sector3_filled)
      AND NOT is_lap_time_official AND COALESCE(lap_time_ms - sector1_ms - sector2_ms - sector3_ms, 1) <> 0`),
  ],
  'No time is zero or negative': [
    count(
      'fact_lap WHERE lap_time_ms <= 0 OR sector1_ms <= 0 OR sector2_ms <= 0 OR sector3_ms <= 0 OR pit_time_ms <= 0',
    ),
  ],
};

export async function verify(db: Reader): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const [check, queries] of Object.entries(INVARIANTS)) {
    let violations = 0;
    for (const sql of queries) violations += (await db.query<{ n: number }>(sql))[0]?.n ?? 0;
    verdicts.push({ check, violations });
  }
  return verdicts;
}
