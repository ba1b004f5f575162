import { groupBy, minBy, unique } from '../../common/collections.ts';
import { richness, SOURCE_TITLES, type Source } from '../../racing/sources.ts';
import { nameOf } from '../identify/identify.ts';
import type { TimedSession } from '../identify/sessions.ts';
import type { IssueLog } from '../read/issues.ts';
import { ergastApiLaps, type SourceLap } from '../layouts/laps.ts';

export function richnessOf(laps: readonly SourceLap[]): number {
  return richness(
    laps[0]?.source ?? null,
    laps.some(({ speedFlKph }) => speedFlKph !== null),
  );
}

/** Sources differ in small ways on every lap, so a session is taken from one of them, not merged. */
export function keepRichestSource(session: TimedSession, log: IssueLog): void {
  for (const { layout, rows } of session.tables)
    if (layout === ergastApiLaps) for (const lap of rows) lap.source ??= 'jolpica';
  const bySource = groupBy(session.laps, ({ source }): Source | null => source);
  const richest =
    bySource.size > 1 ? minBy(bySource.values(), (laps) => -richnessOf(laps)) : undefined;
  if (!richest) return;
  const pathsOf = (laps: readonly SourceLap[]): string =>
    unique(laps.map(({ file }) => file.path)).join(' and ');
  for (const [source, laps] of [...bySource].filter(([, laps]) => laps !== richest)) {
    log.warn(
      `For ${nameOf(session.event)}, ${pathsOf(richest)} is taken. ${pathsOf(laps)} has it too${source ? `, from ${SOURCE_TITLES[source]}` : ''}, with less in it, and is passed over.`,
    );
  }
  session.laps = richest;
  const kept = session.tables.filter(({ file }) => richest.some((lap) => lap.file === file));
  session.tables = kept as TimedSession['tables'];
}
