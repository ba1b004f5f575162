// Whether the input's version of a session may replace the stored one, and what that would lose.
import { groupBy } from '../../../../common/collections.ts';
import { listed } from '../../../../common/text.ts';
import { lapSourceRank, replacesBesideLive } from '../../../../racing/precedence.ts';
import { SOURCE_TITLES } from '../../../../racing/sources.ts';
import type { Reader } from '../../../../warehouse/warehouse.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { FactBatch } from '../../batch.ts';
import type { Part } from '../../kind.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';
import { contentsOf, knownInRows, lackedBy, LOSABLE, type LapContents } from './contents.ts';
import { rankOfLaps } from './in-input.ts';

async function storedContents(db: Reader, sessionKey: number): Promise<LapContents> {
  const columns = Object.values(LOSABLE).map(([, column]) => column);
  const rows = await db.query(
    `SELECT lap_number_key, CASE WHEN NOT is_lap_time_official THEN lap_time_ms END AS lap_time_ms, ${columns.join(', ')}
     FROM fact_lap WHERE session_key = ?`,
    [sessionKey],
  );
  const laps = rows.map((row) => ({
    lapNumber: row.lap_number_key as number,
    lapTimeMs: row.lap_time_ms as number | null,
  }));
  return { laps, known: knownInRows(rows) };
}

/** Why the stored laps stay, where either they or the input's are from the live feed. */
async function whyKeptBesideLive(
  { event, laps }: TimedSession,
  { db, star }: Part,
): Promise<string | null> {
  const key = event.weekend.storedKey(event.kind);
  const stored = key === undefined ? undefined : star.sessions.byKey(key);
  const source = laps[0]?.source ?? null;
  if (!stored?.has_timing || (stored.source !== 'live' && source !== 'live')) return null;
  const held = await storedContents(db, stored.session_key);
  const offered = contentsOf(laps);
  const lost = lackedBy(offered, held);
  const difference = { loses: lost.length > 0, gains: lackedBy(held, offered).length > 0 };
  if (replacesBesideLive(stored.source, source, difference)) return null;
  const from = stored.source ? ` from ${SOURCE_TITLES[stored.source]}` : ' as it is';
  const why = difference.loses
    ? `${laps[0]?.file.path} lacks its ${listed(lost)}`
    : 'the live feed adds nothing to it';
  return `The warehouse keeps ${nameOf(event)}${from}, as ${why}. To replace it, first run: f1dw remove --season ${stored.season} --grand-prix "${event.weekend.name}" --session ${event.kind}`;
}

/** By session key, the rank of the source that its stored laps are from. */
async function storedRanks({ db, star }: Part): Promise<Map<number | undefined, number>> {
  const rows = await db.query<{ session_key: number; traps: number }>(
    'SELECT session_key, COUNT(speed_fl_kph) AS traps FROM fact_lap GROUP BY session_key',
  );
  return new Map(
    rows.map(({ session_key, traps }) => [
      session_key,
      lapSourceRank(star.sessions.byKey(session_key).source, traps > 0),
    ]),
  );
}

/** The richer source may never answer again, so `update` does not give up what it once had from there. */
function whyKeptAsRicher(
  { event, laps }: TimedSession,
  ranks: ReadonlyMap<number | undefined, number>,
): string | null {
  const source = laps[0]?.source;
  const storedRank = ranks.get(event.weekend.storedKey(event.kind)) ?? 0;
  if (!source || source === 'live' || storedRank <= rankOfLaps(laps)) return null;
  return `The warehouse keeps ${nameOf(event)}, which it has from a richer source. To replace it, add --source ${source}.`;
}

/** The sessions of which the warehouse keeps its own version. Each gets a warning that says why. */
export async function sessionsKeptAsStored(
  sessions: readonly TimedSession[],
  part: Part,
): Promise<TimedSession[]> {
  const { isRebuild, options, log } = part;
  if (isRebuild || options.keepRicher === false) return [];
  const ranks = options.keepRicher ? await storedRanks(part) : new Map<number, number>();
  const kept: TimedSession[] = [];
  for (const session of sessions) {
    const reason = (await whyKeptBesideLive(session, part)) ?? whyKeptAsRicher(session, ranks);
    if (!reason) continue;
    log.warn(reason);
    kept.push(session);
  }
  return kept;
}

/** Tells each batch which columns its stored laps have and it has not, for the load to warn of. */
export async function withWhatTheyLack(
  db: Reader,
  batches: readonly FactBatch[],
): Promise<FactBatch[]> {
  if (batches.length === 0) return [];
  const keys = batches.map(({ session }) => session.session_key);
  const highest = Object.values(LOSABLE).map(([, column]) => `MAX(${column}) AS ${column}`);
  const stored = await db.query(
    `SELECT session_key, ${highest.join(', ')} FROM fact_lap WHERE session_key IN (${keys.join(', ')}) GROUP BY session_key`,
  );
  const bySession = groupBy(stored, (row) => row.session_key);
  return batches.map((batch) => {
    const before = bySession.get(batch.session.session_key);
    if (!before) return batch;
    const known = knownInRows(batch.rows);
    return { ...batch, lacks: knownInRows(before).filter((what) => !known.includes(what)) };
  });
}
