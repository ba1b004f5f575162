import { environment } from '../common/environment.ts';
import { UserError } from '../common/errors.ts';
import type { Warehouse } from './warehouse.ts';

const DEFAULT_FILE = 'warehouse.duckdb';

/** Opens a `mysql://` URL or a DuckDB file. Only the driver that is needed gets imported. */
export async function openWarehouse(location?: string): Promise<Warehouse> {
  location ||= environment('DATABASE_URL') || DEFAULT_FILE;
  // A scheme has at least two letters; one letter is a Windows drive.
  const scheme = /^([a-z][a-z\d+.:-]+):\//i.exec(location)?.[1]?.toLowerCase();
  if (scheme === 'mysql' || scheme === 'mariadb') {
    const { MysqlWarehouse } = await import('./mysql/mysql-warehouse.ts');
    return new MysqlWarehouse(location);
  }
  if (scheme || /^[^/\\]{2,}:[^/\\]*@/.test(location)) {
    throw new UserError(
      'The database (--db or DATABASE_URL) must be a mysql://user:password@host:port/database URL or the path of a DuckDB file.',
    );
  }
  const { DuckdbWarehouse } = await import('./duckdb/duckdb-warehouse.ts');
  return new DuckdbWarehouse(location);
}

/** Opens a warehouse for the length of `work`. */
export async function withWarehouse<Result>(
  location: string | undefined,
  work: (warehouse: Warehouse) => Promise<Result>,
): Promise<Result> {
  const warehouse = await openWarehouse(location);
  try {
    return await work(warehouse);
  } finally {
    await warehouse.close();
  }
}
