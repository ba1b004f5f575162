// A session is replaced whole, so poorer input wipes out richer. That is allowed, but never in silence.
import { indexBy } from '../../common/collections.ts';
import { counted, thousands } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Star } from '../dimensions/star.ts';
import { LOSABLE } from '../facts/laps/versions/contents.ts';
import type { IssueLog } from '../read/issues.ts';
import type { PlannedBatch } from './facts.ts';

/** A session that keeps less than this share of its rows was probably replaced by mistake. */
const SHRINK_WARNING_SHARE = 0.8;

function lostIn(batch: PlannedBatch, before?: Row): string[] {
  const rows = before ? batch.rows() : [];
  return Object.entries(LOSABLE)
    .filter(([, [, column]]) => before?.[column] && !rows.some((row) => row[column]))
    .map(([what]) => what);
}

/** To be called while the warehouse still has the facts that are about to be replaced. */
export async function warnOfLosses(
  db: Reader,
  planned: readonly PlannedBatch[],
  star: Star,
  log: IssueLog,
): Promise<void> {
  const replaced = planned.filter(
    ({ stored, isUnchanged, isMerged }) => stored && !isUnchanged && !isMerged,
  );
  const keys = replaced
    .filter(({ table }) => table === factLap)
    .map(({ session }) => session.session_key);
  const highest = Object.values(LOSABLE).map(([, column]) => `MAX(${column}) AS ${column}`);
  const known =
    keys.length === 0
      ? []
      : await db.query(
          `SELECT session_key, ${highest.join(', ')} FROM fact_lap WHERE session_key IN (${keys.join(', ')}) GROUP BY session_key`,
        );
  const knownBefore = indexBy(known, (row) => row.session_key);

  for (const batch of replaced) {
    const { table, session, stored, rowCount } = batch;
    const rowsBefore = stored?.rows_loaded ?? 0;
    const lost = table === factLap ? lostIn(batch, knownBefore.get(session.session_key)) : [];
    const losses = [
      rowCount < rowsBefore * SHRINK_WARNING_SHARE &&
        `far fewer rows in ${table.name}, ${counted(rowCount, 'row')} in place of ${thousands(rowsBefore)}`,
      lost.length > 0 && `lost its ${lost.join(', ')}`,
    ].filter(Boolean);
    if (losses.length === 0) continue;
    const { name } = star.grandsPrix.byKey(session.grand_prix_key);
    log.warn(
      `The ${session.kind} of the ${session.season} ${name} now has ${losses.join(', and has ')}. To undo that, load ${stored?.paths.replaceAll('\n', ' and ')} again.`,
    );
  }
}
