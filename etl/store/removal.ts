// Removes the timed facts of some sessions, and the dimension members that nothing else uses.
import { lookupsIn } from '../../analysis/rows/lookups.ts';
import { groupBy, minBy } from '../../common/collections.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { countsLaps, factsTiedTo, LOADED_FACTS } from '../../schema/lifetimes.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { loadOverruled, loadSession } from '../../schema/tables/load-log.ts';
import { dimDriver, dimTeam } from '../../schema/tables/shared-dimensions.ts';
import { replaceFacts, SessionRows } from '../../warehouse/replace-facts.ts';
import { placeholders, readTable } from '../../warehouse/tables.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import { Star, type DimensionRows } from '../dimensions/star.ts';
import { dropUnused } from '../dimensions/unused.ts';
import type { SessionChange } from '../facts/kind.ts';
import { refreshAcrossSessions } from '../facts/kinds.ts';
import { readDimensions, writeDimensions } from './dimensions.ts';
import { dropSessions, type Dropped } from './facts.ts';

export type StoredSession = {
  session_key: number;
  season: number;
  round: number | null;
  grand_prix: string;
  session: SessionKind;
  date: string | null;
  laps: number;
  /** The files that the session came from, one on each line. */
  paths: string;
};

const TIMED_FACTS = LOADED_FACTS.filter(({ family }) => family === 'timed');

/**
 * The sessions that have any timed fact, in date order. Each is described by its laps, or by its
 * traces if it has no laps.
 */
export async function storedSessions(db: Reader): Promise<StoredSession[]> {
  const names = TIMED_FACTS.map(({ name }) => name);
  const rows = await db.query<StoredSession & { fact_table: string }>(
    `SELECT s.session_key, s.season, s.round, g.name AS grand_prix, s.kind AS session, d.date, l.rows_loaded AS laps, l.paths, l.fact_table
     FROM load_session l
     JOIN dim_session s ON s.session_key = l.session_key
     JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     JOIN dim_schedule d ON d.schedule_key = s.schedule_key
     WHERE l.fact_table IN (${placeholders(names)})
     ORDER BY s.season, s.schedule_key, s.session_key`,
    names,
  );
  const ofLaps = TIMED_FACTS.filter(countsLaps).map(({ name }) => name);
  return [...groupBy(rows, (row) => row.session_key).values()].map((own) => {
    const { fact_table, ...session } = minBy(own, (row) => names.indexOf(row.fact_table)) ?? own[0];
    return ofLaps.includes(fact_table) ? session : { ...session, laps: 0 };
  });
}

/** Deletes some sessions' rows of some facts, with all that is tied to them, and works out the rest anew. */
export async function removeFacts(
  db: Writer,
  removed: readonly SessionChange[],
  dimensions: DimensionRows,
): Promise<void> {
  const changes = new SessionRows();
  const dropped: Dropped[] = [];
  for (const [fact, own] of groupBy(removed, (one) => one.fact)) {
    const session_key = own.map(({ sessionKey }) => sessionKey);
    for (const one of [fact, ...factsTiedTo(fact)])
      dropped.push(...(await dropSessions(db, one, session_key, changes)));
    await db.delete(loadOverruled, { fact_table: fact.name, session_key });
  }
  await replaceFacts(db, changes, lookupsIn(dimensions));
  await refreshAcrossSessions(db, dropped);
}

/** Drops the members that only removed facts of these sessions used, as one may be the mistake being undone. */
export async function dropLeftOverMembers(
  db: Reader,
  star: Star,
  sessionKeys: readonly number[],
): Promise<void> {
  const logged = groupBy(await readTable(db, loadSession), (row) => row.session_key);
  for (const session of sessionKeys.map((key) => star.sessions.byKey(key))) {
    const facts = logged.get(session.session_key)?.map(({ fact_table }) => fact_table) ?? [];
    if (!facts.includes(factLap.name))
      Object.assign(session, {
        has_timing: false,
        source: null,
        is_provisional: null,
        conditions: null,
      });
    // A calendar that this load has read still lists it.
    if (facts.length === 0 && !star.listed.has(session)) star.sessions.remove(session);
  }
  const { drivers, teams, tyres } = star;
  await dropUnused(db, dimDriver, drivers, (one) => one.has_timing || drivers.isForgotten(one));
  await dropUnused(db, dimTeam, teams, (one) => one.has_timing || teams.isForgotten(one));
  await dropUnused(db, dimTyre, tyres, () => true);
}

export async function removeTimedFacts(db: Writer, sessionKeys: readonly number[]): Promise<void> {
  const stored = await readDimensions(db);
  const star = new Star(stored);
  const removed = TIMED_FACTS.flatMap((fact) =>
    sessionKeys.map((sessionKey) => ({ fact, sessionKey })),
  );
  await removeFacts(db, removed, stored);
  await dropLeftOverMembers(db, star, sessionKeys);
  await writeDimensions(db, stored, star.rows());
}
