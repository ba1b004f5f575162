import { constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { access, mkdir, open, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf, UserError } from '../../common/errors.ts';
import { replaceFile, writeWhole } from '../../common/files.ts';
import type { Selected } from '../selected.ts';
import {
  DamagedError,
  NoWarehouseError,
  WarehouseError,
  type Notice,
  type Reader,
  type Warehouse,
  type Writer,
} from '../warehouse.ts';
import { KeptOpenFile } from './kept-open-file.ts';
import { openFile, type OpenFile } from './open-file.ts';
import { selectFromFile } from './select.ts';
import { acquireWriter, writeCopy } from './write-copy.ts';
import { withLockIn } from './writer-lock.ts';

/** Only the wording of an error rests on this. DuckDB's own "already open" is English on any Windows. */
const OPEN_ELSEWHERE = /Could not set lock|being used by another process|already open/i;

const DAMAGE =
  /Could not read (enough|all) bytes|Corrupt database|checksum|Serialization Error|not a valid DuckDB database/i;

/**
 * DuckDB lets a file have one writer or many readers, never both. So a load writes a copy and then
 * renames it into place: readers never wait, and a load that dies leaves the file untouched.
 */
export class DuckdbWarehouse implements Warehouse {
  readonly label: string;
  readonly dialect = 'duckdb';
  readonly file: string;
  /**
   * Set for a single query or load, so that all its reads see one state of the file until it
   * writes.
   */
  staysOpen = false;
  private opened: OpenFile | undefined;
  private readonly keptOpen = new KeptOpenFile();

  constructor(path: string) {
    this.label = path;
    // If the path is a symbolic link, a load must replace the target and not the link.
    this.file = existsSync(path) ? realpathSync(path) : resolve(path);
  }

  async read<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const file = this.opened ?? (await this.open());
    if (this.staysOpen) this.opened = file;
    try {
      return await file.read(work, signal);
    } catch (error) {
      throw this.damageIn(error) ?? error;
    } finally {
      if (!this.staysOpen) await file.close();
    }
  }

  async readOften<Result>(
    work: (db: Reader) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    if (this.staysOpen) return this.read(work, signal);
    const use = (file: OpenFile): Promise<Result> => file.read(work, signal);
    return this.keptOpen
      .use(await this.stamp(), () => this.open(), use)
      .catch((error: unknown) => {
        throw this.damageIn(error) ?? error;
      });
  }

  async select(sql: string, limit: number, signal?: AbortSignal): Promise<Selected> {
    if (!(await this.exists())) throw new NoWarehouseError(this.label);
    return selectFromFile(this.file, sql, limit, signal).catch((error: unknown) => {
      if (error instanceof UserError) throw error;
      // Other messages quote the user's SQL, whose words must not pass for a sign of damage.
      const damage = /^(IO|Serialization) Error/.test(messageOf(error)) && this.damageIn(error);
      throw damage || new UserError(messageOf(error), { cause: error });
    });
  }

  async write<Result>(
    work: (db: Writer) => Promise<Result>,
    isKept: (result: Result) => boolean = () => true,
  ): Promise<Result> {
    await this.close();
    try {
      await mkdir(dirname(this.file), { recursive: true });
      await access(dirname(this.file), constants.W_OK);
      const { file, label } = this;
      const instance = await acquireWriter(file);
      return await withLockIn(instance, file, async () =>
        writeCopy(instance, { file, label, isNew: !(await this.exists()) }, work, isKept),
      );
    } catch (error) {
      throw error instanceof UserError ? error : this.failure('write', error);
    } finally {
      await this.close();
    }
  }

  stamp(): Promise<string> {
    // The call is synchronous, as in the thread pool it would queue behind running queries.
    const info = statSync(this.file, { throwIfNoEntry: false });
    return info
      ? Promise.resolve(`${info.ino} ${info.mtimeMs} ${info.size}`)
      : Promise.reject(new NoWarehouseError(this.label));
  }

  /** The notice has a file of its own, as any write to the warehouse copies the whole warehouse. */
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
    const { opened } = this;
    this.opened = undefined;
    await Promise.all([opened?.close(), this.keptOpen.close()]);
  }

  private async open(): Promise<OpenFile> {
    if (!(await this.exists())) throw new NoWarehouseError(this.label);
    return openFile(this.file).catch((error: unknown) => {
      throw this.failure('open', error);
    });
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

  /** Returns a `DamagedError` if `error` shows that the file is damaged. */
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
    if (OPEN_ELSEWHERE.test(messageOf(error))) {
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
