import { beforeAll, expect, inject, test } from 'vitest';
import { fitPace } from '../../analysis/pace/pace-model.ts';
import { raceGaps } from '../../analysis/race/race-clock.ts';
import { load } from '../../etl/load.ts';
import {
  answers,
  describeReal,
  f1dw,
  newDb,
  newFolder,
  one,
  realData,
  sql,
} from '../support/index.ts';
import { DRY_RACE_LAPS, heldOutErrors } from './held-out.js';

describeReal('the pace of 2022 and 2023', () => {
  const db = inject('everything').duckdb;
  const ask = (query, cube = 'laps') => answers(db, cube, query);
  const BAHRAIN = ['season=2023', 'grand_prix=Bahrain'];

  test('is modelled in the 38 dry races, and wear is negative in at most 4 of 85 cells', async () => {
    expect(await ask({ by: ['pace_basis'], measures: ['session_count'] })).toEqual([
      ['model', 38],
      ['wet', 6],
    ]);
    const cells = await ask({
      by: ['season', 'round', 'tyre'],
      measures: ['tyre_wear'],
      where: ['pace_basis=model', 'tyre_life!=null', 'clean_lap_count>=50'],
    });
    expect(cells).toHaveLength(85);
    expect(cells.filter((cell) => !(cell[3] >= 0)).length).toBeLessThanOrEqual(4);
  });

  test('predicts held-out stints to within 0.44 s', async () => {
    const { stints, laps, modelS, driversMeanS } = heldOutErrors(
      await sql(inject('seasons').duckdb, DRY_RACE_LAPS),
      {
        fitPace,
        raceGaps,
      },
    );
    expect([stints, laps, driversMeanS.toFixed(2)]).toEqual([1782, 31_766, '1.27']);
    expect(modelS).toBeLessThanOrEqual(0.44);
  });

  test.each([[[]], [['pace_basis=model']]])(
    'has Verstappen first, Pérez second and de Vries near the end: %j',
    async (only) => {
      const order = (
        await ask({ by: ['driver'], where: ['season=2023', ...only], order: ['pace_gap_pct'] })
      ).flat();
      expect(order.slice(0, 2)).toEqual(['VER', 'PER']);
      expect(order.slice(-6)).toContain('DEV');
    },
  );

  test("gives Bahrain's wear, pit loss, strategies and gaps", async () => {
    const [[hard, pitLoss]] = await ask({
      measures: ['tyre_wear', 'pit_loss'],
      where: [...BAHRAIN, 'tyre=HARD'],
    });
    expect([hard, pitLoss]).toEqual([expect.closeTo(0.116, 1.7), expect.closeTo(25.1, -0.4)]);
    expect(
      await ask(
        {
          by: ['strategy', 'stops'],
          measures: ['lap_count'],
          where: [...BAHRAIN, 'driver=Alonso'],
        },
        'stints',
      ),
    ).toEqual([['S-H-H', 2, 57]]);
    expect(
      await ask({
        measures: ['gap_to_leader', 'gap_ahead'],
        where: [...BAHRAIN, 'driver=ALO', 'lap_number=57'],
      }),
    ).toEqual([[38.637, 26.65]]);
  });

  test('has the official gaps, wherever it has any', async () => {
    const [compared, agreeing] = await one(
      db,
      `SELECT COUNT(*), COUNT(*) FILTER (ABS(t.gap_to_leader_ms - o.gap_to_leader_ms) <= 500) FROM fact_lap t JOIN fact_race_lap o
       ON o.session_key = t.session_key AND o.driver_key = t.driver_key AND o.lap_number = t.lap_number_key WHERE t.gap_to_leader_ms IS NOT NULL`,
    );
    expect(compared).toBeGreaterThan(40_000);
    // The rest are of Spain 2023, whose first laps are wrong in the files.
    expect(agreeing / compared).toBeGreaterThan(0.97);
  });

  test("keeps a red flag's wait out of the official laps' mean, but not out of their sum", async () => {
    const [[mean, longest]] = await ask(
      { measures: ['lap_time_avg', 'lap_time_max'], where: ['season=2011', 'grand_prix=Canada'] },
      'race_laps',
    );
    expect([mean < 110, longest > 7000]).toEqual([true, true]);
  });

  test.each([
    ['laps', 'driver=Hamilton', 'driver', 'HAM'],
    ['results', 'driver=Hamilton', 'driver', 'HAM'],
    ['laps', 'driver_name=VER', 'driver_name', 'Max Verstappen'],
    ['laps', 'circuit=Monza', 'circuit', 'Autodromo Nazionale di Monza'],
    ['laps', 'circuit=Austin', 'circuit', 'Circuit of the Americas'],
    ['laps', 'grand_prix=Silverstone', 'grand_prix', 'British Grand Prix'],
  ])('in %s, %s finds what was meant', async (cube, filter, by, meant) => {
    expect(await ask({ by: [by], where: [filter] }, cube)).toEqual([[meant]]);
  });
});

describeReal('real qualifying and practice', () => {
  const db = newDb();
  beforeAll(() => load({ db, paths: [realData('weekends', '2023')] }));
  const where = (session) => ['grand_prix=Bahrain', `session=${session}`];

  test('has Leclerc third in Bahrain, and no pit stops', async () => {
    expect(
      (
        await answers(db, 'laps', {
          by: ['driver'],
          where: where('Q'),
          order: ['pace_gap_pct'],
          limit: 3,
        })
      ).flat(),
    ).toEqual(['VER', 'PER', 'LEC']);
    expect(await answers(db, 'laps', { measures: ['pit_stop_count', 'pit_time_min'] })).toEqual([
      [0, null],
    ]);
  });

  test("has Red Bull's and Alonso's long runs ahead in its second practice", async () => {
    const runs = await answers(db, 'laps', {
      by: ['driver'],
      where: [...where('FP2'), 'tyre=SOFT'],
      order: ['long_run_pace'],
      limit: 3,
    });
    expect(runs.flat()).toEqual(['VER', 'ALO', 'PER']);
  });
});

describeReal("a red flag's wait stays out of the means", () => {
  test('the sprint of São Paulo 2025 restarts for all on one lap', async () => {
    const [out, db] = [newFolder(), newDb()];
    await f1dw([
      'fetch',
      '2025',
      '--round',
      '21',
      '--session',
      'sprint',
      '--no-telemetry',
      '--mirror',
      realData('mirror'),
      '--out',
      out,
    ]);
    await load({ db, paths: [out] });
    expect(
      await answers(db, 'laps', {
        by: ['lap_kind'],
        measures: ['lap_count'],
        where: ['lap_number=9'],
      }),
    ).toEqual([['restart', 18]]);
    const [[lap, sector, delta, longest]] = await answers(db, 'laps', {
      measures: ['lap_time_avg', 'sector1_avg', 'teammate_delta_max', 'lap_time_max'],
    });
    expect([lap < 82, sector < 23, delta < 60, longest > 1300]).toEqual([true, true, true, true]);
  });
});
