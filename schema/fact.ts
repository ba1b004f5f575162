// A fact is a table that also says where its rows come from and when they are deleted. Storing,
// change detection, `remove`, a load's summary and upgrades all follow from that declaration.
import type { Column, Table } from './table.ts';

/**
 * `timed` facts were measured in a session, and `remove` deletes them. `official` facts are
 * results, which it leaves.
 */
export type Family = 'timed' | 'official';

/**
 * What a file is to a load. The last four hold no facts: a `companion` goes with one file of laps,
 * and a `side` file with all the laps of a folder.
 */
export type InputRole =
  | 'laps'
  | 'traces'
  /** A table of a dump in Ergast's layout. */
  | 'history'
  | 'f1db'
  /** The results of one weekend. */
  | 'results'
  | 'calendar'
  | 'companion'
  | 'side'
  | 'other';

/** Where a session's rows of a fact come from, and so when they are replaced. */
export interface Lifetime {
  /** The rows are read from files of these roles, and replaced when the files' rows change. */
  loadedFrom?: readonly InputRole[];
  /**
   * With `loadedFrom`: the rows point at this fact's rows, and are deleted when those are replaced.
   */
  tiedTo?: Fact;
  /** The rows are details of this fact's rows, and are read, replaced and removed with them. */
  partOf?: Fact;
  /** The rows are derived from these facts, and derived again whenever one of the facts changes. */
  derivedFrom?: readonly Fact[];
  /** With `derivedFrom`: the rows are events, of which a session may rightly have none. */
  isOfEvents?: boolean;
  /** They take values from these facts where the session has them, and again whenever those change. */
  completedFrom?: readonly Fact[];
}

export interface Fact<
  Columns extends Record<string, Column> = Record<string, Column>,
> extends Table<Columns> {
  family: Family;
  lifetime: Lifetime;
}

/** A fact is loaded, or part of another, or derived: never two of them. */
type OneLifetime =
  | { loadedFrom: readonly InputRole[]; tiedTo?: Fact; partOf?: never; derivedFrom?: never }
  | { partOf: Fact; derivedFrom?: never }
  | { derivedFrom: readonly Fact[] };

export function fact<Columns extends Record<string, Column> & { session_key: Column<number> }>(
  declaration: Fact<Columns> & {
    key: readonly (keyof Columns)[];
    lifetime: Lifetime & OneLifetime;
  },
): Fact<Columns> {
  return declaration;
}
