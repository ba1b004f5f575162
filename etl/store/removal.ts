import type { SessionKind } from '../../racing/sessions.ts';
import { withDescendants } from '../../schema/lifetimes.ts';
import { FACTS } from '../../schema/star.ts';
import { keyColumn, type Row, type Table } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { dimTyre } from '../../schema/tables/lap-dimensions.ts';
import { loadIssue, loadSession } from '../../schema/tables/load-log.ts';
import { dimDriver, dimTeam, UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { Reader, Writer } from '../../warehouse/warehouse.ts';
import type { Members } from '../dimensions/members.ts';
import { Star, type DimensionRows } from '../dimensions/star.ts';
import { refreshCorners } from '../facts/traces/corners.ts';
import { deleteTraces } from '../facts/traces/store.ts';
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

/** The sessions that have laps, or else traces, in order. */
export function storedSessions(db: Reader): Promise<StoredSession[]> {
  return db.query<StoredSession>(
    `SELECT s.session_key, s.season, s.round, g.name AS grand_prix, s.kind AS session, d.date, l.rows_loaded AS laps, l.paths
     FROM load_session l
     JOIN dim_session s ON s.session_key = l.session_key
     JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     JOIN dim_schedule d ON d.schedule_key = s.schedule_key
     WHERE l.fact_table = CASE WHEN s.has_timing THEN 'fact_lap' ELSE 'fact_trace' END
     ORDER BY s.season, s.schedule_key, s.session_key`,
  );
}

/** Takes out the members that no fact has, among those that `mayGo`. */
async function dropUnused<Member extends Row>(
  db: Reader,
  table: Table,
  members: Members<Member>,
  mayGo: (member: Member) => boolean = ({ has_timing }) => has_timing !== false,
): Promise<void> {
  const key = keyColumn(table);
  const uses = FACTS.filter(({ columns }) => key in columns).map(
    ({ name }) => `SELECT DISTINCT ${key} FROM ${name}`,
  );
  const used = new Set((await db.query(uses.join(' UNION '))).map((row) => row[key]));
  for (const row of members.rows.filter((member) => mayGo(member) && !used.has(member[key])))
    members.remove(row);
}

/** Ergast's Lotus-Climax goes once F1DB's Lotus has its results. Resolves to the dimensions as they then are. */
export async function dropReplacedTeams(
  db: Writer,
  star: Star,
  stored: DimensionRows,
): Promise<DimensionRows> {
  await dropUnused(db, dimTeam, star.teams, (team) => !team.has_timing && team.f1db_id === null);
  const kept = new Set([UNKNOWN_KEY, ...star.teams.rows.map(({ team_key }) => team_key)]);
  const teams = stored.get(dimTeam) ?? [];
  const isKept = ({ team_key }: Row): boolean => kept.has(Number(team_key));
  await db.delete(dimTeam, {
    team_key: teams.filter((row) => !isKept(row)).map((row) => row.team_key ?? null),
  });
  return new Map(stored).set(dimTeam, teams.filter(isKept));
}

export async function removeLaps(db: Writer, sessionKeys: readonly number[]): Promise<void> {
  for (const fact of withDescendants(factLap)) await db.delete(fact, { session_key: sessionKeys });
  for (const log of [loadSession, loadIssue])
    await db.delete(log, { fact_table: factLap.name, session_key: sessionKeys });
  const traced = await deleteTraces(db, sessionKeys);
  await refreshCorners(db, new Set(traced.map(({ session_key }) => session_key)));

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
  // What only the removed laps had goes with them: it may have been the mistake.
  await dropUnused(db, dimDriver, star.drivers);
  await dropUnused(db, dimTeam, star.teams);
  await dropUnused(db, dimTyre, star.tyres);
  await writeDimensions(db, stored, star.rows());
}
