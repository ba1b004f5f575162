import type { LoadRecord } from '../../warehouse/state.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Cube } from '../model/model.ts';
import type { MembersOf } from '../query/filters.ts';
import { membersSql, textDimensions, type Source } from '../sql/source.ts';

export type EngineName = 'memory' | 'database';

/** One state of the warehouse, ready for questions. */
export interface Snapshot {
  db: Reader;
  load: LoadRecord;
  source(cube: Cube): Source;
  members(cube: Cube): Promise<MembersOf>;
}

export interface Engine {
  /** The load that a question asked now would be answered from. */
  currentLoad(): Promise<LoadRecord>;
  /** Whether the warehouse answered when it was last tried. */
  readonly isInTouch: boolean;
  use<Result>(work: (snapshot: Snapshot) => Promise<Result>, signal: AbortSignal): Promise<Result>;
  close(): Promise<void>;
}

/** The members of each text dimension of a cube. */
export async function readMembers(db: Reader, cube: Cube): Promise<MembersOf> {
  const members = new Map<string, string[]>();
  for (const name of textDimensions(cube)) {
    members.set(
      name,
      (await db.query<{ name: string }>(membersSql(cube, name, db.dialect))).map((row) => row.name),
    );
  }
  return (name) => members.get(name) ?? [];
}
