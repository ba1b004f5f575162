// What a cube holds of each session. It is counted once for each load, and then kept.
import { groupBy, indexBy } from '../../common/collections.ts';
import { conditionSql } from '../../schema/condition.ts';
import type { Snapshot } from '../engines/engine.ts';
import type { Cube, Recorded } from '../model/model.ts';
import { withCalendar, type Session } from './sessions.ts';

export interface Holdings {
  /** Of every kind and season, loaded or not. */
  all: Session[];
  /** Those in which the cube has rows. */
  held: Set<Session>;
  /** Those of the seasons and kinds of which it holds any. */
  begun: Session[];
}

/** How much of something a session has on record. */
export interface Tally {
  session_key: number;
  facts: number;
  known: number;
  /** The session's member of the dimension that tells why it has none. */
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

async function heldOf(snapshot: Snapshot, cube: Cube, all: Session[]): Promise<Session[]> {
  const { name, lifetime } = cube.fact;
  if (lifetime.loadedFrom) return all.filter(({ loaded }) => loaded.includes(name));
  const rows = await snapshot.db.query(
    `SELECT DISTINCT f.session_key FROM ${snapshot.source(cube).from()}`,
  );
  const keys = new Set(rows.map(({ session_key }) => session_key));
  return all.filter(({ key }) => keys.has(key));
}

export function holdingsOf(snapshot: Snapshot, cube: Cube): Promise<Holdings> {
  return kept(snapshot, cube.name, async () => {
    const all = await kept(snapshot, 'sessions', async () => {
      const stored = await snapshot.sessions();
      return snapshot.load.is_demo ? stored : withCalendar(stored);
    });
    const held = new Set(await heldOf(snapshot, cube, all));
    const begun = [...groupBy(all, ({ season, kind }) => `${season} ${kind}`).values()]
      .filter((own) => own.some((session) => held.has(session)))
      .flat();
    return { all, held, begun };
  });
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
