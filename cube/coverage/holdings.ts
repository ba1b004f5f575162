// What a cube holds of each session. A season is looked at when it is first asked about, and kept until the next load.
import { groupBy, indexBy } from '../../common/collections.ts';
import { conditionSql } from '../../schema/condition.ts';
import { loadedAncestorsOf } from '../../schema/lifetimes.ts';
import type { Snapshot } from '../engines/engine.ts';
import type { Cube, Recorded } from '../model/model.ts';
import { readSessions, withCalendar, type Session } from './sessions.ts';

/** Of some seasons. */
export interface Holdings {
  /** Their sessions, loaded or not. */
  all: Session[];
  /** Those in which the cube has rows. */
  held: Set<Session>;
  /** Every season that is loaded for the cube, among these or not. */
  loadedSeasons: number[];
  /** Made-up sessions cannot be fetched. */
  isDemo: boolean;
}

/** How much of something a session has on record. */
export interface Tally {
  session_key: number;
  facts: number;
  known: number;
  /** The session's value in the column that tells why it has none. */
  cause?: string | null;
}

async function kept<Result>(
  { worked }: Snapshot,
  name: string,
  work: () => Promise<Result>,
): Promise<Result> {
  // The result is kept and not the promise, which fails if its question is stopped.
  if (!worked.has(name)) worked.set(name, await work());
  return worked.get(name) as Result;
}

export function loadedSeasonsOf(snapshot: Snapshot, cube: Cube): Promise<number[]> {
  return kept(snapshot, `${cube.name} seasons`, async () => {
    const ancestors = loadedAncestorsOf(cube.fact).map(({ name }) => name);
    // Events can come from any of their parents.
    const loaded = cube.fact.lifetime.isOfEvents ? ancestors : ancestors.slice(0, 1);
    const rows = await snapshot.db.query<{ season: number }>(
      `SELECT DISTINCT season FROM dim_session JOIN load_session USING (session_key) WHERE fact_table IN ('${loaded.join("', '")}')`,
    );
    return rows.map(({ season }) => season);
  });
}

/** The sessions of some seasons, loaded or not. */
export async function sessionsOf(
  snapshot: Snapshot,
  seasons: readonly number[],
): Promise<Session[]> {
  const known = await kept(snapshot, 'sessions', () =>
    Promise.resolve(new Map<number, Session[]>()),
  );
  const unread = seasons.filter((season) => !known.has(season));
  if (unread.length > 0) {
    const stored = groupBy(await readSessions(snapshot.db, unread), ({ season }) => season);
    for (const season of unread) {
      const own = stored.get(season) ?? [];
      known.set(season, snapshot.load.is_demo ? own : withCalendar(season, own));
    }
  }
  return seasons.flatMap((season) => known.get(season) ?? []);
}

/** A derived fact can have no rows of a session that is loaded, so its own table is asked. */
async function heldTest(snapshot: Snapshot, cube: Cube): Promise<(session: Session) => boolean> {
  const { name, lifetime } = cube.fact;
  if (lifetime.loadedFrom) return ({ loaded }) => loaded.includes(name);
  const keys = await kept(snapshot, `${cube.name} keys`, async () => {
    const from = snapshot.source(cube).from();
    const rows = await snapshot.db.query(
      `SELECT DISTINCT f.session_key FROM ${from} UNION SELECT session_key FROM load_uneventful WHERE fact_table = '${name}'`,
    );
    return new Set(rows.map(({ session_key }) => session_key));
  });
  return ({ key }) => keys.has(key);
}

export async function holdingsOf(
  snapshot: Snapshot,
  cube: Cube,
  seasons: readonly number[],
): Promise<Holdings> {
  const all = await sessionsOf(snapshot, seasons);
  const held = new Set(all.filter(await heldTest(snapshot, cube)));
  const loadedSeasons = await loadedSeasonsOf(snapshot, cube);
  return { all, held, loadedSeasons, isDemo: snapshot.load.is_demo };
}

export function talliesOf(
  snapshot: Snapshot,
  cube: Cube,
  { columns: [first], known, cause }: Recorded,
): Promise<Map<number | null, Tally>> {
  return kept(snapshot, `${cube.name} ${first}`, async () => {
    const source = snapshot.source(cube);
    const counted = known ? `CASE WHEN ${conditionSql([known])} THEN 1 END` : `f.${first}`;
    const why = cause ? `, MIN(f.${cause.column}) AS cause` : '';
    const rows = await snapshot.db.query<Tally>(
      `SELECT f.session_key, COUNT(*) AS facts, COUNT(${counted}) AS known${why} FROM ${source.from()} GROUP BY f.session_key`,
    );
    return indexBy(rows, ({ session_key }): number | null => session_key);
  });
}
