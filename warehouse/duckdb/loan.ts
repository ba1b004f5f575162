// A DuckDB takes 20 ms to start, and on closing it hands all of the process's free memory back to
// the system, to be fetched again page by page. Those two were almost half the cost of a small
// load. So files are attached to a DuckDB in memory, which then waits a little for its next use.
import type { DuckDBInstance } from '@duckdb/node-api';
import { quoteName, quoteText } from '../../schema/ddl.ts';
import type { Reader } from '../warehouse.ts';
import { openInstance } from './driver.ts';
import { withConnection, type DuckdbConnection } from './duckdb-connection.ts';

const KEPT_MS = 5000;

/** Closing it now and then keeps the memory of a long run flat. */
const MOST_LOANS = 30;

export interface Kind {
  options: Record<string, string>;
  /** Puts back the settings that a borrower may have changed. */
  resetSql?: string;
}

export const ONE_THREAD: Kind = { options: { threads: '1' } };

interface Spare {
  instance: DuckDBInstance;
  loans: number;
}

const spares = new Map<Kind, Spare>();

function keep(kind: Kind, spare: Spare): void {
  const { instance, loans } = spare;
  if (spares.has(kind) || loans >= MOST_LOANS) return instance.closeSync();
  spares.set(kind, spare);
  setTimeout(() => {
    if (spares.get(kind) !== spare) return;
    spares.delete(kind);
    instance.closeSync();
  }, KEPT_MS).unref();
}

/** The last that was attached goes first, so that a lock outlasts what it guards. */
async function detachAll(db: Reader): Promise<void> {
  const attached = await db.query<{ name: string }>(
    'SELECT database_name AS name FROM duckdb_databases() WHERE path IS NOT NULL ORDER BY database_oid DESC',
  );
  for (const { name } of attached) await db.query(`DETACH ${quoteName(name, 'duckdb')}`);
}

/** A DuckDB in memory, which is the borrower's alone until it is given back. */
export interface Loan {
  use<Result>(
    work: (db: DuckdbConnection) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result>;
  /** Frees every file that it has attached. */
  giveBack(): Promise<void>;
}

/** Touches no file. What does not fit in memory will go to `tempFolder`. */
export async function borrow(kind: Kind, tempFolder = ''): Promise<Loan> {
  const spare = spares.get(kind);
  spares.delete(kind);
  const instance = spare?.instance ?? (await openInstance(':memory:', kind.options));
  await withConnection(instance, (db) => db.query(`SET temp_directory = ${quoteText(tempFolder)}`));
  return {
    use: (work, signal) => withConnection(instance, work, signal),
    giveBack: () =>
      withConnection(instance, async (db) => {
        await detachAll(db);
        await db.query(`SET temp_directory = ''; ${kind.resetSql ?? ''}`);
      }).then(
        () => keep(kind, { instance, loans: (spare?.loans ?? 0) + 1 }),
        // It cannot serve again once it has used its folder, or met a full disk. Closing frees both.
        () => instance.closeSync(),
      ),
  };
}
