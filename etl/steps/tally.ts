import { distinctKeys } from '../../common/collections.ts';
import type { Table } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { factTrace } from '../../schema/tables/trace-facts.ts';
import type { Star } from '../dimensions/star.ts';
import type { IssueLog } from '../read/issues.ts';
import type { PlannedBatch } from '../store/facts.ts';
import type { LoadedSession, LoadSummary } from '../summary.ts';

type Outcome = LoadedSession['outcome'];

const outcomeOf = ({ stored, isUnchanged }: PlannedBatch): Outcome =>
  !stored ? 'added' : isUnchanged ? 'unchanged' : 'replaced';

function loadedSession(batch: PlannedBatch, star: Star): LoadedSession {
  const { session, origins, rowCount, stored } = batch;
  return {
    paths: distinctKeys(origins, ({ file }) => file).map(({ path }) => path),
    season: session.season,
    round: session.round,
    grandPrix: star.grandsPrix.byKey(session.grand_prix_key).name,
    session: session.kind,
    laps: rowCount,
    outcome: outcomeOf(batch),
    before: stored ? { laps: stored.rows_loaded, paths: stored.paths.split('\n') } : null,
  };
}

/** Adds up the parts of a load, for its summary. */
export class Tally {
  private readonly sessionsCleared: number;
  private readonly outcomes = new Map<number, Outcome>();
  private readonly timedSessions: LoadedSession[] = [];
  private readonly rowsLoaded: Record<string, number> = {};

  constructor(sessionsCleared: number) {
    this.sessionsCleared = sessionsCleared;
  }

  get isEmpty(): boolean {
    return this.outcomes.size === 0;
  }

  add(batches: readonly PlannedBatch[], star: Star): void {
    for (const batch of batches) {
      const { table, session, rowCount } = batch;
      this.count(table, session.session_key, rowCount, outcomeOf(batch));
      if (table === factLap) this.timedSessions.push(loadedSession(batch, star));
    }
  }

  count({ name }: Table, sessionKey: number, rows: number, outcome: Outcome): void {
    const other = this.outcomes.get(sessionKey) ?? outcome;
    this.outcomes.set(
      sessionKey,
      outcome === other || (other === 'added' && name === factTrace.name) ? other : 'replaced',
    );
    this.rowsLoaded[name] = (this.rowsLoaded[name] ?? 0) + rows;
  }

  /** `spared` are the sessions of files that did not need reading. */
  summary(
    about: Pick<LoadSummary, 'warehouse' | 'isDemo' | 'rowsRead'>,
    spared: readonly number[],
    log: IssueLog,
  ): LoadSummary {
    const outcomes = [
      ...new Map([
        ...spared.map((key): [number, Outcome] => [key, 'unchanged']),
        ...this.outcomes,
      ]).values(),
    ];
    const count = (wanted: Outcome): number =>
      outcomes.filter((outcome) => outcome === wanted).length;
    return {
      ...about,
      isUnchanged: false,
      sessions: {
        added: count('added'),
        replaced: count('replaced'),
        unchanged: count('unchanged'),
      },
      sessionsCleared: this.sessionsCleared,
      timedSessions: this.timedSessions,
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
