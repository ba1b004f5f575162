import { lapSourceRank } from '../../../../racing/precedence.ts';
import type { Reader } from '../../../../warehouse/warehouse.ts';
import type { Star } from '../../../dimensions/star.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';
import { richnessOf } from './in-input.ts';

/** Leaves out the sessions that the warehouse has from a richer source, which may never answer again. */
export async function withoutPoorer<Timed extends TimedSession>(
  db: Reader,
  sessions: readonly Timed[],
  star: Star,
  log: IssueLog,
): Promise<Timed[]> {
  const rows = await db.query<{ session_key: number; traps: number }>(
    'SELECT session_key, COUNT(speed_fl_kph) AS traps FROM fact_lap GROUP BY session_key',
  );
  const stored = new Map(
    rows.map(({ session_key, traps }) => [
      session_key,
      lapSourceRank(star.sessions.byKey(session_key).source, traps > 0),
    ]),
  );
  return sessions.filter(({ event, laps }) => {
    const source = laps[0]?.source;
    if (
      !source ||
      source === 'live' ||
      (stored.get(event.weekend.storedKey(event.kind) ?? NaN) ?? 0) <= richnessOf(laps)
    )
      return true;
    log.warn(
      `The warehouse keeps ${nameOf(event)}, which it has from a richer source. To replace it, add --source ${source}.`,
    );
    return false;
  });
}
