// Every session that there has been, loaded or not: what an answer's coverage is counted out of.
import { groupBy, indexBy } from '../../common/collections.ts';
import { DAY_MS, HOUR_MS, isoDate } from '../../common/time.ts';
import { knownWeekends, RACES_BEFORE_TIMING, type KnownWeekend } from '../../racing/calendar.ts';
import { FIRST_SEASON, type SessionKind } from '../../racing/sessions.ts';
import type { Row, Table, Value } from '../../schema/table.ts';
import { dimFormat } from '../../schema/tables/lap-dimensions.ts';
import { loadSession, loadUneventful } from '../../schema/tables/load-log.ts';
import { dimGrandPrix, dimSchedule, dimSession } from '../../schema/tables/shared-dimensions.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { CUBES } from '../model/cubes.ts';
import type { Cube } from '../model/model.ts';

export interface Session {
  /** Null if the warehouse has nothing of it. */
  key: number | null;
  season: number;
  kind: SessionKind;
  /** From when it counts as run. */
  overMs: number;
  /** Its value of each dimension that describes a whole session, as far as that is known. */
  members: Partial<Row>;
  /** The fact tables that were loaded for it. */
  loaded: string[];
}

const TABLES: Table[] = [dimSession, dimGrandPrix, dimSchedule, dimFormat];

/** Whether a member of a cube describes a whole session, as a season does and a driver does not. */
export function isOfSession(cube: Cube, member: string): boolean {
  const table = cube.dimensions[member]?.table;
  return table !== undefined && TABLES.includes(table);
}

const MEMBERS = new Map(
  Object.values(CUBES).flatMap((cube) =>
    Object.entries(cube.dimensions).filter(([name]) => isOfSession(cube, name)),
  ),
);

/** With red flags, a race can last this long. */
const LONGEST_SESSION_MS = 4 * HOUR_MS;

/** The tables that coverage reads, beside a cube's own. */
export const SESSION_TABLES: Table[] = [...TABLES, loadSession, loadUneventful];

export async function readSessions(db: Reader, seasons: readonly number[]): Promise<Session[]> {
  const columns = [...MEMBERS].map(
    ([name, { table, column }]) => `${table.name}.${column} AS m_${name}`,
  );
  const rows = await db.query(
    `SELECT session_key, race_date, loaded, ${columns.join(', ')} FROM dim_session
     JOIN dim_grand_prix USING (grand_prix_key) JOIN dim_schedule USING (schedule_key) JOIN dim_format USING (format_key)
     LEFT JOIN (SELECT session_key, GROUP_CONCAT(fact_table) AS loaded FROM load_session WHERE rows_loaded > 0 GROUP BY session_key) loads USING (session_key)
     WHERE season IN (${seasons.join()}) ORDER BY season, round, schedule_key, session_key`,
  );
  return rows.map((row) => {
    const members: Row = { race_date: row.race_date ?? null };
    for (const [name, { type }] of MEMBERS) {
      const value = row[`m_${name}`] ?? null;
      // MySQL's booleans are numbers.
      members[name] = type === 'boolean' && value !== null ? Boolean(value) : value;
    }
    const loaded = row.loaded ? String(row.loaded).split(',') : [];
    const lastDay = members.date ?? members.race_date ?? `${members.season}-12-31`;
    return {
      key: Number(row.session_key),
      season: Number(members.season),
      kind: members.session as SessionKind,
      overMs: loaded.length > 0 ? 0 : Date.parse(`${lastDay}T23:59Z`),
      members,
      loaded,
    };
  });
}

export function seasonMembers(season: number): Row {
  return { season, decade: season - (season % 10), year: season };
}

function unloaded(season: number, kind: SessionKind, overMs: number, more: Partial<Row>): Session {
  const members = { ...more, ...seasonMembers(season), session: kind };
  return { key: null, season, kind, overMs, members, loaded: [] };
}

/** What the warehouse calls a weekend, which is what filters match. */
function weekendMembers({ members }: Session): Partial<Row> {
  const { round, grand_prix, circuit, circuit_layout, location, country } = members;
  return { round, grand_prix, circuit, circuit_layout, location, country };
}

/** The sessions of a weekend in the built-in calendar that are not among its `stored` ones. */
function dueSessions(weekend: KnownWeekend, stored: readonly Session[]): Session[] {
  const { season, round, name, circuit, format, raceDayMs } = weekend;
  const named = stored[0]
    ? weekendMembers(stored[0])
    : {
        round,
        grand_prix: name,
        circuit: circuit?.name,
        location: circuit?.location,
        country: circuit?.country,
      };
  return weekend.sessions
    .filter(({ kind }) => !stored.some((session) => session.kind === kind))
    .map(({ kind, startMs, localDayMs }) => {
      const date = isoDate(localDayMs ?? raceDayMs);
      const [, month, day] = date.split('-').map(Number);
      const dayEndMs = (localDayMs ?? raceDayMs) + DAY_MS - weekend.utcOffsetMs;
      const overMs = (startMs ?? dayEndMs) + LONGEST_SESSION_MS;
      return unloaded(season, kind, overMs, { ...named, format, date, month, day });
    });
}

function missingOf(season: number, stored: readonly Session[]): Session[] {
  const weekends = groupBy(stored, ({ members }): Value | undefined => members.race_date);
  const calendar = indexBy(knownWeekends(season), ({ raceDayMs }) => isoDate(raceDayMs));
  // A season that shares no weekend with the built-in one is a user's own, such as a league's.
  if (
    calendar.size > 0 &&
    (stored.length === 0 || [...calendar.keys()].some((day) => weekends.has(day)))
  ) {
    const rounds = groupBy(stored, ({ members }) => members.round);
    return [...calendar].flatMap(([day, weekend]) =>
      dueSessions(weekend, weekends.get(day) ?? rounds.get(weekend.round) ?? []),
    );
  }
  if (stored.length === 0)
    return Array.from({ length: RACES_BEFORE_TIMING[season - FIRST_SEASON] ?? 0 }).flatMap(
      (_, at) =>
        (['qualifying', 'race'] as const).map((kind) =>
          unloaded(season, kind, 0, { round: at + 1 }),
        ),
    );
  // Every race had a qualifying, on record or not.
  return [...weekends.values()]
    .filter((own) => own.some(({ kind }) => kind === 'race'))
    .filter((own) => !own.some(({ kind }) => kind === 'qualifying'))
    .map(([first]) => unloaded(season, 'qualifying', first.overMs, weekendMembers(first)));
}

/** A season's stored sessions, and those that it has had or will have beside them. */
export function withCalendar(season: number, stored: readonly Session[]): Session[] {
  return [...stored, ...missingOf(season, stored)];
}
