import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  change,
  describeMysql,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  column,
} from '../support/index.ts';
import { freePort } from '../support/mariadb.js';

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

test('a file of another kind is never replaced', async () => {
  const db = join(paths[0], 'laps.csv');
  await expect(load({ db, paths })).rejects.toThrow(/not a DuckDB file/);
  expect(readFileSync(db, 'utf8')).toMatch(/^Driver,/);
});
