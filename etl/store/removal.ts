// Removes the timed facts of some sessions, and the dimension members that nothing else uses.
import { lookupsIn } from '../../analysis/rows/lookups.ts';
import { groupBy, minBy } from '../../common/collections.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { countsLaps, LOADED_FACTS } from '../../schema/lifetimes.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { loadSession } from '../../schema/tables/load-log.ts';
import { dimDriver, dimTeam } from '../../schema/tables/shared-dimensions.ts';
import { replaceFacts, SessionRows } from '../../warehouse/replace-facts.ts';
import { placeholders, readTable } from '../../warehouse/tables.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import { Star } from '../dimensions/star.ts';
import { dropUnused } from '../dimensions/unused.ts';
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

export async function removeTimedFacts(db: Writer, sessionKeys: readonly number[]): Promise<void> {
  const stored = await readDimensions(db);
  const changes = new SessionRows();
  const dropped: Dropped[] = [];
  for (const fact of TIMED_FACTS)
    dropped.push(...(await dropSessions(db, fact, sessionKeys, changes)));
  await replaceFacts(db, changes, lookupsIn(stored));
  await refreshAcrossSessions(db, dropped);
  await dropLeftOverMembers(db, sessionKeys);
}

/** Drops the members that only the removed facts used, as one may be the mistake being undone. */
async function dropLeftOverMembers(db: Writer, sessionKeys: readonly number[]): Promise<void> {
  const stored = await readDimensions(db);
  const star = new Star(stored);
  const withOtherFacts = new Set((await readTable(db, loadSession)).map((row) => row.session_key));
  for (const session of sessionKeys.map((key) => star.sessions.byKey(key))) {
    if (withOtherFacts.has(session.session_key))
      Object.assign(session, { has_timing: false, source: null, is_provisional: null });
    else star.sessions.remove(session);
  }
  await dropUnused(db, dimDriver, star.drivers, ({ has_timing }) => has_timing);
  await dropUnused(db, dimTeam, star.teams, ({ has_timing }) => has_timing);
  await dropUnused(db, dimTyre, star.tyres, () => true);
  await writeDimensions(db, stored, star.rows());
}
