import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { describeReal, newDb, newFolder, onBothDatabases, f1dw } from '../support/index.ts';

const near = (value) => expect.closeTo(value, 3);
const ofTeam = (rows, team) => rows.find((row) => row.team === team);

describeReal('the seasons of 2022 and 2023', () => {
  onBothDatabases('the cube', (database) => {
    let cubes;
    beforeAll(
      async () =>
        (cubes = await openCubes({
          db: inject('seasons')[database],
          engine: database === 'mysql' ? 'database' : 'memory',
        })),
    );
    afterAll(() => cubes.close());
    const bahrain = { season: 2023, grandPrix: 'Bahrain Grand Prix' };
    const ask = async (grand_prix, query, where = {}) =>
      (await cubes.query('laps', { ...query, where: { season: 2023, grand_prix, ...where } })).data;

    test('has the pace of Bahrain', async () => {
      expect(
        await ask(
          'Bahrain',
          { measures: ['pace', 'clean_lap_count'], by: ['driver'] },
          { driver: ['VER', 'ALO'] },
        ),
      ).toEqual([
        { driver: 'ALO', pace: near(98.131), clean_lap_count: 49 },
        { driver: 'VER', pace: near(97.455), clean_lap_count: 49 },
      ]);
      expect((await ask('Bahrain', { by: ['driver'], order: ['lap_time_avg'] }))[7].driver).toBe(
        'RUS',
      );
      expect(await ask('Bahrain', { by: ['team'], order: ['-speed_ls_avg'], limit: 2 })).toEqual([
        { team: 'Mercedes' },
        { team: 'Williams' },
      ]);
    });

    test('has the shares of Monaco and Australia', async () => {
      const shares = (rows) =>
        Object.fromEntries(
          rows.map(Object.values).map(([name, share]) => [name, Math.round(share)]),
        );
      expect(shares(await ask('Monaco', { measures: ['lap_share'], by: ['tyre'] }))).toMatchObject({
        HARD: 44,
        INTERMEDIATE: 26,
      });
      const timed = {
        measures: ['lap_share'],
        by: ['track_status'],
        where: ['season=2023', 'grand_prix=Australia', 'lap_kind!=no_time'],
      };
      expect(shares((await cubes.query('laps', timed)).data)).toMatchObject({ Clear: 84 });
    });

    test('leaves red flags and passes behind the safety car out of the pit measures', async () => {
      expect(
        (await cubes.query('laps', { measures: ['pit_stop_count', 'pit_time_avg'] })).data,
      ).toEqual([{ pit_stop_count: 1498, pit_time_avg: near(24.877) }]);
    });

    test.each([
      ['clean', -2.416, -0.767],
      ['all', -3.81, -1.683],
    ])('has the pace KPI over %s laps', async (basis, aston, alpine) => {
      const { data } = await cubes.kpi('pace', { ...bahrain, basis });
      expect(['Aston Martin', 'Alpine'].map((team) => ofTeam(data, team).change_pct)).toEqual([
        near(aston),
        near(alpine),
      ]);
    });

    test('shows that the whole field gained at Barcelona', async () => {
      const [row] = (await cubes.kpi('pace', { season: 2023, grandPrix: 'Spain', team: 'Ferrari' }))
        .data;
      expect([row.status, row.field_change_pct < -9 && row.field_change_pct > -11]).toEqual([
        'met',
        true,
      ]);
    });

    test('has the teammate gaps', async () => {
      const { data } = await cubes.kpi('teammate-gap', bahrain);
      expect(
        ['Aston Martin', 'McLaren', 'AlphaTauri'].map((team) => ofTeam(data, team)),
      ).toMatchObject([
        { gap: near(0.249), status: 'met', quicker: 'ALO' },
        { gap: near(0.4165), status: 'missed' },
        { gap: near(0.716), status: 'missed' },
      ]);
    });

    test.each(['speed', 'braking'])('says why %s has no data', async (name) => {
      const { data, warnings } = await cubes.kpi(name, { season: 2023 });
      expect(warnings).toContainEqual(expect.stringMatching(/^Baseline: .*no telemetry .*2022/));
      expect(warnings.join()).not.toMatch(/pools/);
      expect(data).toMatchObject(
        Array(10).fill({
          status: 'no_data',
          change_pct: null,
          reason: expect.stringMatching(/No telemetry for 2022/),
        }),
      );
    });
  });
});

describe('made-up seasons', () => {
  const race = (season, place, changes = {}, laps = 5) =>
    madeUpLaps(
      (driver, lap) => ({
        grandPrix: `${place} Grand Prix`,
        date: `${season}-06-${10 + place.length}`,
        team: season < 2024 ? 'AlphaTauri' : 'RB',
        lapTimeMs: 100_000,
        brakePct: 20,
        avgSpeedKph: 200,
        ...(changes.call?.(null, driver, lap) ?? changes),
      }),
      { laps },
    );
  const drsOnOddLaps = (_, lap) =>
    lap % 2 ? { drsPct: 9, lapTimeMs: 96_000, speedLsKph: 318 } : { drsPct: 0, speedLsKph: 300 };
  let cubes;
  beforeAll(async () => {
    const db = newDb();
    const laps = lapsCsv(
      ...['A', 'Bb', 'Ccc', 'Moved', 'Soaked'].map((place) => race(2023, place)),
      race(2024, 'A', { lapTimeMs: 99_000, brakePct: 19, avgSpeedKph: 202 }, 50),
      race(2024, 'Bb', { lapTimeMs: 95_000, brakePct: 19, avgSpeedKph: 204 }),
      race(2024, 'Ccc', { lapTimeMs: 80_000, brakePct: 19, avgSpeedKph: 250 }),
      race(2024, 'Moved', { lapTimeMs: 50_000 }),
      race(2024, 'Soaked', { lapTimeMs: 150_000, compound: 'WET' }),
      race(2024, 'A', { lapTimeMs: 10_000, session: 'sprint' }),
      race(2025, 'A', drsOnOddLaps),
      race(2026, 'A', { drsPct: 0 }),
    );
    const circuits =
      'Name,Circuit_Name,Season\nMoved Grand Prix,Old Ring,2023\nMoved Grand Prix,New Ring,2024\n';
    await load({ db, paths: [newFolder({ 'laps.csv': laps, 'grand_prix.csv': circuits })] });
    cubes = await openCubes({ db });
  });
  afterAll(() => cubes.close());

  test('a season is the median of its dry races on the same circuit, through a change of name', async () => {
    const answer = await cubes.kpi('pace', { season: 2024 });
    expect(answer.data).toMatchObject([
      {
        team: 'RB',
        change_pct: -5,
        field_change_pct: -5,
        target: -4,
        status: 'met',
        races: 3,
        laps: 114,
      },
    ]);
    expect(answer.grands_prix.map((row) => [row.change_pct, row.status])).toEqual([
      [-1, 'missed'],
      [-5, 'met'],
      [-20, 'met'],
      [null, 'no_data'],
    ]);
    expect(answer.drivers.map((row) => [row.driver, row.laps])).toEqual([
      ['AAA', 57],
      ['BBB', 57],
    ]);
    expect((await cubes.kpi('pace', { season: 2024, basis: 'all' })).data[0]).toMatchObject({
      change_pct: -3,
      races: 4,
    });
  });

  test('a query that pools sprints with races is warned', async () => {
    const warnings = async (where) =>
      (await cubes.query('laps', { measures: ['lap_count'], where })).warnings;
    expect([await warnings([]), await warnings(['session=race'])]).toEqual([
      [expect.stringMatching(/pools every session.*race, sprint/)],
      [],
    ]);
  });

  test('a baseline that is not loaded is the reason', async () => {
    expect((await cubes.kpi('pace', { season: 2024, baseline: 2021 })).data[0].reason).toMatch(
      /no timed laps of the 22 races of 2021.*"f1dw update 2021 --db [^ ]+"/,
    );
  });

  test('speed must rise, and braking fall', async () => {
    expect((await cubes.kpi('speed', { season: 2024 })).data).toMatchObject([
      { change_pct: 2, status: 'missed' },
    ]);
    expect((await cubes.kpi('braking', { season: 2024 })).data).toMatchObject([
      { change_pct: -5, status: 'met' },
    ]);
  });

  test('DRS compares laps with and without, and is no_data from 2026', async () => {
    expect((await cubes.kpi('drs', { season: 2025 })).data).toMatchObject([
      { change_pct: -4, top_speed_change_pct: 6, status: 'met', laps: 8 },
    ]);
    expect((await cubes.kpi('drs', { season: 2026 })).data).toMatchObject([
      { change_pct: null, status: 'no_data', reason: 'There is no DRS from 2026.' },
    ]);
  });
});

test.each(['pace', 'teammate-gap', 'speed', 'braking', 'drs'])(
  'the demo fills the %s KPI',
  async (name) => {
    const cubes = await openCubes({ db: inject('demo').duckdb });
    const { data } = await cubes.kpi(name, { season: 2025 }).finally(() => cubes.close());
    expect(data.filter(({ status }) => status !== 'no_data')).toHaveLength(10);
  },
);

test('targets can be set, and the gain in top speed has its own verdict', async () => {
  const args = [
    'kpi',
    'drs',
    '--season',
    '2025',
    '--db',
    inject('demo').duckdb,
    '--format',
    'json',
  ];
  const { stdout, stderr } = await f1dw([...args, '--target', '-50', '--top-speed-target', '1']);
  expect(JSON.parse(stdout)[0]).toMatchObject({
    target: -50,
    top_speed_target: 1,
    lap_time_status: 'missed',
    top_speed_status: 'met',
    status: 'missed',
  });
  expect(stderr).toMatch(/laps in traffic with laps in free air/);
  expect((await f1dw([...args, '--target', 'soon'])).stderr).toMatch(/must be a number/);
});
