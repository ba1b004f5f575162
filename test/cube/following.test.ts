// The memory engine holds what is asked for, and takes up a load by its changes.
import { expect, inject, test, vi } from 'vitest';
import { Lanes } from '../../cube/engines/lanes.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { fastf1Csv, madeUpLaps } from '../support/fixtures.ts';
import { change, newDb, newFolder, onBothDatabases } from '../support/index.ts';

const race = (name, changes = {}) =>
  newFolder({
    [`2024_${name}_R.csv`]: fastf1Csv(madeUpLaps({ date: null, ...changes }, { drivers: ['NOR'] })),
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

test('a light question is answered while four endless ones run', async () => {
  const cubes = await openCubes({ db: inject('demo').duckdb, timeoutSeconds: 3600 }, ['laps']);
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
  ).toEqual([{ session_count: 16 }]);
  isOver = true;
  expect(await Promise.all(endless)).toEqual(Array(4).fill('done'));
  await cubes.close();
});

test('of four heavy questions two run, and the others wait their turn', async () => {
  vi.useFakeTimers();
  const [lanes, running] = [new Lanes(), new Map()];
  const answers = [1, 2, 3, 4].map((number) =>
    lanes.run(
      (signal) =>
        new Promise((resolve, reject) => {
          running.set(number, () => resolve(number));
          signal.addEventListener('abort', reject);
        }).finally(() => running.delete(number)),
      new AbortController().signal,
    ),
  );
  for (const turn of [
    [1, 2],
    [3, 4],
  ]) {
    await vi.advanceTimersByTimeAsync(1000);
    expect([...running.keys()]).toEqual(turn);
    for (const finish of [...running.values()]) finish();
  }
  expect(await Promise.all(answers)).toEqual([1, 2, 3, 4]);
  vi.useRealTimers();
});
