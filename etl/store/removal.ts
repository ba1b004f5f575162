import type { SessionKind } from '../../racing/sessions.ts';
import { FACTS, withDerived } from '../../schema/star.ts';
import { keyColumn, type Row, type Table } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { loadIssue, loadSession } from '../../schema/tables/load-log.ts';
import { dimDriver, dimTeam } from '../../schema/tables/shared-dimensions.ts';
import { deleteRows } from '../../warehouse/tables.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import type { Members } from '../dimensions/members.ts';
import { Star } from '../dimensions/star.ts';
import { readDimensions, writeDimensions } from './dimensions.ts';

export type StoredSession = {
  session_key: number;
  season: number;
  round: number | null;
  grand_prix: string;
  session: SessionKind;
  date: string | null;
  laps: number;
  /** The files that it came from, one on each line. */
  paths: string;
};

/** The sessions that have laps, in order. */
export function storedSessions(db: Reader): Promise<StoredSession[]> {
  return db.query<StoredSession>(
    `SELECT s.session_key, s.season, s.round, g.name AS grand_prix, s.kind AS session, d.date, l.rows_loaded AS laps, l.paths
     FROM load_session l
     JOIN dim_session s ON s.session_key = l.session_key
     JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     JOIN dim_schedule d ON d.schedule_key = s.schedule_key
     WHERE l.fact_table = 'fact_lap' ORDER BY s.season, s.schedule_key, s.session_key`,
  );
}

/** A driver, team or tyre that only the removed laps had goes with them: it may have been the mistake. */
async function dropUnused<Member extends Row>(
  db: Reader,
  table: Table,
  members: Members<Member>,
): Promise<void> {
  const key = keyColumn(table);
  const uses = FACTS.filter(({ columns }) => key in columns).map(
    ({ name }) => `SELECT DISTINCT ${key} FROM ${name}`,
  );
  const used = new Set((await db.query(uses.join(' UNION '))).map((row) => row[key]));
  for (const row of members.rows.filter(
    (member) => member.has_timing !== false && !used.has(member[key]),
  ))
    members.remove(row);
}

export async function removeLaps(db: Writer, sessionKeys: readonly number[]): Promise<void> {
  for (const fact of withDerived(factLap)) await deleteRows(db, fact, 'session_key', sessionKeys);
  for (const log of [loadSession, loadIssue])
    await deleteRows(db, log, 'session_key', sessionKeys, { fact_table: factLap.name });

  const stored = await readDimensions(db);
  const star = new Star(stored);
  const withResults = new Set(
    (await db.query('SELECT session_key FROM load_session')).map((row) => row.session_key),
  );
  for (const session of sessionKeys.map((key) => star.sessions.byKey(key))) {
    if (withResults.has(session.session_key))
      Object.assign(session, { has_timing: false, source: null, is_provisional: null });
    else star.sessions.remove(session);
  }
  await dropUnused(db, dimDriver, star.drivers);
  await dropUnused(db, dimTeam, star.teams);
  await dropUnused(db, dimTyre, star.tyres);
  await writeDimensions(db, stored, star.rows());
}
