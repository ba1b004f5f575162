// A pool of DuckDB instances. Starting and closing one is almost half the cost of a small load, and
// live timing loads every lap. So files are attached to an instance in memory, which is then reused.
import type { DuckDBInstance } from '@duckdb/node-api';
import { quoteName, quoteText } from '../../schema/ddl.ts';
import type { Reader } from '../warehouse.ts';
import { openInstance } from './driver.ts';
import { withConnection, type DuckdbConnection } from './duckdb-connection.ts';

const KEPT_MS = 5000;

/** An instance is closed after this many uses, so that memory does not grow over a long run. */
const MOST_USES = 30;

export interface InstanceSettings {
  options: Record<string, string>;
  /** Puts back the settings that a user of the instance may have changed. */
  resetSql?: string;
}

export const ONE_THREAD: InstanceSettings = { options: { threads: '1' } };

interface IdleInstance {
  instance: DuckDBInstance;
  uses: number;
}

const idleInstances = new Map<InstanceSettings, IdleInstance>();

function keep(settings: InstanceSettings, idle: IdleInstance): void {
  const { instance, uses } = idle;
  if (idleInstances.has(settings) || uses >= MOST_USES) return instance.closeSync();
  idleInstances.set(settings, idle);
  setTimeout(() => {
    if (idleInstances.get(settings) !== idle) return;
    idleInstances.delete(settings);
    instance.closeSync();
  }, KEPT_MS).unref();
}

/**
 * Detaches in reverse order, so that the writer's lock is held until the files it guards are
 * closed.
 */
async function detachAll(db: Reader): Promise<void> {
  const attached = await db.query<{ name: string }>(
    'SELECT database_name AS name FROM duckdb_databases() WHERE path IS NOT NULL ORDER BY database_oid DESC',
  );
  for (const { name } of attached) await db.query(`DETACH ${quoteName(name, 'duckdb')}`);
}

/** A DuckDB in memory, which nobody else uses until it is released. */
export interface PooledInstance {
  use<Result>(
    work: (db: DuckdbConnection) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result>;
  /** Detaches every file, and returns the instance to the pool. */
  release(): Promise<void>;
}

/**
 * Takes an instance with no file attached. Data that does not fit in memory spills to `tempFolder`.
 */
export async function acquireInstance(
  settings: InstanceSettings,
  tempFolder = '',
): Promise<PooledInstance> {
  const idle = idleInstances.get(settings);
  idleInstances.delete(settings);
  const instance = idle?.instance ?? (await openInstance(':memory:', settings.options));
  await withConnection(instance, (db) => db.query(`SET temp_directory = ${quoteText(tempFolder)}`));
  return {
    use: (work, signal) => withConnection(instance, work, signal),
    release: () =>
      withConnection(instance, async (db) => {
        await detachAll(db);
        await db.query(`SET temp_directory = ''; ${settings.resetSql ?? ''}`);
      }).then(
        () => keep(settings, { instance, uses: (idle?.uses ?? 0) + 1 }),
        // The reset fails once the instance has spilled to disk or met a full disk. Closing it
        // still frees its files.
        () => instance.closeSync(),
      ),
  };
}
