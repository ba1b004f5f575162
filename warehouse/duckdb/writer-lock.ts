import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../common/errors.ts';
import { quoteText } from '../../schema/ddl.ts';
import { BusyError, WRITER_WAIT_S } from '../warehouse.ts';
import { acquireInstance, ONE_THREAD, type PooledInstance } from './instance-pool.ts';

/**
 * The files that this process has locked. The system's locks only keep separate processes apart.
 */
const heldHere = new Set<string>();

export function isLockConflict(error: unknown): boolean {
  return /Could not set lock|being used by another process|already open/i.test(messageOf(error));
}

async function tryLock(instance: PooledInstance, path: string): Promise<boolean> {
  const attach = (): Promise<unknown> =>
    instance.use((db) => db.query(`ATTACH ${quoteText(path)} AS writer_lock (TYPE duckdb)`));
  try {
    await attach();
  } catch (error) {
    if (isLockConflict(error)) return false;
    // The lock is free but its file is broken, left by a load that was killed while creating it.
    await rm(path);
    await attach();
  }
  return true;
}

/**
 * Runs `work` as the only writer of `file`, and releases `instance`. The lock is an empty database
 * beside the file, which `instance` attaches: Node has no file locks of its own, and the system
 * frees DuckDB's however the process ends.
 */
export async function withLockIn<Result>(
  instance: PooledInstance,
  file: string,
  work: () => Promise<Result>,
  busy = (): Error => new BusyError(file),
): Promise<Result> {
  const deadline = Date.now() + WRITER_WAIT_S * 1000;
  let isOurs = false;
  try {
    for (; Date.now() < deadline; await sleep(100)) {
      if (heldHere.has(file)) continue;
      heldHere.add(file);
      isOurs = true;
      if (await tryLock(instance, `${file}.lock`)) return await work();
      heldHere.delete(file);
      isOurs = false;
    }
    throw busy();
  } finally {
    await instance.release();
    if (isOurs) heldHere.delete(file);
  }
}

/** As `withLockIn`, for work that has no DuckDB instance of its own. */
export async function withLock<Result>(
  file: string,
  work: () => Promise<Result>,
  busy?: () => Error,
): Promise<Result> {
  return withLockIn(await acquireInstance(ONE_THREAD), file, work, busy);
}
