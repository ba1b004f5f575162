import { groupBy, unique } from '../common/collections.ts';
import { sum } from '../common/statistics.ts';
import { factLap } from '../schema/tables/fact-lap.ts';
import { dimSession } from '../schema/tables/shared-dimensions.ts';
import type { DimensionRows, Star } from './dimensions/star.ts';
import type { IssueLog } from './read/issues.ts';
import type { PlannedBatch } from './store/facts.ts';
import type { LoadedSession, LoadSummary } from './summary.ts';

function outcomeOf(batches: readonly PlannedBatch[]): LoadedSession['outcome'] {
  if (batches.every(({ stored }) => !stored)) return 'added';
  return batches.every(({ isUnchanged }) => isUnchanged) ? 'unchanged' : 'replaced';
}

function loadedSession(batch: PlannedBatch, star: Star): LoadedSession {
  const { session, origins, rowCount, stored } = batch;
  return {
    paths: unique(origins.map(({ file }) => file)).map(({ path }) => path),
    season: session.season,
    round: session.round,
    grandPrix: star.grandsPrix.byKey(session.grand_prix_key).name,
    session: session.kind,
    laps: rowCount,
    outcome: outcomeOf([batch]),
    before: stored ? { laps: stored.rows_loaded, paths: stored.paths.split('\n') } : null,
  };
}

export function summarise(
  about: Pick<LoadSummary, 'warehouse' | 'isDemo' | 'rowsRead'>,
  {
    batches,
    star,
    stored,
    isRebuild,
  }: { batches: readonly PlannedBatch[]; star: Star; stored: DimensionRows; isRebuild: boolean },
  log: IssueLog,
): LoadSummary {
  const outcomes = [...groupBy(batches, ({ session }) => session).values()].map(outcomeOf);
  const count = (wanted: string): number => outcomes.filter((outcome) => outcome === wanted).length;
  const byTable = [...groupBy(batches, ({ table }) => table.name)];
  return {
    ...about,
    isUnchanged: false,
    sessions: { added: count('added'), replaced: count('replaced'), unchanged: count('unchanged') },
    sessionsCleared: isRebuild ? (stored.get(dimSession)?.length ?? 0) : 0,
    timedSessions: batches
      .filter(({ table }) => table === factLap)
      .map((batch) => loadedSession(batch, star)),
    rowsLoaded: Object.fromEntries(
      byTable.map(([name, ofTable]) => [name, sum(ofTable.map(({ rowCount }) => rowCount))]),
    ),
    repairs: {},
    issues: log.issues.map(({ kind, file, line, column, reason }) => ({
      kind,
      path: file.path,
      line,
      column,
      reason,
    })),
    warnings: log.warnings,
    notes: log.notes,
  };
}
