// Laps from the live feed are provisional, but they may be all that there will ever be for free.
import { listed } from '../../../../common/text.ts';
import { replacesBesideLive } from '../../../../racing/precedence.ts';
import { SOURCE_TITLES } from '../../../../racing/sources.ts';
import type { Reader } from '../../../../warehouse/warehouse.ts';
import type { Star } from '../../../dimensions/star.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';
import { contentsOf, lackedBy, LOSABLE, type LapContents } from './contents.ts';

async function storedCoverage(db: Reader, sessionKey: number): Promise<LapContents> {
  const columns = Object.values(LOSABLE).map(([, column]) => column);
  const rows = await db.query(
    `SELECT lap_number_key, lap_time_ms, ${columns.join(', ')} FROM fact_lap WHERE session_key = ?`,
    [sessionKey],
  );
  const known = Object.entries(LOSABLE).filter(([, [, column]]) => rows.some((row) => row[column]));
  return {
    laps: rows.map((row) => ({
      lapNumber: row.lap_number_key as number,
      lapTimeMs: row.lap_time_ms as number | null,
    })),
    known: known.map(([what]) => what),
  };
}

/** Why the stored session stays, if it does. */
async function whyKept(
  db: Reader,
  { event, laps }: TimedSession,
  star: Star,
): Promise<string | null> {
  const key = event.weekend.storedKey(event.kind);
  const stored = key === undefined ? undefined : star.sessions.byKey(key);
  const source = laps[0]?.source ?? null;
  const isHeldLive = stored?.source === 'live';
  const isLive = source === 'live';
  if (!stored?.has_timing || !(isHeldLive || isLive)) return null;
  const held = await storedCoverage(db, stored.session_key);
  const offered = contentsOf(laps);
  const lost = lackedBy(offered, held);
  const gained = lackedBy(held, offered);
  const difference = { loses: lost.length > 0, gains: gained.length > 0 };
  if (replacesBesideLive(stored.source, source, difference)) return null;
  const from = stored.source ? ` from ${SOURCE_TITLES[stored.source]}` : ' as it is';
  const keeps = `The warehouse keeps ${nameOf(event)}${from}`;
  const remedy = `To replace it, first run: f1dw remove --season ${stored.season} --grand-prix "${event.weekend.name}" --session ${event.kind}`;
  if (lost.length > 0)
    return `${keeps}, as ${laps[0]?.file.path} lacks its ${listed(lost)}. ${remedy}`;
  return `${keeps}, as the live feed adds nothing to it. ${remedy}`;
}

/** Live laps replace others, and others replace them, only if that loses no lap and no column. */
export async function withoutLossOfLive<Timed extends TimedSession>(
  db: Reader,
  sessions: readonly Timed[],
  star: Star,
  log: IssueLog,
): Promise<Timed[]> {
  const taken: Timed[] = [];
  for (const session of sessions) {
    const reason = await whyKept(db, session, star);
    if (reason) log.warn(reason);
    else taken.push(session);
  }
  return taken;
}
