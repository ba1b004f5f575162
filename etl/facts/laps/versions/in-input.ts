// Chooses one version of a session that the input has from several sources.
import { groupBy, minBy, unique } from '../../../../common/collections.ts';
import { lapSourceRank, recordingWins } from '../../../../racing/precedence.ts';
import { SOURCE_TITLES, type LapOrigin } from '../../../../racing/sources.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { IssueLog } from '../../../read/issues.ts';
import { ergastApiLaps, type SourceLap } from '../layouts/laps.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';
import { contentsOf, lackedBy } from './contents.ts';

export function rankOfLaps(laps: readonly SourceLap[]): number {
  return lapSourceRank(
    laps[0]?.source ?? null,
    laps.some(({ speedFlKph }) => speedFlKph !== null),
  );
}

function besideLive(other: SourceLap[], live: SourceLap[] | undefined): SourceLap[] {
  if (!live) return other;
  const gains = lackedBy(contentsOf(other), contentsOf(live)).length > 0;
  return recordingWins(gains, live.length, other.length) ? live : other;
}

/** Sources differ in small ways on every lap, so a session is taken from one of them, not merged. */
export function fromRichestSource(session: TimedSession, log: IssueLog): TimedSession {
  for (const { layout, rows } of session.tables)
    if (layout === ergastApiLaps) for (const lap of rows) lap.source ??= 'jolpica';
  const bySource = groupBy(session.laps, ({ source }): LapOrigin | null => source);
  const ranked =
    bySource.size > 1 ? minBy(bySource.values(), (laps) => -rankOfLaps(laps)) : undefined;
  if (!ranked) return session;
  const richest = besideLive(ranked, bySource.get('live'));
  const pathsOf = (laps: readonly SourceLap[]): string =>
    unique(laps.map(({ file }) => file.path)).join(' and ');
  for (const [source, laps] of [...bySource].filter(([, laps]) => laps !== richest)) {
    log.warn(
      `For ${nameOf(session.event)}, ${pathsOf(richest)} is taken. ${pathsOf(laps)} has it too${source ? `, from ${SOURCE_TITLES[source]}` : ''}, with less in it, and is passed over.`,
    );
  }
  const kept = session.tables.filter(({ file }) => richest.some((lap) => lap.file === file));
  return { event: session.event, laps: richest, tables: kept as TimedSession['tables'] };
}
