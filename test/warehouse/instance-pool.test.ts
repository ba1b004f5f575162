import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { load } from '../../etl/load.ts';
import { quoteText } from '../../schema/ddl.ts';
import { acquireInstance } from '../../warehouse/duckdb/instance-pool.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { newDb, newFolder, one } from '../support/index.ts';

const newSettings = (options = {}) => ({
  options: { threads: '1', ...options },
  resetSql: 'SET threads = 1',
});
const ask = (instance, sql) => instance.use((db) => db.query(sql));

/** How often this very DuckDB has been asked this. */
async function visits(instance) {
  const [{ n }] = await ask(instance, "CREATE SEQUENCE IF NOT EXISTS s; SELECT nextval('s') AS n");
  return n;
}

async function visit(settings) {
  const instance = await acquireInstance(settings);
  return visits(instance).finally(instance.release);
}

test('a DuckDB serves again, with no file and its own settings, but never two at once', async () => {
  const settings = newSettings();
  const first = await acquireInstance(settings);
  await visits(first);
  await ask(first, `ATTACH ${quoteText(newDb())} AS theirs; SET threads = 2`);
  await first.release();

  const [second, third] = [await acquireInstance(settings), await acquireInstance(settings)];
  expect([await visits(second), await visits(third)]).toEqual([2, 1]);
  expect(
    await ask(
      second,
      "SELECT COUNT(path) AS files, current_setting('threads') AS threads FROM duckdb_databases()",
    ),
  ).toEqual([{ files: 0, threads: 1 }]);
  await Promise.all([second.release(), third.release()]);
});

test('it is closed after a pause, and after many uses', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [settings, counts] = [newSettings(), []];
  for (let uses = 0; uses < 32; uses++) {
    counts.push(await visit(settings));
    vi.advanceTimersByTime(4000);
  }
  vi.advanceTimersByTime(1000);
  expect([...counts.slice(-3), await visit(settings)]).toEqual([30, 1, 2, 1]);
});

test('one that has run over into its folder is closed, and leaves nothing there', async () => {
  const [settings, folder] = [newSettings({ memory_limit: '8MB' }), join(newFolder(), 'overflow')];
  const instance = await acquireInstance(settings, folder);
  await visits(instance);
  await ask(instance, 'CREATE TABLE large AS SELECT random() FROM range(2_000_000)');
  expect(existsSync(folder)).toBe(true);
  await instance.release();
  expect([existsSync(folder), await visit(settings)]).toEqual([false, 1]);
});

test('straight after a load and a question, another program can write to the file', async () => {
  const db = newDb();
  await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) })] });
  expect(await one(db, 'SELECT COUNT(*) FROM fact_lap')).toEqual([8]);
  const theirs = `require('@duckdb/node-api').DuckDBInstance.create(process.argv[1])
    .then((instance) => instance.connect()).then((db) => db.run('CREATE TABLE theirs AS SELECT 7'))`;
  await promisify(execFile)(process.execPath, ['-e', theirs, db]);
  expect(await one(db, 'FROM theirs')).toEqual([7]);
});
