import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { withWarehouse } from '../../warehouse/open.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  column,
  dbWith,
  describeMysql,
  F1DW,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  one,
} from '../support/index.ts';
import { runSql } from '../support/mariadb.js';

const laps = newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) });
const select = (db, sql, limit = 100, signal) =>
  withWarehouse(db, (warehouse) => warehouse.select(sql, limit, signal));
const ONLY_READS = /only reads the warehouse/;

onBothDatabases('f1dw sql', (engine) => {
  let db;
  beforeAll(async () => (db = await dbWith(laps, engine)));
  const COUNTS =
    'SELECT driver, COUNT(*) AS laps, NULL AS nothing FROM laps_flat GROUP BY driver ORDER BY driver;';

  test('prints a table, or CSV of a statement on standard input', async () => {
    expect(await f1dw(['sql', COUNTS, '--db', db, '--limit', '1'])).toEqual({
      code: 0,
      stdout: 'driver  laps  nothing\n──────  ────  ───────\nAAA        4        –\n',
      stderr: '',
    });
    const args = [F1DW, 'sql', '-', '--db', db, '--format', 'csv'];
    const csv = execFileSync(process.execPath, args, { input: `-- Who's there?\n${COUNTS}` });
    expect(String(csv)).toMatch(/^driver,laps,nothing\r?\nAAA,4,\r?\nBBB,4,\r?\n$/);
  });

  test('prints every column in its place, whatever it is called', async () => {
    const sql = `SELECT 1 AS depth, 2 AS is_total, 3 AS "2023"`;
    const { stdout } = await f1dw(['sql', sql, '--db', db]);
    expect(stdout.split('\n')[0].split(/ +/)).toEqual(['depth', 'is_total', '2023']);
  });

  test('gives values alike, with their types', async () => {
    const { data, columns } = await select(
      db,
      `SELECT 9007199254740993 AS big, (SELECT SUM(lap_number) FROM laps_flat) AS total, CAST(1.50 AS DECIMAL(5, 2)) AS exact,
      1 / 3 AS third, 1 / 0 AS undefined, DATE '2023-03-05' AS day, TIMESTAMP '2023-03-05 15:00:00' AS moment,
      is_complete, 'São; ?' AS place, driver, driver FROM laps_flat ORDER BY lap_number DESC, laps_flat.driver LIMIT 1`,
    );
    expect(data).toEqual([
      {
        big: '9007199254740993',
        total: 20,
        exact: 1.5,
        third: 1 / 3,
        undefined: null,
        day: '2023-03-05',
        moment: '2023-03-05 15:00:00',
        is_complete: true,
        place: 'São; ?',
        driver: 'AAA',
        driver_2: 'AAA',
      },
    ]);
    expect(columns.map(({ type }) => type).join(' ')).toBe(
      'text number number number number date text boolean text text text',
    );
  });

  test('tells whether rows were cut off, and the columns of no rows', async () => {
    const ask = (limit, where = 'TRUE') =>
      select(db, `SELECT season FROM laps_flat WHERE ${where}`, limit);
    expect(await ask(7)).toMatchObject({ data: { length: 7 }, truncated: true });
    expect(await ask(8)).toMatchObject({ data: { length: 8 }, truncated: false });
    expect(await ask(8, 'FALSE')).toEqual({
      data: [],
      columns: [{ name: 'season', type: 'number', parquetType: 'BIGINT' }],
      truncated: false,
    });
  });

  test.each(['SHOW TABLES', 'DESCRIBE stints_flat', "/* DROP */ (select 'delete')"])(
    'answers %s',
    async (sql) => {
      expect((await select(db, sql)).data).not.toEqual([]);
    },
  );

  test("gives the database's message for a mistake", async () => {
    const { code, stdout, stderr } = await f1dw([
      'sql',
      'SELECT checksum FROM laps_flat',
      '--db',
      db,
    ]);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^f1dw: (Binder Error: Referenced|Unknown) column .checksum/);
    expect(stderr).not.toMatch(/F1DW_DEBUG|\.js:/);
  });

  test('says so if there is no warehouse', async () => {
    expect((await f1dw(['sql', 'SELECT 1', '--db', newDb(engine)])).stderr).toMatch(
      /There is no warehouse/,
    );
  });

  test('can be stopped', async () => {
    const tables = Array.from({ length: 13 }, (_, index) => `fact_lap t${index}`);
    const sum = tables.map((_, index) => `t${index}.lap_time_ms`).join(' + ');
    await expect(
      select(db, `SELECT MAX(${sum}) FROM ${tables}`, 1, AbortSignal.timeout(300)),
    ).rejects.toThrow(/interrupt|killed|lost|closed|abort/i);
  });

  test.each([
    '',
    'DELETE FROM fact_lap',
    'DROP VIEW laps_flat',
    '/* SELECT */ TRUNCATE fact_lap',
    'CREATE TEMPORARY TABLE mine AS SELECT 1 AS one',
    'SELECT 1; DELETE FROM fact_lap',
    'SELECT 1; SELECT 2',
    'WITH one AS (SELECT 1) DELETE FROM fact_lap',
  ])('refuses "%s"', async (sql) => {
    await expect(select(db, sql)).rejects.toThrow(/only reads|SQL syntax|READ ONLY/);
    expect(await one(db, 'SELECT COUNT(*) FROM laps_flat')).toEqual([8]);
  });
});

describe('f1dw sql on a DuckDB file', () => {
  test.each([
    ["COPY fact_lap TO 'FOLDER/out.csv'", ONLY_READS],
    ["COPY fact_lap TO 'WAREHOUSE'", ONLY_READS],
    ["EXPORT DATABASE 'FOLDER/out'", ONLY_READS],
    ["ATTACH 'FOLDER/other.duckdb'", ONLY_READS],
    ["EXPLAIN ANALYZE COPY fact_lap TO 'FOLDER/out.csv'", ONLY_READS],
    ['SET enable_external_access = true', ONLY_READS],
    ["LOAD 'FOLDER/mine.duckdb_extension'", ONLY_READS],
    ["SELECT * FROM read_csv('FOLDER/mine.csv')", /does not run read_csv/],
    ["SELECT (SELECT COUNT(*) FROM glob('FOLDER/*'))", /does not run glob/],
    ["FROM enable_profiling(save_location = 'FOLDER/out.json', format = 'json')", /does not run/],
    ["SELECT * FROM query('SELECT 1')", /does not run query/],
    ["SELECT * FROM 'FOLDER/mine.csv'", /disabled by configuration/],
  ])('refuses %s', async (sql, message) => {
    const [db, folder] = [await dbWith(laps), newFolder({ 'mine.csv': 'a\n1\n' })];
    const before = readFileSync(db);
    await expect(
      select(db, sql.replace('FOLDER', folder).replace('WAREHOUSE', db)),
    ).rejects.toThrow(message);
    expect([readdirSync(folder), readdirSync(dirname(db))]).toEqual([
      ['mine.csv'],
      ['warehouse.duckdb'],
    ]);
    expect(readFileSync(db).equals(before)).toBe(true);
  });

  test('runs read-only and sealed', async () => {
    const { data } = await select(
      await dbWith(laps),
      `SELECT readonly, current_setting('lock_configuration') AS locked, current_setting('enable_external_access') AS external,
      current_setting('autoload_known_extensions') AS extensions, 1e400 AS huge FROM duckdb_databases() WHERE path IS NOT NULL`,
    );
    expect(data).toEqual([
      { readonly: true, locked: true, external: false, extensions: false, huge: null },
    ]);
  });
});

describeMysql('f1dw sql on MySQL', () => {
  let db;
  beforeAll(async () => (db = await dbWith(laps, 'mysql')));

  test.each([
    "SELECT 1 INTO OUTFILE 'FOLDER/out'",
    "SELECT 1 into/**/dumpfile 'FOLDER/out'",
    "SELECT LOAD_FILE('FOLDER/mine.csv')",
    "SELECT `load_file`('FOLDER/mine.csv')",
    'SELECT 1 /*! , 2 */',
    '/*M! SET @a = */ (SELECT 1)',
    'SELECT /*+ SET_VAR(sql_select_limit = 1) */ 1',
    "SELECT GET_LOCK('mine', 0)",
    'SELECT 1 INTO @mine',
    'SET SESSION TRANSACTION READ WRITE',
    "LOAD DATA LOCAL INFILE 'FOLDER/mine.csv' INTO TABLE dim_format",
  ])('refuses %s', async (sql) => {
    const folder = newFolder({ 'mine.csv': 'a\n1\n' });
    await expect(select(db, sql.replace('FOLDER', folder))).rejects.toThrow(ONLY_READS);
    expect(readdirSync(folder)).toEqual(['mine.csv']);
  });

  test('leaves it to the server to refuse a function that writes', async () => {
    await runSql(
      db,
      'CREATE FUNCTION tidy() RETURNS INT DETERMINISTIC BEGIN DELETE FROM load_log; RETURN 1; END',
    );
    await expect(select(db, 'SELECT tidy()')).rejects.toThrow(/READ ONLY transaction/);
    expect(await column(db, 'SELECT load_id FROM load_log')).toEqual([1]);
  });

  test('works for an account that may only read, and never shows its password', async () => {
    const [, server, name] = /(.*)\/(.*)/.exec(db);
    await runSql(
      server,
      `CREATE USER ${name} IDENTIFIED BY 'hunter2'`,
      `GRANT SELECT ON ${name}.* TO ${name}`,
    );
    const ask = (sql) =>
      f1dw(['sql', sql, '--format', 'json', '--db', db.replace(/\/\/.*@/, `//${name}:hunter2@`)]);
    expect(JSON.parse((await ask('SELECT COUNT(*) AS n FROM drives_flat')).stdout)).toEqual([
      { n: 2 },
    ]);
    const { stderr } = await ask('SELECT FROM');
    expect(stderr).toMatch(/SQL syntax/);
    expect(stderr).not.toMatch(/hunter2/);
  });
});
