import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { expect, inject, test } from 'vitest';
import { daxMeasures } from '../../cube/export/dax.ts';
import { CUBES } from '../../cube/model/cubes.ts';
import { load } from '../../etl/load.ts';
import { sqlType } from '../../schema/ddl.ts';
import { FLAT_VIEWS } from '../../schema/flat-view.ts';
import { FACTS, TABLES } from '../../schema/star.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { HOSTILE_NAMES, lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import {
  describeMysql,
  dump,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  sql,
} from '../support/index.ts';
import { readParquet } from '../support/parquet.ts';

const seasons = (...years) =>
  newFolder({
    ...SIDE_FILES,
    'laps.csv': lapsCsv(
      ...years.flatMap((year) =>
        HOSTILE_NAMES.map((team) => madeUpLaps({ team, grandPrix: team, date: `${year}-03-19` })),
      ),
    ),
  });

async function readBack(out, format) {
  const instance = await openInstance(':memory:');
  return withConnection(instance, async (db) => {
    const rows = {};
    for (const table of TABLES) {
      const path = FACTS.includes(table)
        ? join(out, table.name, '**', `*.${format}`)
        : join(out, `${table.name}.${format}`);
      const columns = Object.entries(table.columns).map(
        ([name, column]) => `CAST("${name}" AS ${sqlType(column)}) AS "${name}"`,
      );
      const source =
        format === 'csv'
          ? `read_csv('${path}', all_varchar = true, header = true, quote = '"')`
          : `read_parquet('${path}')`;
      rows[table.name] = await db.query(`SELECT ${columns} FROM ${source} ORDER BY ${table.key}`);
    }
    return rows;
  }).finally(() => instance.closeSync());
}

onBothDatabases('an export', (engine) => {
  test.each(['parquet', 'csv'])(
    'as %s reads back as every table, by season, and replaces an earlier one',
    async (format) => {
      const [db, out] = [newDb(engine), newFolder({ 'mine.txt': '' })];
      for (const years of [[2021], [2022, 2023]]) {
        await load({ db, paths: [seasons(...years)], rebuild: true });
        expect((await f1dw(['export', format, '--out', out, '--db', db])).code).toBe(0);
      }
      expect([readdirSync(join(out, 'fact_lap')), readdirSync(out).length]).toEqual([
        ['season=2022', 'season=2023'],
        TABLES.length + 1,
      ]);
      expect(await readBack(out, format)).toEqual(await dump(db, TABLES));
    },
  );

  test('with --flat has a file for each view, with its rows', async () => {
    const [db, out] = [inject('demo')[engine], newFolder()];
    const { stderr } = await f1dw(['export', 'parquet', '--flat', '--out', out, '--db', db]);
    expect(stderr).toContain(`Wrote ${FLAT_VIEWS.length} views`);
    expect(readdirSync(out)).toEqual(FLAT_VIEWS.map(({ name }) => `${name}.parquet`).sort());
    const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
    for (const { name } of FLAT_VIEWS) {
      const { rows } = await readParquet(readFileSync(join(out, `${name}.parquet`)));
      expect(sorted(rows)).toEqual(sorted(await sql(inject('demo').duckdb, `FROM ${name}`)));
    }
  });

  test('can be spared by the flat view', async () => {
    const db = newDb(engine);
    await load({ db, paths: [newFolder({ ...SIDE_FILES, 'laps.csv': lapsCsv(madeUpLaps()) })] });
    const rows = await sql(db, 'SELECT * FROM laps_flat ORDER BY driver, lap_number');
    expect([rows.length, rows[1]]).toMatchObject([
      8,
      {
        season: 2023,
        circuit: 'Test Ring',
        driver_name: 'Tést Drïver Š',
        tyre: 'SOFT',
        lap_time_s: 90.11,
        teammate_lap_delta_s: -0.25,
        pit_time_s: null,
      },
    ]);
  });
});

test('--flat is refused for an export that has no rows', async () => {
  expect(await f1dw(['export', 'dax', '--flat'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--flat is for parquet and csv'),
  });
});

describeMysql('the exported DDL', () => {
  test('builds a warehouse that takes a load', async () => {
    const db = newDb('mysql');
    const [, server, name] = /(.*)\/(.*)/.exec(db);
    const connection = await createConnection({ uri: server, multipleStatements: true });
    await connection
      .query(`CREATE DATABASE ${name}; USE ${name}; ${(await f1dw(['export', 'ddl'])).stdout}`)
      .finally(() => connection.end());
    expect((await load({ db, paths: [seasons(2023)] })).rowsLoaded.fact_lap).toBe(64);
  });
});

test('the DAX has every measure, names only real columns, and balances its brackets', () => {
  const measures = daxMeasures(false)
    .split('\n')
    .filter((line) => line.startsWith('  MEASURE'));
  expect(new Set(measures.map((line) => /\[(.*?)\]/.exec(line)[1])).size).toBe(
    Object.values(CUBES).flatMap((cube) => Object.keys(cube.measures)).length,
  );
  for (const body of measures.map((line) => line.slice(line.indexOf(' = ')))) {
    const unknown = [...body.matchAll(/'(\w+)'\[(\w+)\]/g)].filter(
      ([, table, column]) => !TABLES.find(({ name }) => name === table).columns[column],
    );
    expect([unknown, body.split('(').length]).toEqual([[], body.split(')').length]);
  }
  expect(measures).toContain(
    `  MEASURE 'fact_lap'[pace] = DIVIDE(CALCULATE(AVERAGE('fact_lap'[lap_time_ms]), KEEPFILTERS('fact_lap'[lap_kind] == "clean")), 1000)`,
  );
  expect(measures.find((line) => line.includes('top_tens]'))).toContain(
    "NOT ISBLANK('fact_qualifying'[position]) &&",
  );
});

test("DAX's names have only what its reference allows, and each of release 1.0 leads to its measure", () => {
  const defined = (dax) => [...dax.matchAll(/MEASURE '(\w+)'\[(.*?)\] = (.*)/g)];
  const valid = defined(daxMeasures(false));
  const isColumn = (table, name) => name in TABLES.find((one) => one.name === table).columns;
  expect(valid.filter(([, table, name]) => /\W/.test(name) || isColumn(table, name))).toEqual([]);

  const bodies = new Map(defined(daxMeasures()).map(([, , name, body]) => [name, body]));
  const released = readFileSync('test/released/1.0.0/surface.txt', 'utf8').match(
    /(?<=^measure )(?!laps\.)\S+/gm,
  );
  expect([released.length, bodies.size]).toEqual([84, valid.length + 84]);
  for (const name of released) {
    expect(bodies.get(name)).toBe(`[${name.replace('.', '_')}]`);
    expect(bodies.has(name.replace('.', '_'))).toBe(true);
  }
});
