// Telemetry. A file's samples are tied to the laps that the warehouse has, and stored as traces by distance.
import type { TracedLap } from '../../../analysis/traces/trace.ts';
import { groupBy } from '../../../common/collections.ts';
import { factTrace } from '../../../schema/tables/trace-facts.ts';
import type { Star } from '../../dimensions/star.ts';
import type { FactKind, TiedFile, WriteContext } from '../kind.ts';
import { refreshBestLaps } from './best-laps.ts';
import { refreshCorners } from './corners.ts';
import { telemetryFile, type TelemetryTable } from './layout.ts';
import { writeTraces } from './store.ts';
import { tieFile } from './tie-file.ts';
import { withdrawTraces } from './withdraw.ts';

function shortfallOf({ driver_key, lap_number, missing_reason }: TracedLap, star: Star): string[] {
  const { code, full_name } = star.drivers.byKey(driver_key);
  const lap = `${code ?? full_name}'s lap${lap_number === null ? '' : ` ${lap_number}`}`;
  return missing_reason === null ? [] : [`${lap} has no trace: ${missing_reason}`];
}

/** Calls `tieFile`, then removes any session or driver that was added only for skipped samples. */
async function tieKeepingStarClean(
  table: TelemetryTable,
  context: WriteContext,
): ReturnType<typeof tieFile> {
  const { db, star, options, log } = context;
  const known = new Set([...star.sessions.rows, ...star.drivers.rows]);
  const { tied, isWhole } = await tieFile(db, table, star, options, log);
  for (const row of star.sessions.rows.filter((one) => !known.has(one)))
    if (!tied.some(({ session }) => session === row)) star.sessions.remove(row);
  for (const row of star.drivers.rows.filter((one) => !known.has(one)))
    if (!tied.some(({ driverKey }) => driverKey === row.driver_key)) star.drivers.remove(row);
  return { tied, isWhole };
}

export const tracesKind: FactKind = {
  layouts: [telemetryFile],

  async tie(table, context) {
    const { tied, isWhole } = await tieKeepingStarClean(table as TelemetryTable, context);
    if (tied.length > 0) await context.saveMembers();
    const sessions: TiedFile['sessions'] = [];
    for (const [session, own] of groupBy(tied, (lap) => lap.session)) {
      const { laps, outcome } = await writeTraces(context.db, own, context.loadId);
      sessions.push({
        fact: factTrace,
        sessionKey: session.session_key,
        rowCount: laps.length,
        outcome,
        shortfalls: laps.flatMap((lap) => shortfallOf(lap, context.star)),
      });
    }
    return { sessions, isWhole };
  },

  untie: withdrawTraces,

  async refresh(db, changes) {
    const traced = changes.filter(({ fact }) => fact === factTrace);
    const touched = [...traced.map(({ sessionKey }) => sessionKey), ...(await refreshBestLaps(db))];
    await refreshCorners(db, new Set(touched));
  },
};
