import { execFile } from 'node:child_process';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { parseAddress } from '../../warehouse/mysql/address.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { refuseOthersTables } from '../../warehouse/ownership.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  change,
  describeMysql,
  F1DW,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  column,
} from '../support/index.ts';
import { freePort, runSql } from '../support/mariadb.js';

const paths = [newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) })];

onBothDatabases('a warehouse', (engine) => {
  test('from a later release is refused', async () => {
    const db = newDb(engine);
    await load({ db, paths });
    await change(db, 'INSERT INTO schema_version VALUES (999)');
    await expect(load({ db, paths })).rejects.toThrow(/version 999.*newer.*Upgrade f1-warehouse/);
    await expect(check(db)).rejects.toThrow(/version 999/);
  });

  test('that is missing says how to build one', async () => {
    await expect(check(newDb(engine))).rejects.toThrow(/no warehouse at .*f1dw etl/);
  });
});

describeMysql('MySQL', () => {
  test.each([
    ['fact_result', 'CREATE TABLE NAME.fact_result AS SELECT 7 AS theirs'],
    ['dim_driver', 'CREATE TABLE NAME.dim_driver AS SELECT 7 AS theirs'],
    ['laps_flat', 'CREATE VIEW NAME.laps_flat AS SELECT 7 AS theirs'],
  ])("another program's %s is named, and nothing is touched", async (theirs, statement) => {
    const db = newDb('mysql');
    const [, server, name] = /(.*)\/(.*)/.exec(db);
    await runSql(server, `CREATE DATABASE ${name}`, statement.replace('NAME', name));
    for (const rebuild of [false, true])
      await expect(load({ db, paths, rebuild })).rejects.toThrow(
        `has ${theirs}, which f1dw did not make`,
      );
    expect([
      await column(db, 'SHOW TABLES'),
      await column(db, `SELECT theirs FROM ${theirs}`),
    ]).toEqual([[theirs], [7]]);
  });

  test('shares a database with tables of other names', async () => {
    const db = newDb('mysql');
    const [, server, name] = /(.*)\/(.*)/.exec(db);
    await runSql(
      server,
      `CREATE DATABASE ${name}`,
      `CREATE TABLE ${name}.knex_migrations AS SELECT 7 AS theirs`,
    );
    await load({ db, paths, rebuild: true });
    expect(await column(db, 'SELECT theirs FROM knex_migrations')).toEqual([7]);
  });

  test("is checked for namesakes without a look at the server's other databases", async () => {
    const plans = [];
    await withWarehouse(inject('demo').mysql, (warehouse) =>
      warehouse.read((reader) => {
        async function query(text) {
          plans.push(...(await reader.query(`EXPLAIN ${text}`)));
          return reader.query(text);
        }
        return refuseOthersTables({ dialect: 'mysql', query }, 'demo');
      }),
    );
    expect(plans.length).toBeGreaterThan(0);
    expect(plans.filter(({ Extra }) => /Scanned all databases/.test(Extra))).toEqual([]);
  });

  test('knows the size of each table as soon as it is loaded, for its plans after a restart', async () => {
    const db = newDb('mysql');
    await load({ db, paths });
    const saved = (table) =>
      column(
        db,
        `SELECT n_rows FROM mysql.innodb_table_stats WHERE database_name = DATABASE() AND table_name = '${table}'`,
      );
    for (const table of ['fact_lap', 'dim_driver', 'dim_lap_number', 'dim_tyre', 'dim_weather'])
      expect(await saved(table)).toEqual(await column(db, `SELECT COUNT(*) FROM ${table}`));
  });

  test('is loaded by an account with a password, and read by one that may only read', async () => {
    const [, server, name] = /(.*)\/(.*)/.exec(newDb('mysql'));
    const as = (user) => `${server.replace(/\/\/.*@/, `//${name}_${user}:secret@`)}/${name}`;
    for (const [user, rights] of Object.entries({ loader: 'ALL', reader: 'SELECT, SHOW VIEW' }))
      await runSql(
        server,
        `CREATE USER ${name}_${user} IDENTIFIED BY 'secret'`,
        `GRANT ${rights} ON ${name}.* TO ${name}_${user}`,
      );
    await load({ db: as('loader'), paths });
    expect(await column(as('reader'), 'SELECT COUNT(*) FROM laps_flat')).toEqual([8]);
  });

  test('gets utf8mb4 throughout, whatever its default', async () => {
    const db = newDb('mysql');
    await load({ db, paths });
    const sets =
      "SELECT DISTINCT character_set_name FROM information_schema.columns WHERE table_schema = DATABASE() AND data_type = 'varchar'";
    expect(await column(db, sets)).toEqual(['utf8mb4']);
  });
});

test.each([
  ['mysql://user:hunter2@127.0.0.1:PORT/db', /Cannot connect to mysql:\/\/user@127/],
  ['mysql://user:12/hunter2@127.0.0.1:PORT/db', /percent-encoded/],
  ['postgres://user:hunter2@127.0.0.1:PORT/db', /must be a mysql:/],
  ['user:hunter2@127.0.0.1:PORT/db', /must be a mysql:/],
])('%s fails in one line, without the password', async (url, message) => {
  const { code, stdout, stderr } = await f1dw([
    'etl',
    ...paths,
    '--db',
    url.replace('PORT', await freePort()),
  ]);
  expect([code, stdout, stderr.trim().split('\n')]).toEqual([
    1,
    '',
    [expect.stringMatching(message)],
  ]);
  expect(stderr).not.toContain('hunter2');
});

test.each([
  ['127.0.0.1/db', true],
  ['localhost/db', true],
  ['[::1]/db', true],
  ['db.example/db', false],
  ['db.example/db?allowPublicKeyRetrieval=no', false],
  ['db.example/db?allowPublicKeyRetrieval=true', true],
])('the key for a password is taken on trust from %s: %s', (address, isTaken) => {
  expect(parseAddress(`mysql://f1:f1@${address}`).options.allowPublicKeyRetrieval).toBe(isTaken);
});

test('a file of another kind is never replaced', async () => {
  const db = join(paths[0], 'laps.csv');
  await expect(load({ db, paths })).rejects.toThrow(/not a DuckDB file/);
  expect(readFileSync(db, 'utf8')).toMatch(/^Driver,/);
});

test.each([5000, 300_000])('a warehouse that was cut to %i bytes can be rebuilt', async (bytes) => {
  const db = newDb();
  await f1dw(['etl', ...paths, '--db', db]);
  truncateSync(db, bytes);
  for (const command of [['check'], ['etl', ...paths]])
    expect(await f1dw([...command, '--db', db])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/is damaged.*--rebuild/),
    });
  expect((await f1dw(['etl', ...paths, '--db', db, '--rebuild'])).code).toBe(0);
  expect([await column(db, 'SELECT COUNT(*) FROM fact_lap'), existsSync(`${db}.damaged`)]).toEqual([
    [8],
    true,
  ]);
});

test.each([
  ['query laps --rows --format csv', 'out.csv'],
  ['export ddl', 'out.sql'],
  ['export ddl', '/dev/full'],
])('output that cannot be written whole is a failure: %s > %s', async (command, target) => {
  const cwd = newFolder();
  await f1dw(['etl', newFolder({ 'laps.csv': lapsCsv(madeUpLaps({}, { laps: 40 })) })], { cwd });
  const script = `ulimit -f 2; "$0" "$1" ${command} > ${target}`;
  const outcome = await new Promise((done) =>
    execFile('bash', ['-c', script, process.execPath, F1DW], { cwd }, (error, _, stderr) =>
      done([error?.code, stderr]),
    ),
  );
  expect(outcome).toEqual([
    1,
    expect.stringMatching(/^f1dw: The output could not be written[^\n]*\n$/),
  ]);
});
