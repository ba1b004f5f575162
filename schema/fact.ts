// A fact is a table that also says where its rows come from, and what they go with. Storing, change
// detection, `remove`, a load's summary and upgrades all follow from that.
import type { Column, Table } from './table.ts';

/** `timed` is what was measured in a session, and `remove` takes it out. `official` results stay. */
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
  /** They are read from files of these roles, and replaced when those hold other rows. */
  loadedFrom?: readonly InputRole[];
  /** With `loadedFrom`: they point at the rows of this fact, and go when those are replaced. */
  tiedTo?: Fact;
  /** They are the details of this fact's rows, and are read, replaced and removed with those. */
  partOf?: Fact;
  /** They are worked out from these facts, and again whenever one of those changes. */
  derivedFrom?: readonly Fact[];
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
  declaration: Fact<Columns> & { key: readonly (keyof Columns)[]; lifetime: OneLifetime },
): Fact<Columns> {
  return declaration;
}
