// A load writes to a copy of the DuckDB file, and the copy then replaces the original.
import { constants, existsSync, statSync } from 'node:fs';
import { copyFile, rm } from 'node:fs/promises';
import { keepAccess, replaceFile } from '../../common/files.ts';
import { duckdbCommentsSql, quoteText } from '../../schema/ddl.ts';
import { MIGRATIONS, migrationSql, newDuckdbSql, SCHEMA_VERSION } from '../../schema/migrations.ts';
import { TABLES } from '../../schema/star.ts';
import { refuseOthersTables } from '../ownership.ts';
import { readVersion } from '../state.ts';
import type { Reader, Writer } from '../warehouse.ts';
import { openInstance } from './driver.ts';
import { acquireInstance, type InstanceSettings, type PooledInstance } from './instance-pool.ts';
import { KeyGuard } from './key-guard.ts';

export interface Target {
  file: string;
  label: string;
  isNew: boolean;
}

const LOADER: InstanceSettings = {
  options: {
    // One checkpoint at the end will do for most loads. Each one compresses the unfinished rows again.
    checkpoint_threshold: '1TB',
    // Beyond this limit, DuckDB evicts the blocks that it has already written.
    memory_limit: '144MB',
    // Until a load proves large, a second thread costs more to wake than it saves.
    threads: '1',
  },
  resetSql: "SET threads = 1; SET checkpoint_threshold = '1TB'",
};

/**
 * Trying these methods on every column is slow and saves little. DuckDB ignores the setting as a
 * start-up option, so it is set in SQL.
 */
const FEWER_COMPRESSIONS = "SET disabled_compression_methods = 'alp,alprd,fsst,zstd,roaring'";

/** Every small table takes whole blocks, so a new file uses a quarter of DuckDB's default size. */
const ATTACH_NEW = 'BLOCK_SIZE 65536, ';

/** Takes an instance that is set up for writing a copy of `file`. */
export function acquireWriter(file: string): Promise<PooledInstance> {
  return acquireInstance(LOADER, `${file}.loading.tmp`);
}

/** A copy that is thrown away after a crash needs no write-ahead log. */
function attachSql(path: string, name: string, isNew: boolean): string {
  return `ATTACH ${quoteText(path)} AS ${name} (TYPE duckdb, ${isNew ? ATTACH_NEW : ''}RECOVERY_MODE no_wal_writes)`;
}

async function copyTo(file: string, copy: string, db: Reader): Promise<void> {
  // Another tool's changes may still lie in the write-ahead log; opening the file folds them in.
  if (existsSync(`${file}.wal`)) (await openInstance(file)).closeSync();
  // Attaching the original stops other tools from writing to it while it is copied.
  await db.query(`ATTACH ${quoteText(file)} AS original (TYPE duckdb, READ_ONLY)`);
  await copyFile(file, copy, constants.COPYFILE_FICLONE);
  await db.query('DETACH original');
}

/** Creates or upgrades the schema. Resolves to whether it upgraded an older one. */
async function migrate(db: Writer, { label, isNew }: Target): Promise<boolean> {
  const isCurrent = !isNew && (await readVersion(db, label).catch(() => 0)) === SCHEMA_VERSION;
  if (isCurrent) return false;
  if (!isNew) await refuseOthersTables(db, label);
  const version = isNew ? 0 : await readVersion(db, label);
  if (version === 0) await db.query(newDuckdbSql().join(';\n'));
  const due = version === 0 ? [] : MIGRATIONS.slice(version);
  for (const migration of due) await db.query(migrationSql(migration, 'duckdb').join(';\n'));
  // The optimizer has nothing to improve in a comment, and would add to the time of each.
  const comments = TABLES.flatMap(duckdbCommentsSql).join(';\n');
  await db.query(`PRAGMA disable_optimizer; ${comments}; PRAGMA enable_optimizer`);
  return due.length > 0;
}

const inodeOf = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

/** The caller holds the writer's lock. */
export async function writeCopy<Result>(
  instance: PooledInstance,
  target: Target,
  work: (db: Writer) => Promise<Result>,
  isKept: (result: Result) => boolean,
): Promise<Result> {
  const { file, isNew } = target;
  const copy = `${file}.loading`;
  const packed = `${file}.loading.packed`;
  const discardCopy = (): Promise<unknown> =>
    Promise.all(
      [copy, `${copy}.wal`, `${copy}.tmp`, packed, `${packed}.wal`].map((path) =>
        rm(path, { force: true, recursive: true }),
      ),
    );
  // A damaged warehouse has been set aside by now, and its successor is as private as it was.
  const original = existsSync(file) ? file : `${file}.damaged`;
  await discardCopy();
  return instance.use(async (db) => {
    let ours: bigint | undefined;
    // Should someone delete the lock, a second load would put its own copy in the place of this one.
    const isUsurped = (): boolean => ours !== undefined && (inodeOf(copy) ?? ours) !== ours;
    const detach = (): Promise<unknown> =>
      db.query('USE memory; DETACH DATABASE IF EXISTS warehouse; DETACH DATABASE IF EXISTS packed');
    try {
      db.savesAsItGoes = true;
      if (!isNew) await copyTo(file, copy, db);
      await db.query(
        `${attachSql(copy, 'warehouse', isNew)}; USE warehouse; ${FEWER_COMPRESSIONS}`,
      );
      ours = inodeOf(copy);
      await keepAccess(copy, original);
      const isUpgraded = await migrate(db, target);
      const guard = new KeyGuard(db);
      const result = await work(guard);
      if (!isKept(result)) return await detach().then(() => result);
      await guard.verify();
      // Detaching would checkpoint too, but might not report a full disk.
      await db.query('CHECKPOINT');
      // A DuckDB file never shrinks, so after an upgrade the data is copied into a fresh file.
      if (isUpgraded) {
        await db.query(attachSql(packed, 'packed', true));
        await keepAccess(packed, original);
        await db.query('COPY FROM DATABASE warehouse TO packed');
        await db.query('CHECKPOINT packed');
      }
      if (inodeOf(copy) !== ours) throw new Error(`${copy} was removed while it was being written`);
      await detach();
      await replaceFile(isUpgraded ? packed : copy, file);
      return result;
    } catch (error) {
      await detach().catch(() => {});
      throw error;
    } finally {
      // The load may be stored by now, so what is left over is no failure. The next load clears it.
      if (!isUsurped()) await discardCopy().catch(() => {});
    }
  });
}
