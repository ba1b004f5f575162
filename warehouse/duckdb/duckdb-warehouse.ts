import { constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { access, copyFile, mkdir, open, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { DuckDBInstance } from '@duckdb/node-api';
import { messageOf, UserError } from '../../common/errors.ts';
import { replaceFile, writeWhole } from '../../common/files.ts';
import { quoteText } from '../../schema/ddl.ts';
import { MIGRATIONS, migrationSql, newDuckdbSql, SCHEMA_VERSION } from '../../schema/migrations.ts';
import { refuseOthersTables } from '../ownership.ts';
import { readVersion } from '../state.ts';
import {
  DamagedError,
  NoWarehouseError,
  WarehouseError,
  type Notice,
  type Reader,
  type Warehouse,
  type Writer,
} from '../warehouse.ts';
import { openInstance } from './driver.ts';
import { withConnection } from './duckdb-connection.ts';
import { KeyGuard } from './key-guard.ts';
import { Lingering } from './lingering.ts';
import { isLockConflict, withLock } from './writer-lock.ts';

const DAMAGE =
  /Could not read (enough|all) bytes|Corrupt database|checksum|Serialization Error|not a valid DuckDB database/i;

const LOADING = {
  // One checkpoint at the end will do for most loads. Each one compresses the unfinished rows again.
  checkpoint_threshold: '1TB',
  // Beyond this, what is written is no longer kept in memory too.
  memory_limit: '192MB',
  // Each thread wants buffers of its own within that limit.
  threads: '2',
};

/** Trying each of these on every column takes long, and saves little. DuckDB ignores this among its options. */
const FEWER_COMPRESSIONS = "SET disabled_compression_methods = 'alp,alprd,fsst,zstd,roaring'";

/** Each of the small tables takes whole blocks, and DuckDB's usual are four times this. */
const ATTACH_NEW = 'BLOCK_SIZE 65536, ';

/**
 * DuckDB lets a file have one writer or many readers, never both. So a load writes a copy and then
 * renames it into place: readers never wait, and a load that dies leaves the file untouched.
 */
export class DuckdbWarehouse implements Warehouse {
  readonly label: string;
  readonly file: string;
  /** Set for one question or load, whose reads then share one state of the file until it writes. */
  staysOpen = false;
  private opened: DuckDBInstance | undefined;
  /** The DuckDB that the next write will use, if it was started early. */
  private starting: Promise<DuckDBInstance | undefined> | undefined;
  private readonly lingering = new Lingering();

  constructor(path: string) {
    this.label = path;
    // Through a link, it is the target that must be replaced.
    this.file = existsSync(path) ? realpathSync(path) : resolve(path);
  }

  async read<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const instance = this.opened ?? (await this.open());
    if (this.staysOpen) this.opened = instance;
    try {
      return await withConnection(instance, work, signal);
    } catch (error) {
      throw this.damageIn(error) ?? error;
    } finally {
      if (!this.staysOpen) instance.closeSync();
    }
  }

  async readOften<Result>(
    work: (db: Reader) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    if (this.staysOpen) return this.read(work, signal);
    const use = (instance: DuckDBInstance): Promise<Result> =>
      withConnection(instance, work, signal);
    return this.lingering
      .use(await this.stamp(), () => this.open(), use)
      .catch((error: unknown) => {
        throw this.damageIn(error) ?? error;
      });
  }

  expectWrite(): void {
    // If it fails, the write tries again and says why.
    this.starting ??= this.startLoader().catch(() => undefined);
  }

  async write<Result>(work: (db: Writer) => Promise<Result>): Promise<Result> {
    await this.closeReaders();
    try {
      await mkdir(dirname(this.file), { recursive: true });
      await access(dirname(this.file), constants.W_OK);
      return await withLock(this.file, () => this.writeCopy(work));
    } catch (error) {
      throw error instanceof UserError ? error : this.failure('write', error);
    } finally {
      await this.close();
    }
  }

  stamp(): Promise<string> {
    // Not through the thread pool, where it would queue behind running queries.
    const info = statSync(this.file, { throwIfNoEntry: false });
    return info
      ? Promise.resolve(`${info.ino} ${info.mtimeMs} ${info.size}`)
      : Promise.reject(new NoWarehouseError(this.label));
  }

  /** Beside the file, as writing to that means copying it. */
  postNotice(text: string): Promise<void> {
    return writeWhole(`${this.file}.live`, text);
  }

  readNotice(): Promise<Notice | null> {
    const path = `${this.file}.live`;
    const info = statSync(path, { throwIfNoEntry: false });
    return Promise.resolve(
      info ? { text: readFileSync(path, 'utf8'), ageMs: Date.now() - info.mtimeMs } : null,
    );
  }

  async close(): Promise<void> {
    await this.closeReaders();
    (await this.takeStarted())?.closeSync();
  }

  private takeStarted(): Promise<DuckDBInstance | undefined> | undefined {
    const { starting } = this;
    this.starting = undefined;
    return starting;
  }

  private startLoader(): Promise<DuckDBInstance> {
    return openInstance(':memory:', { ...LOADING, temp_directory: `${this.file}.loading.tmp` });
  }

  private closeReaders(): Promise<void> {
    this.opened?.closeSync();
    this.opened = undefined;
    return this.lingering.close();
  }

  private async open(): Promise<DuckDBInstance> {
    if (!(await this.exists())) throw new NoWarehouseError(this.label);
    return openInstance(this.file, { access_mode: 'READ_ONLY' }).catch((error: unknown) => {
      throw this.failure('open', error);
    });
  }

  private async writeCopy<Result>(work: (db: Writer) => Promise<Result>): Promise<Result> {
    const [copy, packed] = [`${this.file}.loading`, `${this.file}.loading.packed`];
    let finished = copy;
    const discardCopy = (): Promise<unknown> =>
      Promise.all(
        [copy, `${copy}.wal`, `${copy}.tmp`, packed, `${packed}.wal`].map((path) =>
          rm(path, { force: true, recursive: true }),
        ),
      );
    try {
      await discardCopy();
      const isNew = !(await this.exists());
      const instance = (await this.takeStarted()) ?? (await this.startLoader());
      let result: Result;
      try {
        result = await withConnection(instance, async (db) => {
          db.savesAsItGoes = true;
          if (!isNew) await this.copyTo(copy, db);
          // A copy that is thrown away after a crash needs no write-ahead log.
          await db.query(
            `ATTACH ${quoteText(copy)} AS warehouse (TYPE duckdb, ${isNew ? ATTACH_NEW : ''}RECOVERY_MODE no_wal_writes); USE warehouse; ${FEWER_COMPRESSIONS}`,
          );
          const isUpgraded = await this.migrate(db, isNew);
          const guard = new KeyGuard(db);
          const outcome = await work(guard);
          await guard.verify();
          // Closing would do this too, but would keep quiet about a full disk.
          await db.query('CHECKPOINT');
          // A file never gives back the room that an upgrade has freed.
          if (isUpgraded) {
            finished = packed;
            await db.query(
              `ATTACH ${quoteText(packed)} AS packed (TYPE duckdb, ${ATTACH_NEW}RECOVERY_MODE no_wal_writes)`,
            );
            await db.query('COPY FROM DATABASE warehouse TO packed');
            await db.query('CHECKPOINT packed');
          }
          return outcome;
        });
      } finally {
        instance.closeSync();
      }
      await replaceFile(finished, this.file);
      return result;
    } finally {
      await discardCopy();
    }
  }

  private async copyTo(copy: string, db: Reader): Promise<void> {
    // Another tool's changes may still lie in the write-ahead log; opening the file folds them in.
    if (existsSync(`${this.file}.wal`)) (await openInstance(this.file)).closeSync();
    // While it is attached, no other tool can write to it.
    await db.query(`ATTACH ${quoteText(this.file)} AS original (TYPE duckdb, READ_ONLY)`);
    await copyFile(this.file, copy, constants.COPYFILE_FICLONE);
    await db.query('DETACH original');
  }

  /** Resolves to whether there was an older schema. */
  private async migrate(db: Writer, isNew: boolean): Promise<boolean> {
    const isCurrent =
      !isNew && (await readVersion(db, this.label).catch(() => 0)) === SCHEMA_VERSION;
    if (isCurrent) return false;
    if (!isNew) await refuseOthersTables(db, this.label);
    const version = isNew ? 0 : await readVersion(db, this.label);
    if (version === 0) await db.query(newDuckdbSql().join(';\n'));
    const due = version === 0 ? [] : MIGRATIONS.slice(version);
    for (const migration of due) await db.query(migrationSql(migration, 'duckdb').join(';\n'));
    return due.length > 0;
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
