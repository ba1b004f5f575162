// Corners belong to a circuit layout, so they are refreshed after all of a load's sessions are
// written.
import { createHash } from 'node:crypto';
import { isSameLength } from '../../../analysis/traces/align.ts';
import { cornerRows, lapsAtPace } from '../../../analysis/traces/corner-rows.ts';
import { findCorners, profileOf, type Corner } from '../../../analysis/traces/find-corners.ts';
import type { TracedLap } from '../../../analysis/traces/trace.ts';
import { batches, groupBy, minBy } from '../../../common/collections.ts';
import { loadSession } from '../../../schema/tables/load-log.ts';
import {
  dimSession,
  NO_PROFILE,
  type CircuitProfile,
} from '../../../schema/tables/shared-dimensions.ts';
import { factCorner, factTrace, layoutCorner } from '../../../schema/tables/trace-facts.ts';
import { LAYOUT_SQL, readCorners, readTracedLaps, readTraces } from '../../../warehouse/traces.ts';
import type { Reader, Writer } from '../../../warehouse/warehouse.ts';

type Placed = CircuitProfile & { session_key: number; layout: string; content_hash: string | null };

/** Corners are found on at most `laps` laps, each within a factor of `within` of the quickest. */
const REFERENCE = { laps: 10, within: 1.02 };
const LAPS_AT_A_TIME = 40;

/** Finds corners in the session with the quickest dry lap, so that load order does not matter. */
async function cornersOf(db: Reader, sessions: readonly TracedLap[][]): Promise<Corner[]> {
  const dry = sessions.map((laps) => lapsAtPace(laps.filter(({ is_dry }) => is_dry !== false)));
  const laps = minBy(dry, ([quickest]) => quickest?.lap_time_ms ?? Infinity) ?? [];
  const [first] = laps;
  if (!first) return [];
  const near = laps.filter(
    ({ lap_time_ms, length_m }) =>
      lap_time_ms <= first.lap_time_ms * REFERENCE.within &&
      isSameLength(length_m ?? 0, first.length_m ?? 0),
  );
  const [base, ...others] = await readTraces(db, near.slice(0, REFERENCE.laps));
  return base ? findCorners([base, ...others]) : [];
}

async function writeCornerFacts(
  db: Writer,
  session: Placed,
  laps: TracedLap[],
  corners: Corner[],
): Promise<void> {
  const { session_key } = session;
  const content_hash = createHash('sha256')
    .update(JSON.stringify([laps, corners]))
    .digest('hex');
  if (content_hash === session.content_hash) return;
  await db.update(loadSession, { content_hash }, { fact_table: factTrace.name, session_key });
  await db.delete(factCorner, { session_key });
  const atPace = corners.length > 0 ? lapsAtPace(laps) : [];
  const [quickest] = atPace.length > 0 ? await readTraces(db, atPace.slice(0, 1)) : [];
  if (!quickest) return;
  for (const batch of batches(atPace, LAPS_AT_A_TIME)) {
    const traces = await readTraces(db, batch);
    await db.insert(
      factCorner,
      traces.flatMap((trace) => cornerRows(trace, quickest, corners)),
    );
  }
}

async function refreshLayout(
  db: Writer,
  layout: string,
  traced: readonly Placed[],
): Promise<Corner[]> {
  const laps = new Map<Placed, TracedLap[]>();
  for (const session of traced) laps.set(session, await readTracedLaps(db, session.session_key));
  const corners = await cornersOf(db, [...laps.values()]);
  await db.delete(layoutCorner, { layout });
  await db.insert(
    layoutCorner,
    corners.map((corner) => ({ layout, ...corner })),
  );
  for (const [session, own] of laps) await writeCornerFacts(db, session, own, corners);
  return corners;
}

/** `touched` are the sessions whose traces were written or deleted. Any new session gets its layout's profile. */
export async function refreshCorners(db: Writer, touched: ReadonlySet<number>): Promise<void> {
  const stored = await readCorners(db);
  if (touched.size === 0 && stored.size === 0) return;
  const profileColumns = Object.keys(NO_PROFILE) as (keyof CircuitProfile)[];
  const sessions = await db.query<Placed>(
    `SELECT s.session_key, ${LAYOUT_SQL} AS layout, l.content_hash, ${profileColumns.join(', ')} FROM dim_session s
     JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     LEFT JOIN load_session l ON l.session_key = s.session_key AND l.fact_table = '${factTrace.name}'
     ORDER BY s.season, s.schedule_key, s.kind`,
  );
  const layouts = groupBy(sessions, ({ layout }) => layout);
  await db.delete(layoutCorner, {
    layout: [...stored.keys()].filter((layout) => !layouts.has(layout)),
  });
  for (const [layout, own] of layouts) {
    const traced = own.filter(({ content_hash }) => content_hash !== null);
    // A session moves to another layout once its circuit is known, which can give a layout its
    // first traces or take its last.
    const isStale =
      own.some(({ session_key }) => touched.has(session_key)) ||
      traced.length > 0 !== stored.has(layout);
    const profile = profileOf(
      isStale ? await refreshLayout(db, layout, traced) : (stored.get(layout) ?? []),
    );
    const behind = own.filter((session) =>
      profileColumns.some((name) => session[name] !== profile[name]),
    );
    if (behind.length > 0)
      await db.update(dimSession, profile, {
        session_key: behind.map(({ session_key }) => session_key),
      });
  }
}
