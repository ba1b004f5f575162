import { DuckDBInstance } from '@duckdb/node-api';
import { expect, inject, test } from 'vitest';
import { CUBES } from '../../cube/model/cubes.ts';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { createFlatViewsSql, FLAT_VIEWS, flatColumns } from '../../schema/flat-view.ts';
import { SCHEMA_VERSION } from '../../schema/migrations.ts';
import { TABLES } from '../../schema/star.ts';
import { added, integer } from '../../schema/table.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  column,
  dbWith,
  describeMysql,
  newFolder,
  onBothDatabases,
  one,
  sql,
} from '../support/index.ts';
import { runSql } from '../support/mariadb.js';

const folder = newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) });

/** A warehouse as schema 14 left it, in which another program has then run `statements`. */
async function beforeTheViews(engine, ...statements) {
  const db = await dbWith(folder, engine);
  const all = [
    ...FLAT_VIEWS.filter(({ since }) => since > 14).map(({ name }) => `DROP VIEW ${name}`),
    'DELETE FROM schema_version WHERE version > 14',
    ...statements,
  ];
  if (engine === 'mysql') {
    await runSql(db, ...all, "DELETE FROM f1dw_migrations WHERE name >= '015'");
    return db;
  }
  const instance = await DuckDBInstance.create(db);
  const connection = await instance.connect();
  await connection.run(all.join(';'));
  connection.closeSync();
  instance.closeSync();
  return db;
}

test('every cube has a view of its fact, named after it', () => {
  expect(FLAT_VIEWS.map(({ name, fact }) => [name, fact.name]).sort()).toEqual(
    Object.values(CUBES)
      .map(({ name, fact }) => [`${name}_flat`, fact.name])
      .sort(),
  );
});

test('a column that a later version adds goes last in the view, and into no earlier version', () => {
  const view = FLAT_VIEWS.find(({ name }) => name === 'results_flat');
  const columns = { ...view.fact.columns, wait_ms: added(99, integer('A wait.', 'ms')) };
  const names = (version) =>
    flatColumns({ ...view, fact: { ...view.fact, columns } }, version).map(({ name }) => name);
  expect(names(99)).toEqual([...names(98), 'wait_s']);
});

onBothDatabases('the flat views', (engine) => {
  test.each(FLAT_VIEWS)(
    '$name has the rows of its fact, with no key and no milliseconds',
    async (view) => {
      const db = inject('demo')[engine];
      const count = (name) => one(db, `SELECT COUNT(*) FROM ${name}`);
      expect(await count(view.name)).toEqual(await count(view.fact.name));
      const names = await column(
        db,
        `SELECT column_name FROM information_schema.columns WHERE table_name = '${view.name}'
      AND table_schema = ${engine === 'mysql' ? 'DATABASE()' : "'main'"} ORDER BY ordinal_position`,
      );
      expect(names).toEqual(flatColumns(view).map(({ name }) => name));
      expect(names).toEqual(expect.arrayContaining(['season', 'grand_prix', 'session']));
      expect(names.filter((name) => /_(key|ms)$/.test(name))).toEqual([]);
    },
  );

  test('have times in seconds', async () => {
    const db = inject('demo')[engine];
    const [ms] = await one(db, 'SELECT MIN(best_ms) FROM fact_qualifying');
    expect(await one(db, 'SELECT MIN(best_s) FROM qualifying_flat')).toEqual([ms / 1000]);
  });

  test('come with an upgrade', async () => {
    const db = await beforeTheViews(engine);
    await check(db);
    expect(await one(db, 'SELECT SUM(laps) FROM drives_flat')).toEqual([8]);
  });

  test.each(['TABLE', 'VIEW'])("never replace a user's own %s", async (kind) => {
    const db = await beforeTheViews(engine, `CREATE ${kind} results_flat AS SELECT 7 AS season`);
    const refusal = /has results_flat, which f1dw did not make.*Rename/;
    await expect(check(db)).rejects.toThrow(refusal);
    await expect(load({ db, paths: [folder], rebuild: true })).rejects.toThrow(refusal);
    expect(await sql(db, 'SELECT * FROM results_flat')).toEqual([{ season: 7 }]);
  });
});

describeMysql('an upgrade of MySQL', () => {
  test('goes on after it was killed among the views', async () => {
    const db = await beforeTheViews('mysql', ...createFlatViewsSql(15, 'mysql').slice(0, 4));
    await check(db);
    expect(await one(db, 'SELECT MAX(version) FROM schema_version')).toEqual([SCHEMA_VERSION]);
  });
});

test.each([
  ['new', () => dbWith(folder)],
  [
    'upgraded',
    () =>
      beforeTheViews(
        'duckdb',
        'COMMENT ON TABLE dim_driver IS NULL',
        'COMMENT ON COLUMN fact_lap.lap_time_ms IS NULL',
      ),
  ],
])('every table and column of a DuckDB file that is %s has its comment', async (_, make) => {
  const db = await make();
  await check(db);
  const tables = await sql(db, 'SELECT table_name, comment FROM duckdb_tables()');
  const columns = await sql(
    db,
    'SELECT table_name, comment FROM duckdb_columns() ORDER BY column_index',
  );
  const commentsOn = (name, rows) =>
    rows.filter(({ table_name }) => table_name === name).map(({ comment }) => comment);
  for (const table of TABLES) {
    expect(commentsOn(table.name, tables)).toEqual([table.grain]);
    expect(commentsOn(table.name, columns)).toEqual(
      Object.values(table.columns).map(({ description, unit }) =>
        unit ? `${description} Unit: ${unit}.` : description,
      ),
    );
  }
});
