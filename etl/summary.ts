import type { SessionKind } from '../racing/sessions.ts';
import type { IssueKind } from '../schema/tables/load-log.ts';
import type { LoadRecord } from '../warehouse/state.ts';

export interface LoadIssue {
  kind: IssueKind;
  path: string;
  line: number;
  column: string | null;
  reason: string;
}

/** A session with laps, and what the load makes of it. */
export interface LoadedSession {
  paths: string[];
  season: number;
  round: number | null;
  grandPrix: string;
  session: SessionKind;
  laps: number;
  outcome: 'added' | 'replaced' | 'unchanged';
  /** What the warehouse held of it. */
  before: { laps: number; paths: string[] } | null;
}

export type KeptSession = Pick<LoadedSession, 'season' | 'grandPrix' | 'session'>;

export interface LoadSummary {
  /** Where the warehouse is, without the password. */
  warehouse: string;
  isDemo: boolean;
  /** Whether the input was that of the last load, so that it was not even read. */
  isUnchanged: boolean;
  sessions: { added: number; replaced: number; unchanged: number };
  /** How many the warehouse held before a rebuild. */
  sessionsCleared: number;
  timedSessions: LoadedSession[];
  /** Those of the input of which the warehouse keeps its own laps. */
  keptSessions: KeptSession[];
  rowsRead: number;
  /** By fact table, of the files that had to be read. */
  rowsLoaded: Record<string, number>;
  /** How many values each rule supplied, by the names that `check` uses. */
  repairs: Record<string, number>;
  issues: LoadIssue[];
  warnings: string[];
  /** Columns that were not read, what missing ones cost, and what was taken from a path. */
  notes: string[];
}

export function unchangedSummary(warehouse: string, last: LoadRecord): LoadSummary {
  return {
    warehouse,
    isDemo: last.is_demo,
    isUnchanged: true,
    sessions: { added: 0, replaced: 0, unchanged: last.sessions },
    sessionsCleared: 0,
    timedSessions: [],
    keptSessions: [],
    rowsRead: 0,
    rowsLoaded: {},
    repairs: {},
    issues: [],
    warnings: [],
    notes: [],
  };
}
