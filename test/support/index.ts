import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, inject, test } from 'vitest';
import { memoize } from '../../common/collections.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { DIMENSIONS, FACTS } from '../../schema/star.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { readTable } from '../../warehouse/tables.ts';

export const F1DW = resolve('dist/cli/f1dw.js');

export const realData = (...path) => resolve(process.env.F1_TEST_DATA ?? '', ...path);

const leaveToFullSuite = () => {};

/** `test`, for one that takes seconds. Only the full suite has it. */
export const slowTest = inject('isFull') ? test : leaveToFullSuite;

/** `describe`, for the full suite. Where `what` is missing it is skipped with that reason, but never in CI. */
export function describeWith(what, isThere) {
  if (!inject('isFull')) return leaveToFullSuite;
  if (isThere) return describe;
  if (process.env.CI) throw new Error(`No test may skip in CI, and this one needs ${what}.`);
  return (name, body) => describe.skip(`${name} (skipped: needs ${what})`, body);
}

export const describeReal = (name, body) =>
  describeWith('F1_TEST_DATA', process.env.F1_TEST_DATA)(name, body);
export const describeMysql = (name, body) =>
  describeWith('MariaDB or Docker', inject('mysql'))(name, body);

export function newFolder(files = {}) {
  const folder = mkdtempSync(join(inject('scratch'), 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Where a warehouse could be, but is not yet. */
export function newDb(engine = 'duckdb') {
  return engine === 'mysql'
    ? `${inject('mysql')}/t_${randomUUID().slice(0, 8)}`
    : join(newFolder(), 'warehouse.duckdb');
}

const fileWith = memoize(async (folder) => {
  const db = newDb();
  await load({ db, paths: [folder] });
  return db;
});

/** A new warehouse that has had one load of `folder`. In DuckDB that is a copy of a shared one. */
export async function dbWith(folder, engine = 'duckdb') {
  const db = newDb(engine);
  if (engine === 'duckdb') copyFileSync(await fileWith(folder), db);
  else await load({ db, paths: [folder] });
  return db;
}

export function onBothDatabases(name, body) {
  describe(`${name}, on DuckDB`, () => body('duckdb'));
  describeMysql(`${name}, on MySQL`, () => body('mysql'));
}

export const sql = (db, text, values) =>
  withWarehouse(db, (warehouse) => warehouse.read((reader) => reader.query(text, values)));
export const one = async (db, text) => Object.values((await sql(db, text))[0]);
export const column = async (db, text) => (await sql(db, text)).map((row) => Object.values(row)[0]);
export const change = (db, text) =>
  withWarehouse(db, (warehouse) => warehouse.write((writer) => writer.query(text)));

/** The rows of a query to the cube, as lists. As for `f1dw query`, a DuckDB file is asked itself, and MySQL through a copy in memory. */
export async function answers(db, cube, query) {
  const cubes = await openCubes({ db }, [], true);
  const { data } = await cubes.query(cube, query).finally(() => cubes.close());
  return data.map(Object.values);
}

/** Each timed session, as "2023 6 Monaco Grand Prix race 8". */
export async function stored(db) {
  const rows = await sql(
    db,
    `SELECT s.season, s.round, g.name, s.kind, COUNT(*) AS laps FROM fact_lap f
    JOIN dim_session s ON s.session_key = f.session_key JOIN dim_grand_prix g ON g.grand_prix_key = f.grand_prix_key
    GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`,
  );
  return rows.map((row) => Object.values(row).join(' '));
}

/** Every row of the star, by table. */
export function dump(db, tables = [...DIMENSIONS, ...FACTS]) {
  return withWarehouse(db, (warehouse) =>
    warehouse.read(async (reader) => {
      const rows = {};
      for (const table of tables)
        rows[table.name] = await readTable(reader, table, `ORDER BY ${table.key.join(', ')}`);
      return rows;
    }),
  );
}

/** Runs the built command. */
export function f1dw(args, { cwd = newFolder(), env = {}, entry = F1DW } = {}) {
  return new Promise((done) => {
    execFile(
      process.execPath,
      [resolve(entry), ...args],
      { cwd, env: { ...process.env, ...env }, maxBuffer: 1e8 },
      (error, stdout, stderr) => done({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}
