// OpenF1 drops pit_duration and country_code after 2026.
import { expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { newDb, newFolder, sql } from '../support/index.ts';
import { madeUpOpenf1 } from '../support/made-up-openf1.ts';
import { fetchFrom, standIn } from './fetch-from.ts';

const withOldFields = (endpoint, key) =>
  madeUpOpenf1(endpoint, key).map((row) => ({
    ...row,
    ...(endpoint === 'pit' && { pit_duration: row.lane_duration }),
    ...(['drivers', 'sessions', 'meetings'].includes(endpoint) && { country_code: 'TST' }),
  }));

const fetched = async (openf1) => (await fetchFrom(await standIn({ openf1 }))).out;

function saved(openf1) {
  const csvOf = (rows) =>
    [Object.keys(rows[0]), ...rows.map(Object.values)]
      .map((cells) => `${cells.map((cell) => `"${cell ?? ''}"`).join()}\n`)
      .join('');
  const endpoints = ['laps', 'pit', 'stints', 'drivers', 'sessions', 'meetings'];
  return newFolder(
    Object.fromEntries(endpoints.map((name) => [`${name}.csv`, csvOf(openf1(name, 1))])),
  );
}

async function lapsIn(folder) {
  const db = newDb();
  await load({ db, paths: [folder], strict: true });
  return sql(db, 'SELECT * FROM laps_flat ORDER BY date, driver, lap_number');
}

test.each([
  ['replies', fetched],
  ['CSV files', saved],
])("OpenF1's %s give the same laps without pit_duration and country_code", async (_, folderOf) => {
  const laps = await lapsIn(await folderOf(madeUpOpenf1));
  expect(laps[5]).toMatchObject({ lap_kind: 'pit_in', pit_time_s: 22.5 });
  expect(laps).toEqual(await lapsIn(await folderOf(withOldFields)));
});
