import { constants, existsSync } from 'node:fs';
import { access, chmod, chown, copyFile, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf } from '../../common/errors.ts';
import { withScratchFile } from '../../common/files.ts';
import { quoteText } from '../../schema/ddl.ts';
import { BusyError, WarehouseError, WRITER_WAIT_S } from '../warehouse.ts';
import { acquireInstance, ONE_THREAD, type PooledInstance } from './instance-pool.ts';

/**
 * The files that this process has locked. The system's locks only keep separate processes apart.
 */
const heldHere = new Set<string>();

const attachSql = (path: string): string =>
  `ATTACH ${quoteText(path)} AS writer_lock (TYPE duckdb)`;

const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

/**
 * Mends a lock whose file is broken, as a load that was killed while creating it leaves it. A copy
 * tells that from a lock that is held, in any language. The file is rewritten and never removed: the
 * system's lock stays with it, whereas a new file would let a second writer in.
 */
async function mend(instance: PooledInstance, path: string): Promise<void> {
  await withScratchFile(async (copy) => {
    const opens = (): Promise<boolean> =>
      succeeds(instance.use((db) => db.query(`${attachSql(copy)}; DETACH writer_lock`)));
    if (!(await succeeds(copyFile(path, copy))) || (await opens())) return;
    await rm(copy);
    if (await opens()) await succeeds(writeFile(path, await readFile(copy)));
  });
}

async function refuseIfForbidden(path: string): Promise<void> {
  await access(path, constants.R_OK | constants.W_OK).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return;
    throw new WarehouseError(
      `Cannot open ${path}, which keeps two loads apart: ${messageOf(error)}. Let this user write to it. Nothing was stored.`,
    );
  });
}

/** Whoever may replace the files of a folder must be able to wait for their turn. */
async function shareLikeFolder(path: string): Promise<void> {
  const { mode, uid, gid } = await stat(dirname(path));
  await succeeds(chmod(path, (mode & 0o666) | 0o600));
  await succeeds(chown(path, uid, gid).catch(() => chown(path, -1, gid)));
}

async function tryLock(
  instance: PooledInstance,
  path: string,
  isFirstTry: boolean,
): Promise<boolean> {
  const isNew = !existsSync(path);
  try {
    await instance.use((db) => db.query(attachSql(path)));
  } catch (error) {
    // No other load can hold a file that could not even be made.
    if (!existsSync(path)) throw error;
    await refuseIfForbidden(path);
    if (isFirstTry) await mend(instance, path);
    return false;
  }
  if (isNew) await shareLikeFolder(path);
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
  let tries = 0;
  try {
    for (; Date.now() < deadline; await sleep(100)) {
      if (heldHere.has(file)) continue;
      heldHere.add(file);
      isOurs = true;
      if (await tryLock(instance, `${file}.lock`, tries++ === 0)) return await work();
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
