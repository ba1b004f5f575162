import { createHash } from 'node:crypto';
import { createConnection, createPool, type Connection, type Pool } from 'mysql2/promise';
import { codeOf, messageOf, UserError } from '../../common/errors.ts';
import { MYSQL_CHARSET, quoteName } from '../../schema/ddl.ts';
import { SCHEMA_VERSION } from '../../schema/migrations.ts';
import { refuseOthersTables } from '../ownership.ts';
import type { Selected } from '../selected.ts';
import { readVersion } from '../state.ts';
import {
  BusyError,
  NoWarehouseError,
  WarehouseError,
  WRITER_WAIT_S,
  type Notice,
  type Reader,
  type Warehouse,
  type Writer,
} from '../warehouse.ts';
import { connectionAdvice, parseAddress, type MysqlAddress } from './address.ts';
import { MysqlConnection } from './mysql-connection.ts';
import { refuseAllButSelect, selectOn } from './select.ts';
import { refreshStatistics } from './statistics.ts';

/**
 * These are set explicitly, as servers differ in their defaults and escaping depends on `sql_mode`.
 */
const SESSION_SETTINGS = [
  "SET SESSION sql_mode = 'STRICT_ALL_TABLES,ONLY_FULL_GROUP_BY,NO_ENGINE_SUBSTITUTION'",
  'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ',
];

/** The server's clock is used, as a writer and a reader may be on different machines. */
const NOW_S = 'UNIX_TIMESTAMP(NOW(3))';

/** Errors of the server or the network, as opposed to a mistake in our code. */
function isDriverError(error: unknown): boolean {
  return codeOf(error) !== undefined || /closed state|Pool is closed/.test(messageOf(error));
}

export class MysqlWarehouse implements Warehouse {
  readonly label: string;
  readonly dialect = 'mysql';
  private readonly address: MysqlAddress;
  private readonly readers: Pool;

  constructor(url: string) {
    this.address = parseAddress(url);
    this.label = this.address.label;
    const { options, database } = this.address;
    this.readers = createPool({ ...options, database, connectionLimit: 8 });
    this.readers.pool.on('connection', (connection) => {
      for (const sql of SESSION_SETTINGS) connection.query(sql, () => {});
    });
  }

  async read<Result>(work: (db: Reader) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const connection = await this.readers.getConnection().catch((error: unknown) => {
      throw codeOf(error) === 'ER_BAD_DB_ERROR'
        ? new NoWarehouseError(this.label)
        : this.unreachable(error);
    });
    // A query is stopped with KILL, as each kind of server names its time limit differently.
    const kill = (): void => void this.kill(connection.threadId);
    signal?.addEventListener('abort', kill);
    try {
      signal?.throwIfAborted();
      await connection.query('START TRANSACTION WITH CONSISTENT SNAPSHOT');
      const result = await work(new MysqlConnection(connection));
      await connection.query('COMMIT');
      return result;
    } catch (error) {
      connection.destroy();
      if (!isDriverError(error)) throw error;
      throw new WarehouseError(`Cannot read ${this.label}: ${messageOf(error)}`, { cause: error });
    } finally {
      signal?.removeEventListener('abort', kill);
      if (signal?.aborted) connection.destroy();
      else connection.release();
    }
  }

  async select(sql: string, limit: number, signal?: AbortSignal): Promise<Selected> {
    refuseAllButSelect(sql);
    const connection = await this.connect();
    const kill = (): void => void this.kill(connection.threadId);
    signal?.addEventListener('abort', kill);
    try {
      signal?.throwIfAborted();
      for (const setting of SESSION_SETTINGS) await connection.query(setting);
      await connection.query(`USE ${quoteName(this.address.database, 'mysql')}`);
      return await selectOn(connection, sql, limit);
    } catch (error) {
      throw error instanceof UserError ? error : new UserError(messageOf(error), { cause: error });
    } finally {
      signal?.removeEventListener('abort', kill);
      await connection.end().catch(() => connection.destroy());
    }
  }

  async write<Result>(
    work: (db: Writer) => Promise<Result>,
    isKept: (result: Result) => boolean = () => true,
  ): Promise<Result> {
    const connection = await this.connect();
    const db = new MysqlConnection(connection);
    try {
      await this.prepare(db);
      await db.query('START TRANSACTION');
      const result = await work(db);
      if (!isKept(result)) return result;
      await db.query('COMMIT');
      // The load is already committed, so a failure here must not fail it.
      await refreshStatistics(db).catch(() => {});
      return result;
    } catch (error) {
      if (error instanceof UserError || !isDriverError(error)) throw error;
      throw new WarehouseError(
        `Cannot write ${this.label}: ${messageOf(error).split(' - ').at(-1)}. No part of a load is ever kept; run it again when this is mended.`,
        { cause: error },
      );
    } finally {
      // The server rolls back what is not committed, and frees the lock.
      await connection.end().catch(() => connection.destroy());
    }
  }

  async stamp(): Promise<string> {
    const [rows] = await this.readers
      .query('SELECT revision FROM load_log ORDER BY load_id DESC LIMIT 1')
      .catch((error: unknown) => {
        throw this.unreachable(error);
      });
    return JSON.stringify(rows);
  }

  async postNotice(text: string): Promise<void> {
    await this.read((db) => db.query(`REPLACE INTO live_notice VALUES (1, ${NOW_S}, ?)`, [text]));
  }

  async readNotice(): Promise<Notice | null> {
    const [row] = await this.read((db) =>
      db.query<{ content: string; age_s: number }>(
        `SELECT content, ${NOW_S} - written_s AS age_s FROM live_notice`,
      ),
    );
    return row ? { text: row.content, ageMs: row.age_s * 1000 } : null;
  }

  async close(): Promise<void> {
    await this.readers.end().catch(() => {});
  }

  /** Takes the writer's lock, then creates the database and its tables as far as they are missing. */
  private async prepare(db: Writer): Promise<void> {
    for (const sql of SESSION_SETTINGS) await db.query(sql);
    // A lock's name has at most 64 characters, and holds for the whole server.
    const name = `f1dw:${createHash('sha1').update(this.address.database).digest('hex')}`;
    const [lock] = await db.query(`SELECT GET_LOCK('${name}', ${WRITER_WAIT_S}) AS taken`);
    if (lock?.taken !== 1) throw new BusyError(this.label);

    const database = quoteName(this.address.database, 'mysql');
    await db.query(`USE ${database}`).catch(async (error: unknown) => {
      if (codeOf(error) !== 'ER_BAD_DB_ERROR') throw error;
      await db.query(`CREATE DATABASE ${database} ${MYSQL_CHARSET}`);
      await db.query(`USE ${database}`);
    });
    await refuseOthersTables(db, this.label);
    const version = await readVersion(db, this.label);
    if (version < SCHEMA_VERSION) {
      const { migrate } = await import('./migrate.ts');
      await migrate(this.address, version);
    }
  }

  private async connect(): Promise<Connection> {
    const connection = await createConnection(this.address.options).catch((error: unknown) => {
      throw this.unreachable(error);
    });
    // The error event is ignored: a lost connection fails the next statement, which reports it.
    return connection.on('error', () => {});
  }

  private async kill(threadId: number): Promise<void> {
    try {
      const connection = await this.connect();
      await connection.query(`KILL ${threadId}`).finally(() => connection.end());
    } catch {
      // The query has ended by itself, or the server is gone and the query with it.
    }
  }

  private unreachable(error: unknown): WarehouseError {
    return new WarehouseError(`Cannot connect to ${this.label}: ${connectionAdvice(error)}`);
  }
}
