import { constants, existsSync, realpathSync, statSync } from 'node:fs';
import { access, copyFile, mkdir, open, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf, UserError } from '../../common/errors.ts';
import { replaceFile } from '../../common/files.ts';
import { quoteText } from '../../schema/ddl.ts';
import { MIGRATIONS, migrationSql } from '../../schema/migrations.ts';
import { refuseOthersTables } from '../ownership.ts';
import { readVersion } from '../state.ts';
import {
  DamagedError,
  NoWarehouseError,
  WarehouseError,
  type Reader,
  type Warehouse,
  type Writer,
} from '../warehouse.ts';
import { openInstance } from './driver.ts';
import { withConnection } from './duckdb-connection.ts';

import { isLockConflict, withLock } from './writer-lock.ts';

const DAMAGE =
  /Could not read (enough|all) bytes|Corrupt database|checksum|Serialization Error|not a valid DuckDB database/i;

const LOADING = {
  // Checking keys is one thread's work, and a second would only spin.
  threads: '1',
  // One checkpoint at the end will do for most loads. Each one compresses the unfinished rows again.
  checkpoint_threshold: '1TB',
  // Trying each of these on every column takes long, and saves little of a file that is mostly indexes.
  disabled_compression_methods: 'alp,alprd,fsst,rle,zstd,roaring',
};

/**
 * DuckDB lets a file have one writer or many readers, never both. So a load writes a copy and then
 * renames it into place: readers never wait, and a load that dies leaves the file untouched.
 */
export class DuckdbWarehouse implements Warehouse {
  readonly label: string;
  readonly file: string;

  constructor(path: string) {
    this.label = path;
    // Through a link, it is the target that must be replaced.
    this.file = existsSync(path) ? realpathSync(path) : resolve(path);
  }

  async read<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    if (!(await this.exists())) throw new NoWarehouseError(this.label);
    const instance = await openInstance(this.file, { access_mode: 'READ_ONLY' }).catch(
      (error: unknown) => {
        throw this.failure('open', error);
      },
    );
    try {
      return await withConnection(instance, work, signal);
    } catch (error) {
      throw this.damageIn(error) ?? error;
    } finally {
      instance.closeSync();
    }
  }

  async write<Result>(work: (db: Writer) => Promise<Result>): Promise<Result> {
    try {
      await mkdir(dirname(this.file), { recursive: true });
      await access(dirname(this.file), constants.W_OK);
      return await withLock(this.file, () => this.writeCopy(work));
    } catch (error) {
      throw error instanceof UserError ? error : this.failure('write', error);
    }
  }

  stamp(): Promise<string> {
    // Not through the thread pool, where it would queue behind running queries.
    const info = statSync(this.file, { throwIfNoEntry: false });
    return info
      ? Promise.resolve(`${info.ino} ${info.mtimeMs} ${info.size}`)
      : Promise.reject(new NoWarehouseError(this.label));
  }

  async close(): Promise<void> {}

  private async writeCopy<Result>(work: (db: Writer) => Promise<Result>): Promise<Result> {
    const copy = `${this.file}.loading`;
    const discardCopy = (): Promise<unknown> =>
      Promise.all(
        [copy, `${copy}.wal`, `${copy}.tmp`].map((path) =>
          rm(path, { force: true, recursive: true }),
        ),
      );
    try {
      await discardCopy();
      const isNew = !(await this.exists());
      if (!isNew) await this.copyTo(copy);
      const instance = await openInstance(':memory:', {
        ...LOADING,
        temp_directory: `${copy}.tmp`,
      });
      let result: Result;
      try {
        result = await withConnection(instance, async (db) => {
          // A copy that is thrown away after a crash needs no write-ahead log.
          await db.query(
            `ATTACH ${quoteText(copy)} AS warehouse (TYPE duckdb, RECOVERY_MODE no_wal_writes); USE warehouse`,
          );
          await this.migrate(db, isNew);
          const outcome = await work(db);
          // Closing would do this too, but would keep quiet about a full disk.
          await db.query('CHECKPOINT');
          return outcome;
        });
      } finally {
        instance.closeSync();
      }
      await replaceFile(copy, this.file);
      return result;
    } finally {
      await discardCopy();
    }
  }

  private async copyTo(copy: string): Promise<void> {
    // Another tool's changes may still lie in the write-ahead log; opening the file folds them in.
    if (existsSync(`${this.file}.wal`)) (await openInstance(this.file)).closeSync();
    await this.read(() => copyFile(this.file, copy, constants.COPYFILE_FICLONE));
  }

  private async migrate(db: Writer, isNew: boolean): Promise<void> {
    if (!isNew) await refuseOthersTables(db, this.label);
    for (const migration of MIGRATIONS.slice(await readVersion(db, this.label))) {
      await db.query(['BEGIN', ...migrationSql(migration, 'duckdb'), 'COMMIT'].join(';\n'));
    }
  }

  /** Refuses a file of another kind, which DuckDB might open as a CSV and we would then replace. */
  private async exists(): Promise<boolean> {
    if (!statSync(this.file, { throwIfNoEntry: false })?.size) return false;
    const magic = Buffer.alloc(4);
    try {
      const handle = await open(this.file);
      await handle.read(magic, 0, magic.length, 8).finally(() => handle.close());
    } catch (error) {
      throw this.failure('open', error);
    }
    if (magic.toString('latin1') === 'DUCK') return true;
    throw new WarehouseError(`${this.label} is not a DuckDB file. Name another with --db.`);
  }

  /** The error to throw in place of one that shows the file to be damaged. */
  damageIn(error: unknown): DamagedError | undefined {
    if (error instanceof UserError || !DAMAGE.test(messageOf(error))) return undefined;
    const reason = /enough bytes/.test(messageOf(error))
      ? 'it ends too soon'
      : 'it does not hold what was written';
    return new DamagedError(this.label, reason, async () => {
      await replaceFile(this.file, `${this.file}.damaged`);
      await rm(`${this.file}.wal`, { force: true });
      return `${this.label}.damaged`;
    });
  }

  private failure(verb: 'open' | 'write', error: unknown): WarehouseError {
    const damage = this.damageIn(error);
    if (damage) return damage;
    if (isLockConflict(error)) {
      return new WarehouseError(
        `Another program has ${this.label} open for writing. Close it there, or open it read-only.`,
      );
    }
    const advice =
      verb === 'write' ? 'The warehouse is as it was.' : 'Check the path given with --db.';
    return new WarehouseError(
      `Cannot ${verb} ${this.label}: ${messageOf(error).split('\n')[0]}. ${advice}`,
      { cause: error },
    );
  }
}
