import { grandPrixId } from '../../racing/grand-prix-names.ts';
import { richness } from '../../racing/sources.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Star } from '../dimensions/star.ts';
import type { TimedSession } from '../identify/sessions.ts';
import type { IssueLog } from '../read/issues.ts';
import { richnessOf } from '../gather/richest.ts';

/** Leaves out the sessions that the warehouse has from a richer source, which may never answer again. */
export async function withoutPoorer(
  db: Reader,
  sessions: readonly TimedSession[],
  star: Star,
  log: IssueLog,
): Promise<TimedSession[]> {
  const rows = await db.query<{ session_key: number; traps: number }>(
    'SELECT session_key, COUNT(speed_fl_kph) AS traps FROM fact_lap GROUP BY session_key',
  );
  const stored = new Map(
    rows.map(({ session_key, traps }) => {
      const { season, kind, grand_prix_key, source } = star.sessions.byKey(session_key);
      return [
        `${season} ${star.grandPrixIds.get(grand_prix_key)} ${kind}`,
        richness(source, traps > 0),
      ];
    }),
  );
  return sessions.filter(({ event: { season, grandPrix, kind }, laps }) => {
    const source = laps[0]?.source;
    if (
      !source ||
      (stored.get(`${season} ${grandPrixId(grandPrix)} ${kind}`) ?? 0) <= richnessOf(laps)
    )
      return true;
    log.warn(
      `The warehouse keeps the ${kind} of the ${season} ${grandPrix}, which it has from a richer source. To replace it, add --source ${source}.`,
    );
    return false;
  });
}
