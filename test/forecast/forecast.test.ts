import { copyFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { openCubes } from '../../cube/open.ts';
import { load, openCube } from '../../index.ts';
import { FACTS } from '../../schema/star.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  change,
  describeReal,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  realData,
} from '../support/index.ts';

async function asked(db, work) {
  const cubes = await openCube({ db, timeoutSeconds: 600 });
  return work(cubes).finally(() => cubes.close());
}

test('with no history, it says what to fetch', async () => {
  const db = newDb();
  await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) })] });
  for (const args of [
    ['--season', '2023', '--grand-prix', 'Test'],
    ['--backtest', '2023'],
  ])
    expect(await f1dw(['forecast', ...args, '--db', db])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/f1dw update history/),
    });
});

describeReal('a forecast', () => {
  const SINGAPORE = { season: 2023, grandPrix: 'Singapore' };
  const forecast = (db, query) => asked(db, (cubes) => cubes.forecast({ ...SINGAPORE, ...query }));
  const sessions = (where) => `session_key IN (SELECT session_key FROM dim_session WHERE ${where})`;
  function copy(name = 'f1db') {
    const db = newDb();
    copyFileSync(inject(name).duckdb, db);
    return db;
  }

  test("leaves a non-starter's box empty, as in Monaco 2021", async () => {
    const { data } = await forecast(inject('f1db').duckdb, { season: 2021, grandPrix: 'Monaco' });
    const gridOf = (code) => data.find(({ driver }) => driver === code).grid;
    expect(['VER', 'SAI', 'HAM'].map(gridOf)).toEqual([2, 4, 7]);
  });

  onBothDatabases('from the official grid', (engine) =>
    test('is the same on the command line, over HTTP and from the library', async () => {
      const db = inject('f1db')[engine];
      const { data, grid, warnings } = await forecast(inject('f1db').duckdb);
      expect([grid, warnings, data.find((row) => row.grid === 1).driver]).toEqual([
        'official',
        [],
        'SAI',
      ]);
      expect(data.reduce((total, row) => total + row.win_pct, 0)).toBeCloseTo(100, 0);
      const { stdout } = await f1dw([
        'forecast',
        '--season',
        '2023',
        '--grand-prix',
        'Singapore',
        '--format',
        'json',
        '--db',
        db,
      ]);
      const cubes = await openCubes({ db, engine: 'database', timeoutSeconds: 600 });
      const reply = await (
        await createApp(cubes)
      ).inject('/api/forecast?season=2023&grand_prix=Singapore');
      await cubes.close();
      expect([JSON.parse(stdout), reply.json().data]).toEqual([data, data]);
    }),
  );

  test('is the same without the later races, without the result, and without the race', async () => {
    const db = copy();
    const [official, qualifying] = [await forecast(db), await forecast(db, { grid: 'qualifying' })];
    const deleteAll = (where) =>
      change(db, FACTS.map(({ name }) => `DELETE FROM ${name} WHERE ${sessions(where)}`).join(';'));
    await deleteAll('season > 2023 OR season = 2023 AND round > 15');
    await change(
      db,
      `UPDATE fact_result SET position = NULL, position_order = 21 - position_order, outcome = 'accident' WHERE is_start AND ${sessions('season = 2023 AND round = 15')}`,
    );
    expect(await forecast(db)).toEqual(official);
    await deleteAll("season = 2023 AND round = 15 AND kind = 'race'");
    expect(await forecast(db, { grid: 'qualifying' })).toEqual(qualifying);
    expect(await forecast(db)).toEqual({
      ...qualifying,
      warnings: [expect.stringMatching(/^No official grid.*order of qualifying/)],
    });
  });

  test("takes qualifying's laps where its list is missing, and else says what to fetch", async () => {
    const [db, query] = [copy(), { grandPrix: 'Bahrain' }];
    await change(
      db,
      `DELETE FROM fact_qualifying WHERE ${sessions('season = 2023')}; DELETE FROM fact_result WHERE ${sessions('season = 2023')}`,
    );
    await expect(forecast(db, query)).rejects.toThrow(/No qualifying.*"f1dw update 2023 --db /);
    await load({ db, paths: [realData('weekends', '2023', '01-bahrain-q.csv.gz')] });
    const { data, grid } = await forecast(db, query);
    expect([grid, data.length, data[0].driver, data[0].grid]).toEqual(['qualifying', 20, 'VER', 1]);
  });

  test.each(['everything', 'f1db'])(
    'beats the reference from 2014 to 2023, on %s',
    async (name) => {
      const { data, calibration } = await asked(inject(name).duckdb, (cubes) =>
        cubes.backtest({ seasons: '2014-2023' }),
      );
      const [model, grid] = data;
      expect([
        model.races,
        model.spearman >= 0.6556,
        model.winner_log_loss <= 1.218,
        model.top_ten_brier <= 0.1552,
      ]).toEqual([204, true, true, true]);
      expect([grid.spearman, grid.winners_hit, grid.winner_log_loss, grid.top_ten_brier]).toEqual([
        expect.closeTo(0.604, 2),
        109,
        expect.closeTo(1.496, 2),
        expect.closeTo(0.1708, 3),
      ]);
      const large = calibration.filter(({ starts }) => starts >= 150);
      expect(
        Math.max(...large.map((band) => Math.abs(band.forecast_pct - band.happened_pct))),
      ).toBeLessThan(8);
    },
  );
});
