import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { F1DW, newFolder } from './index.ts';

/** The rows of a Parquet file, and the type of each of its columns. */
export async function readParquet(bytes, selected = '*') {
  const file = join(newFolder({ 'rows.parquet': bytes }), 'rows.parquet');
  const instance = await openInstance(':memory:');
  return withConnection(instance, async (db) => {
    const columns = await db.query(`DESCRIBE FROM '${file}'`);
    return {
      types: Object.fromEntries(columns.map((column) => [column.column_name, column.column_type])),
      rows: await db.query(`SELECT ${selected} FROM '${file}'`),
    };
  }).finally(() => instance.closeSync());
}

/** Runs the built command, for output that is not text. */
export function f1dwBytes(args, { cwd = newFolder(), env = {} } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [F1DW, ...args], {
    cwd,
    env: { ...process.env, ...env },
    maxBuffer: 1e8,
  });
  return { code: status, stdout, stderr: String(stderr) };
}
