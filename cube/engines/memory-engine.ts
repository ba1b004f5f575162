import type { DuckDBConnection } from '@duckdb/node-api';
import { within } from '../../common/promises.ts';
import type { Table } from '../../schema/table.ts';
import { loadIssue } from '../../schema/tables/load-log.ts';
import { dimDriver, dimTeam } from '../../schema/tables/shared-dimensions.ts';
import { onConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { fitThreads, lookInto, openMemory } from '../../warehouse/memory-copy.ts';
import { readLastLoad, type LoadRecord } from '../../warehouse/state.ts';
import { NoWarehouseError, type Reader, type Warehouse } from '../../warehouse/warehouse.ts';
import { SESSION_TABLES } from '../coverage/sessions.ts';
import type { Cube } from '../model/model.ts';
import { flatSource } from '../sql/flat.ts';
import {
  applyChange,
  changeOf,
  lacksMember,
  partOf,
  type Change,
  type CubeInMemory,
} from './catch-up.ts';
import { CubeNotHeld, type Engine, type Snapshot } from './engine.ts';
import { Lease } from './lease.ts';

/** A warehouse that takes longer than this to say whether it has changed counts as unreachable. */
const STAMP_WAIT_MS = 1000;
const MOST_IDLE_CONNECTIONS = 8;

/** The small tables that are copied as they are, beside the cubes. */
const COPIED = [loadIssue, dimDriver, dimTeam, ...SESSION_TABLES];

const copySql = (table: Table): string =>
  `CREATE OR REPLACE TABLE memory.main.${table.name} AS FROM ${table.name} WHERE ${partOf(table).whereSql ?? 'TRUE'}`;

/** What the memory holds after one commit. */
interface State {
  number: number;
  stamp: string;
  load: LoadRecord;
  cubes: Map<Cube, CubeInMemory>;
  worked: Snapshot['worked'];
  /** Idle connections, each in a transaction that sees this state whatever is committed later. */
  idle: DuckDBConnection[];
}

/** Answers from a copy in DuckDB's memory, which follows each load and outlives an outage. A cube is copied when it is first asked. */
export async function memoryEngine(warehouse: Warehouse, first: readonly Cube[]): Promise<Engine> {
  const memory = await openMemory(warehouse, true);
  let state!: State;
  let committing: Promise<unknown> = Promise.resolve();
  let queue: Promise<unknown> = Promise.resolve();
  let isInTouch = true;
  let isClosed = false;

  async function commit(
    db: Reader,
    changes: readonly Change[],
    next: State,
    mayPatch: boolean,
  ): Promise<void> {
    await db.query(
      `BEGIN; ${COPIED.map(copySql).join('; ')}; CREATE OR REPLACE TABLE memory.main.state AS SELECT ${next.number} AS number`,
    );
    for (const change of changes)
      next.cubes.set(change.cube, await applyChange(db, change, mayPatch));
    await (committing = db.query('COMMIT').then(() => {
      for (const connection of state?.idle.splice(0) ?? []) connection.closeSync();
      state = next;
    }));
  }

  async function catchUp(added: readonly Cube[]): Promise<void> {
    const stamp = await warehouse.stamp();
    const inMemory = state?.cubes ?? new Map<Cube, CubeInMemory>();
    if (stamp === state?.stamp && added.every((cube) => inMemory.has(cube))) return;
    await lookInto(memory, warehouse, async (db, bring, source) => {
      const load = await readLastLoad(source);
      if (!load) throw new NoWarehouseError(warehouse.label);
      const changes: Change[] = [];
      const cubes = new Map(load.revision === state?.load.revision ? inMemory : []);
      for (const cube of new Set([...inMemory.keys(), ...added]))
        if (!cubes.has(cube))
          changes.push(await changeOf(cube, inMemory.get(cube), db, bring, source));
      for (const table of COPIED) await bring(table, partOf(table));
      const worked = load.revision === state?.load.revision ? state.worked : new Map();
      const next = { number: (state?.number ?? 0) + 1, stamp, load, cubes, worked, idle: [] };
      await commit(db, changes, next, true).catch(async (error: unknown) => {
        if (!lacksMember(error)) throw error;
        await db.query('ROLLBACK');
        await commit(db, changes, next, false);
      });
      await fitThreads(db);
    });
  }

  /** Queues a catch-up, so that only one runs at a time. */
  function inTurn(added: readonly Cube[]): Promise<void> {
    const done = queue.then(() => catchUp(added));
    queue = done.catch(() => {});
    return done;
  }

  async function connect(): Promise<[DuckDBConnection, State]> {
    for (;;) {
      const idle = state.idle.pop();
      if (idle) return [idle, state];
      const connection = await memory.connect();
      const [seen] = await onConnection(connection, (db) =>
        db.query('BEGIN; SELECT number FROM state'),
      );
      await committing.catch(() => {});
      if (seen?.number === state.number) return [connection, state];
      connection.closeSync();
    }
  }

  function snapshotOf(db: Reader, { load, cubes, worked }: State): Snapshot {
    function copyOf(cube: Cube): CubeInMemory {
      const copy = cubes.get(cube);
      if (!copy) throw new CubeNotHeld(inTurn([cube]));
      return copy;
    }
    return {
      db,
      load,
      worked,
      source: (cube) => flatSource(copyOf(cube)),
      members(cube) {
        const { members } = copyOf(cube);
        return Promise.resolve((name) => members.get(name) ?? []);
      },
    };
  }

  await inTurn(first).catch((error: unknown) => {
    memory.closeSync();
    throw error;
  });

  const lease: Lease = new Lease(async () => {
    const startedMs = performance.now();
    try {
      if ((await within(STAMP_WAIT_MS, warehouse.stamp())) !== state.stamp) await inTurn([]);
      isInTouch = true;
    } catch {
      isInTouch = false;
      // Back off in proportion to how long the failure took, so that few queries wait for one.
      lease.extend(10 * (performance.now() - startedMs));
    }
  });

  return {
    get isInTouch() {
      return isInTouch;
    },
    async currentLoad() {
      await lease.renew();
      return state.load;
    },
    async use(work, signal) {
      const [connection, seen] = await connect();
      let isSound = false;
      try {
        const result = await onConnection(connection, (db) => work(snapshotOf(db, seen)), signal);
        isSound = !signal.aborted;
        return result;
      } finally {
        if (isSound && !isClosed && seen === state && state.idle.length < MOST_IDLE_CONNECTIONS)
          state.idle.push(connection);
        else connection.closeSync();
      }
    },
    async close() {
      await lease.settled();
      await queue;
      isClosed = true;
      for (const connection of state.idle.splice(0)) connection.closeSync();
      memory.closeSync();
    },
  };
}
