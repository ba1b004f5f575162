import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { minBy } from '../../common/collections.ts';
import { openCubes } from '../../cube/open.ts';
import { answers, f1dw, newDb, onBothDatabases } from '../support/index.ts';
import { costMs, LAPS, loaded, madeUpRace, RACE } from './made-up.ts';

const near = (value, margin) => expect.closeTo(value, -Math.log10(2 * margin));
const gainS = (plan, asRun) => (costMs(plan) - costMs(asRun)) / 1000;

async function opened(laps) {
  const cubes = await openCubes({ db: await loaded(laps) });
  onTestFinished(() => cubes.close());
  return cubes;
}

onBothDatabases('in a made-up race', (engine) => {
  let db, cubes;
  beforeAll(async () => {
    db = await loaded(madeUpRace(), newDb(engine));
    cubes = await openCubes({ db, engine: engine === 'mysql' ? 'database' : 'memory' });
  });
  afterAll(() => cubes.close());
  const ask = (...plans) => cubes.strategy({ ...RACE, driver: 'T01', plans });

  test('the star has the parameters that it was made from', async () => {
    const measures = ['new_gap', 'tyre_wear', 'oldest_age_max'];
    expect(await answers(db, 'tyre_models', { by: ['tyre'], measures })).toEqual([
      ['HARD', near(0.6, 0.05), near(0.05, 0.005), 42],
      ['SOFT', 0, near(0.12, 0.005), 24],
    ]);
    expect(await answers(db, 'race_models', { measures: ['pit_loss', 'fuel_effect'] })).toEqual([
      [near(22, 0.3), near(-0.055, 0.005)],
    ]);
  });

  test('a plan gains what its tyres and stops save', async () => {
    const { data, race } = await ask('as-run', 's-8-h', 'S-18-H', 'S-14-H-36-S');
    expect(data.map(({ plan, stops, time_delta }) => [plan, stops, time_delta])).toEqual([
      ['S-8-H', 1, 0],
      ['S-8-H', 1, 0],
      ['S-18-H', 1, near(gainS('S-18-H', 'S-8-H'), 1.5)],
      ['S-14-H-36-S', 2, near(gainS('S-14-H-36-S', 'S-8-H'), 2)],
    ]);
    expect(data[2].time_delta_low).toBeLessThan(data[2].time_delta_high);
    expect([data[0].fit_error < 0.3, race.caveat]).toEqual([
      true,
      expect.stringContaining('a fit'),
    ]);
  });

  test('the search finds the best plan, and a window around it', async () => {
    const oneStops = Array.from({ length: LAPS - 1 }, (_, before) => `S-${before + 1}-H`);
    const best = minBy(oneStops, costMs);
    const { data } = await ask();
    expect(data.map(({ stops }) => stops)).toEqual([1, 2, 3]);
    expect(minBy(data, ({ time_delta }) => time_delta)).toBe(data[0]);
    expect(costMs(data[0].plan) - costMs(best)).toBeLessThan(1000);
    const [first, last] = data[0].windows.split('-').map(Number);
    const lap = Number(data[0].plan.split('-')[1]);
    expect([first < lap, lap < last, last - first < 12]).toEqual([true, true, true]);
  });

  test('it tells where the car rejoins, and its trace leaves the real one at the changed stop', async () => {
    const { race } = await ask('S-4-H', 'as-run');
    // After four laps it is 22 s down: behind the cars that started 6, 12 and 18 s back.
    expect(race.courses[0].rejoins).toEqual([{ lap_number: 4, place: 4, behind: 'T04' }]);
    const gapsOf = (trace) =>
      trace.filter(({ lap_number }) => lap_number > 1).map(({ gap_to_leader }) => gap_to_leader);
    expect(gapsOf(race.courses[1].trace)).toEqual(gapsOf(race.real_trace));
    expect(gapsOf(race.courses[0].trace).slice(0, 4)).toEqual([0, 0, 0, near(22, 2)]);
  });

  test('a tyre that goes further than any did is marked, and costs more than its line', async () => {
    const { data, warnings } = await ask('S-24-H', 'S-40-H');
    expect(data.map(({ is_stretched }) => is_stretched)).toEqual([false, true]);
    expect(data[1].time_delta).toBeGreaterThan(gainS('S-40-H', 'S-8-H') + 10);
    expect(warnings).toContainEqual(expect.stringMatching(/^S-40-H runs a tyre for longer/));
  });

  test.each([
    ['H', /two different compounds/],
    ['H-20-H', /two different compounds/],
    ['S-50-H', /laps from 1 to 49/],
    ['S-20-H-20-S', /stops in order/],
    ['M-20-H', /nobody raced on here.*S and H/],
    ['S-H', /cannot be read/],
    ['', /cannot be read/],
  ])('the plan "%s" is refused', (plan, why) => expect(ask(plan)).rejects.toThrow(why));

  test('a car that retired is declined, and a name that is not in the race is refused', async () => {
    expect(await cubes.strategy({ ...RACE, driver: 'T10' })).toMatchObject({
      data: [],
      race: null,
      reason: { message: expect.stringContaining('T10 stopped after 30 laps') },
    });
    await expect(cubes.strategy({ ...RACE, driver: 'ZZZ' })).rejects.toThrow(/Choose among T01/);
  });
});

test('a race as short as a sprint is searched for one stop at most', async () => {
  const cubes = await opened(madeUpRace().filter(({ lapNumber }) => lapNumber <= 22));
  const { data } = await cubes.strategy({ ...RACE, driver: 'T01' });
  expect(Math.max(...data.map(({ stops }) => stops))).toBe(1);
});

test('a stop under a flag is cheap, unless the flags are taken away', async () => {
  const cubes = await opened(madeUpRace({ flagLaps: [25, 26, 27] }));
  const deltaS = async (flags) =>
    (await cubes.strategy({ ...RACE, driver: 'T02', plans: ['S-25-H'], flags })).data[0].time_delta;
  expect([await deltaS(true), await deltaS(false)]).toEqual([near(-8.8, 1.5), near(1, 1.5)]);
});

test.each([
  ['wet', ({ lapNumber }) => (lapNumber > 40 ? { compound: 'INTERMEDIATE' } : {}), /wet or drying/],
  ['without tyres', () => ({ compound: null, tyreLifeLaps: null }), /no compounds/],
])('a race that is %s is declined', async (_, changes, why) => {
  const cubes = await opened(madeUpRace({ changes }));
  const { data, reason } = await cubes.strategy({ ...RACE, driver: 'T01' });
  expect([data, reason.message]).toEqual([[], expect.stringMatching(why)]);
});

test('the command and the route give the same rows, and the command fails where there are none', async () => {
  const db = await loaded(madeUpRace());
  const ask = (...more) =>
    f1dw(['strategy', '--season', '2023', '--grand-prix', 'Test', '--db', db, ...more]);
  const printed = await ask(
    '--driver',
    'T01',
    '--plan',
    'S-18-H',
    '--plan',
    'H-30-S',
    '--format',
    'json',
  );
  expect(printed.stderr).toMatch(/T01 ran S-8-H[^]*not a forecast/);
  expect(await ask('--driver', 'T10')).toMatchObject({ code: 1, stdout: '' });

  const cubes = await openCubes({ db });
  onTestFinished(() => cubes.close());
  const app = await createApp(cubes);
  const url = '/api/strategy?season=2023&grand_prix=Test&driver=T01&plan=S-18-H&plan=';
  expect((await app.inject(`${url}H-30-S`)).json().data).toEqual(JSON.parse(printed.stdout));
  expect((await app.inject(`${url}H`)).statusCode).toBe(400);
});
