import { setTimeout as sleep } from 'node:timers/promises';
import { rm } from 'node:fs/promises';
import type { DuckDBInstance } from '@duckdb/node-api';
import { messageOf } from '../../common/errors.ts';
import { BusyError, WRITER_WAIT_S } from '../warehouse.ts';
import { openInstance } from './driver.ts';

/** The system's file locks keep processes apart, but not two loads within one. */
const heldHere = new Set<string>();

export function isLockConflict(error: unknown): boolean {
  return /Could not set lock|being used by another process|already open/i.test(messageOf(error));
}

async function tryLock(path: string): Promise<DuckDBInstance | null> {
  try {
    return await openInstance(path, { threads: '1' });
  } catch (error) {
    if (isLockConflict(error)) return null;
    // DuckDB got the lock, but found what a load left that was killed while it made this file.
    await rm(path);
    return openInstance(path, { threads: '1' });
  }
}

/**
 * Runs `work` as the only writer of `file`. The lock is an empty DuckDB database beside it: Node
 * has no file locks of its own, and the system frees DuckDB's however the process ends.
 */
export async function withLock<Result>(
  file: string,
  work: () => Promise<Result>,
  busy = (): Error => new BusyError(file),
): Promise<Result> {
  const deadline = Date.now() + WRITER_WAIT_S * 1000;
  for (; Date.now() < deadline; await sleep(100)) {
    if (heldHere.has(file)) continue;
    heldHere.add(file);
    let lock: DuckDBInstance | null = null;
    try {
      lock = await tryLock(`${file}.lock`);
      if (lock) return await work();
    } finally {
      lock?.closeSync();
      heldHere.delete(file);
    }
  }
  throw busy();
}
