import { distinctKeys } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import type { Fact } from '../../schema/fact.ts';
import { countsLaps } from '../../schema/lifetimes.ts';
import type { Star } from '../dimensions/star.ts';
import { batchId, type LoadOutcome } from '../facts/batch.ts';
import { hasFactRows } from '../facts/layouts.ts';
import type { PlannedBatch } from '../store/facts.ts';
import type { KeptSession, LoadedSession, LoadSummary } from '../summary.ts';
import type { LoadRequest } from './find.ts';
import type { ReadInput } from './read.ts';

function loadedSession(batch: PlannedBatch, star: Star): LoadedSession {
  const { session, origins, rows, stored, outcome } = batch;
  return {
    paths: distinctKeys(origins, ({ file }) => file).map(({ path }) => path),
    season: session.season,
    round: session.round,
    grandPrix: star.grandsPrix.byKey(session.grand_prix_key).name,
    session: session.kind,
    laps: rows.length,
    outcome,
    before: stored ? { laps: stored.rows_loaded, paths: stored.paths.split('\n') } : null,
  };
}

/** Adds up the parts of a load, for its summary. */
export class Tally {
  /** Each fact and session that the input has, by `batchId`. */
  readonly offered = new Set<string>();
  private readonly sessionsCleared: number;
  private readonly outcomes = new Map<number, LoadOutcome>();
  private readonly timedSessions: LoadedSession[] = [];
  private readonly keptSessions: KeptSession[] = [];
  private readonly rowsLoaded: Record<string, number> = {};

  constructor(sessionsCleared: number) {
    this.sessionsCleared = sessionsCleared;
  }

  get isEmpty(): boolean {
    return this.outcomes.size === 0;
  }

  addBatches(batches: readonly PlannedBatch[], star: Star): void {
    for (const batch of batches) {
      const { fact, session, rows, outcome } = batch;
      this.count(fact, session.session_key, rows.length, outcome);
      if (countsLaps(fact)) this.timedSessions.push(loadedSession(batch, star));
    }
  }

  addKept(sessionKey: number, star: Star): void {
    const { season, grand_prix_key, kind } = star.sessions.byKey(sessionKey);
    const grandPrix = star.grandsPrix.byKey(grand_prix_key).name;
    this.keptSessions.push({ season, grandPrix, session: kind });
  }

  /** A session whose facts fare differently counts as replaced. A new one stays new, whatever is tied to it. */
  count(
    { name, lifetime }: Fact,
    sessionKey: number,
    rowCount: number,
    outcome: LoadOutcome,
  ): void {
    this.offered.add(batchId(name, sessionKey));
    const soFar = this.outcomes.get(sessionKey) ?? outcome;
    const stays = outcome === soFar || (soFar === 'added' && lifetime.tiedTo);
    this.outcomes.set(sessionKey, stays ? soFar : 'replaced');
    this.rowsLoaded[name] = (this.rowsLoaded[name] ?? 0) + rowCount;
  }

  /** `unread` are the sessions of files that did not need reading. */
  summary(
    { warehouse, found }: LoadRequest,
    { files, log }: ReadInput,
    unread: readonly number[],
  ): LoadSummary {
    const unchanged = unread.map((key): [number, LoadOutcome] => [key, 'unchanged']);
    const outcomes = [...new Map([...unchanged, ...this.outcomes]).values()];
    const count = (wanted: LoadOutcome): number =>
      outcomes.filter((outcome) => outcome === wanted).length;
    const ofFacts = files.filter(({ layout }) => hasFactRows(layout));
    return {
      warehouse: warehouse.label,
      isDemo: found.isDemo,
      rowsRead: sum(ofFacts.map(({ rowsRead }) => rowsRead)),
      isUnchanged: false,
      sessions: {
        added: count('added'),
        replaced: count('replaced'),
        unchanged: count('unchanged'),
      },
      sessionsCleared: this.sessionsCleared,
      timedSessions: this.timedSessions,
      keptSessions: this.keptSessions,
      rowsLoaded: this.rowsLoaded,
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
}
