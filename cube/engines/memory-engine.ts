import { unique } from '../../common/collections.ts';
import { within } from '../../common/promises.ts';
import { loadIssue, loadLog } from '../../schema/tables/load-log.ts';
import { copyIntoMemory, type MemoryCopy } from '../../warehouse/memory-copy.ts';
import { readLastLoad, type LoadRecord } from '../../warehouse/state.ts';
import { NoWarehouseError, type Warehouse } from '../../warehouse/warehouse.ts';
import type { Cube } from '../model/model.ts';
import type { MembersOf } from '../query/filters.ts';
import { flatSource, flattenSql } from '../sql/source.ts';
import { readMembers, type Engine, type Snapshot } from './engine.ts';
import { Lease } from './lease.ts';

/** A warehouse that is slower than this to say whether it has changed counts as away. */
const STAMP_WAIT_MS = 1000;

interface Copy {
  memory: MemoryCopy;
  stamp: string;
  load: LoadRecord;
  members: Map<Cube, MembersOf>;
  /** The questions that are running on it, and the engine itself while it is the newest. */
  holders: number;
}

async function makeCopy(
  warehouse: Warehouse,
  cubes: readonly Cube[],
  stamp: string,
): Promise<Copy> {
  const tables = unique(
    cubes.flatMap((cube) => [
      cube.fact,
      ...Object.values(cube.dimensions).map(({ table }) => table),
    ]),
  );
  const members = new Map<Cube, MembersOf>();
  let load: LoadRecord | undefined;
  const memory = await copyIntoMemory(warehouse, [...tables, loadLog, loadIssue], async (db) => {
    load = await readLastLoad(db);
    if (!load) throw new NoWarehouseError(warehouse.label);
    await db.query('CREATE TABLE memory.main.load_issue AS SELECT * FROM load_issue');
    for (const cube of cubes) {
      await db.query(flattenSql(cube).join(';\n'));
      members.set(cube, await readMembers(db, cube));
    }
  });
  return { memory, stamp, load: load as LoadRecord, members, holders: 1 };
}

function release(copy: Copy): void {
  if (--copy.holders === 0) copy.memory.close();
}

/** Answers from a copy in DuckDB's memory, which follows each load and outlives an outage. */
export async function memoryEngine(warehouse: Warehouse, cubes: readonly Cube[]): Promise<Engine> {
  let copy = await makeCopy(warehouse, cubes, await warehouse.stamp());
  let isInTouch = true;

  const lease: Lease = new Lease(async () => {
    const startedMs = performance.now();
    try {
      const stamp = await within(STAMP_WAIT_MS, warehouse.stamp());
      if (stamp !== copy.stamp) {
        const [old, fresh] = [copy, await makeCopy(warehouse, cubes, stamp)];
        copy = fresh;
        release(old);
      }
      isInTouch = true;
    } catch {
      isInTouch = false;
      // The longer a failure takes, the more seldom a question has to wait for one.
      lease.extend(10 * (performance.now() - startedMs));
    }
  });

  return {
    get isInTouch() {
      return isInTouch;
    },
    async currentLoad() {
      await lease.renew();
      return copy.load;
    },
    async use(work, signal) {
      const held = copy;
      held.holders++;
      const members: Snapshot['members'] = (cube) =>
        Promise.resolve(held.members.get(cube) ?? (() => []));
      try {
        return await held.memory.read(
          (db) => work({ db, load: held.load, source: flatSource, members }),
          signal,
        );
      } finally {
        release(held);
      }
    },
    async close() {
      await lease.settled();
      release(copy);
    },
  };
}
