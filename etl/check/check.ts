import type { Row, RowOf } from '../../schema/table.ts';
import { loadIssue } from '../../schema/tables/load-log.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { requireLastLoad } from '../../warehouse/state.ts';
import { readTable } from '../../warehouse/tables.ts';
import { findDoubts, type Doubt } from './accounts.ts';
import { compareSources, crossCheck, type Agreement, type Disagreement } from './cross-check.ts';
import { findDoubles } from './doubles.ts';
import { verify, type Verdict } from './invariants.ts';
import { sessionQuality } from './quality.ts';

export interface CheckReport {
  isDemo: boolean;
  sessions: Row[];
  issues: RowOf<typeof loadIssue>[];
  verdicts: Verdict[];
  /** The sessions whose account is not what a viewer would know. */
  doubts: Doubt[];
  /** How well lap times agree between the timing data and the results, season by season. */
  agreement: Agreement[];
  /** Where F1DB differs from the Ergast or Jolpica lists that it overruled. */
  disagreements: Disagreement[];
}

/** What the warehouse holds, what had to be repaired or set aside, and whether it is sound. */
export function check(location?: string): Promise<CheckReport> {
  return withWarehouse(location, async (warehouse) => {
    const last = await requireLastLoad(warehouse);
    return warehouse.read(async (db) => ({
      isDemo: last.is_demo,
      sessions: await sessionQuality(db),
      issues: await readTable(db, loadIssue, 'ORDER BY path, line_number, issue_number'),
      verdicts: [...(await verify(db)), ...(await findDoubles(db))],
      doubts: await findDoubts(db),
      agreement: await crossCheck(db),
      disagreements: await compareSources(db),
    }));
  });
}
