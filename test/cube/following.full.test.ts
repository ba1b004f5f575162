// The memory engine holds what is asked for, and takes up a load by its changes.
import { expect, onTestFinished, test, vi } from 'vitest';
import { Lanes } from '../../cube/engines/lanes.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { createBareTableSql } from '../../schema/ddl.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { openMemory } from '../../warehouse/memory-copy.ts';
import { MysqlConnection } from '../../warehouse/mysql/mysql-connection.ts';
import { openWarehouse } from '../../warehouse/open.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { fastf1Csv, madeUpLaps } from '../support/fixtures.ts';
import { change, describeMysql, newDb, newFolder, onBothDatabases } from '../support/index.ts';

const race = (name, changes = {}, season = 2024) =>
  newFolder({
    [`${season}_${name}_R.csv`]: fastf1Csv(
      madeUpLaps({ date: null, ...changes }, { drivers: ['NOR'] }),
    ),
  });
const tablesOf = (cubes) =>
  cubes.ask(async ({ snapshot }) =>
    (
      await snapshot.db.query(
        "SELECT table_name AS name FROM duckdb_tables() WHERE name LIKE 'cube%' ORDER BY 1",
      )
    ).map(({ name }) => name),
  );

onBothDatabases('the copy in memory', (engine) => {
  test('has only the cubes that were asked, and copies only the sessions that changed', async () => {
    const db = newDb(engine);
    await load({ db, paths: [race('Monza')] });
    const cubes = await openCubes({ db });
    const ask = async (by = ['grand_prix']) =>
      (await cubes.query('laps', { by, measures: ['speed_ls_max'] })).data.map(Object.values);
    expect(await tablesOf(cubes)).toEqual([]);
    expect(await ask()).toEqual([['Italian Grand Prix', 303]]);

    // Only a second copy of the Italian laps would show this.
    await change(db, 'UPDATE fact_lap SET speed_ls_kph = 1');
    await load({ db, paths: [race('Baku')] });
    await load({ db, paths: [race('Baku', { speedLsKph: 350 })] });
    expect(await ask()).toEqual([
      ['Italian Grand Prix', 303],
      ['Azerbaijan Grand Prix', 350],
    ]);
    const edition = await tablesOf(cubes);
    await remove({ db, season: 2024, grandPrix: 'Baku' });
    expect([await ask(), await tablesOf(cubes)]).toEqual([[['Italian Grand Prix', 303]], edition]);

    await load({
      db,
      paths: [newFolder(calendarDump([[2024, 1, 'Dutch Grand Prix', '2024-08-25']]))],
    });
    expect(await ask(['driver', 'team_nationality'])).toEqual([['NOR', 'Testish', 303]]);
    await cubes.close();
  });
});

describeMysql('the copy from MySQL', () => {
  test('reads only the days with sessions, and follows into another year', async () => {
    const db = newDb('mysql');
    await load({ db, paths: [race('Monza')] });
    const cubes = await openCubes({ db }, ['laps']);
    await load({ db, paths: [race('Baku', {}, 2023)] });
    const query = vi.spyOn(MysqlConnection.prototype, 'query');
    onTestFinished(() => query.mockRestore());
    const { data } = await cubes
      .query('laps', { by: ['date'], measures: ['lap_count'] })
      .finally(() => cubes.close());
    const days = query.mock.settledResults
      .flatMap(({ value }) => value)
      .filter((row) => row?.month_name)
      .map(({ date }) => date);
    expect([data.map(Object.values), days.sort()]).toEqual([
      [
        ['2023-04-30', 4],
        ['2024-09-01', 4],
      ],
      ['2023-04-30', '2024-09-01'],
    ]);
  });
});

test('a light question is answered while four endless ones run', async () => {
  const db = newDb();
  await load({ db, paths: [race('Monza')] });
  const cubes = await openCubes({ db, timeoutSeconds: 3600 }, ['laps']);
  let isOver = false;
  const endless = Array.from({ length: 4 }, () =>
    cubes.ask(async ({ snapshot }) => {
      while (!isOver)
        await snapshot.db.query('SELECT SUM(hash(range) % 7) FROM range(100_000_000)');
      return 'done';
    }),
  );
  expect(
    (await cubes.query('laps', { measures: ['session_count'], where: ['session=race'] })).data,
  ).toEqual([{ session_count: 1 }]);
  isOver = true;
  expect(await Promise.all(endless)).toEqual(Array(4).fill('done'));
  await cubes.close();
});

test('two heavy questions run, and one that was stopped gets another try', async () => {
  vi.useFakeTimers();
  const [lanes, running, answered] = [new Lanes(), new Set(), []];
  const ask = (name, ms) =>
    lanes
      .run(
        (signal) =>
          new Promise((resolve, reject) => {
            running.add(name);
            setTimeout(resolve, ms);
            signal.addEventListener('abort', reject);
          }).finally(() => running.delete(name)),
        new AbortController().signal,
      )
      .then(() => answered.push(name));
  for (const name of 'abcd') void ask(name, 60_000);
  void ask('light', 400);
  await vi.advanceTimersByTimeAsync(5000);
  expect([answered, running.size]).toEqual([['light'], 3]);
  await vi.advanceTimersByTimeAsync(130_000);
  expect(answered.toSorted()).toEqual(['a', 'b', 'c', 'd', 'light']);
  vi.useRealTimers();
});

test('a copy in memory takes more rows than a load would keep there', async () => {
  const memory = await openMemory(await openWarehouse(newDb()), true);
  const rows = Array(100_000).fill({});
  const [{ n }] = await withConnection(memory, async (db) => {
    await db.query(createBareTableSql(factLap));
    await db.insert(factLap, rows);
    return db.query('SELECT COUNT(*) AS n FROM fact_lap');
  }).finally(() => memory.closeSync());
  expect(n).toBe(rows.length);
});
