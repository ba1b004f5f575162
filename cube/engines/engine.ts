import type { LoadRecord } from '../../warehouse/state.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Cube } from '../model/model.ts';
import type { MembersOf } from '../query/filters.ts';
import type { FactSql } from '../sql/fact-sql.ts';

export type EngineName = 'memory' | 'database';

/** One state of the warehouse, ready for questions. */
export interface Snapshot {
  /** It has the cubes' sources, `load_issue`, and the tables that describe sessions, drivers and teams. */
  db: Reader;
  load: LoadRecord;
  source(cube: Cube): FactSql;
  /** Looks up the members of text dimensions. Only those in `names` are sure to be covered. */
  members(cube: Cube, names: readonly string[]): Promise<MembersOf>;
  /** What has been worked out from this state, by name. It is dropped with the next load. */
  worked: Map<string, unknown>;
}

export interface Engine {
  /** The load that a question asked now would be answered from. */
  currentLoad(): Promise<LoadRecord>;
  /** Whether the warehouse answered when it was last tried. */
  readonly isInTouch: boolean;
  use<Result>(work: (snapshot: Snapshot) => Promise<Result>, signal: AbortSignal): Promise<Result>;
  close(): Promise<void>;
}

/** Thrown when a query needs a cube that is not in memory yet. Retry it once `ready` resolves. */
export class CubeNotHeld extends Error {
  readonly ready: Promise<void>;

  constructor(ready: Promise<void>) {
    super('The cube is not in memory yet.');
    this.ready = ready;
    // A query that has timed out meanwhile never awaits `ready`, whose rejection would be
    // unhandled.
    ready.catch(() => {});
  }
}
