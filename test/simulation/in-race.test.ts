import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { sum } from '../../common/statistics.ts';
import { openCubes } from '../../cube/open.ts';
import { f1dw } from '../support/index.ts';
import { LAPS, loaded, madeUpRace, RACE } from './made-up.ts';

const LAPS_RUN = madeUpRace({ flagLaps: [25, 26, 27] });

let db, cubes;
beforeAll(async () => (cubes = await openCubes({ db: (db = await loaded(LAPS_RUN)) })));
afterAll(() => cubes.close());

const from = (lap, own = cubes) => own.forecast({ ...RACE, lap, laps: LAPS });
const rowOf = ({ data }, driver) => data.find((row) => row.driver === driver);

async function opened(laps) {
  const own = await openCubes({ db: await loaded(laps) });
  onTestFinished(() => own.close());
  return own;
}

test.each([1, 12, 26, 31])('from lap %i it is the same without the later laps', async (lap) => {
  const cut = await opened(LAPS_RUN.filter(({ lapNumber }) => lapNumber <= lap));
  const whole = await from(lap);
  expect(await from(lap, cut)).toEqual(whole);
  expect(sum(whole.data.map(({ win_pct }) => win_pct))).toBeCloseTo(100, 0);
});

test('it counts the stop that a leader still owes', async () => {
  const forecast = await from(21);
  // T02 leads on the road on its first set, with T01 a few seconds behind and done with stopping.
  expect(rowOf(forecast, 'T02')).toMatchObject({ position: 1, rejoin_place: 4 });
  expect(rowOf(forecast, 'T02').pit_window_from).toBe(22);
  expect(rowOf(forecast, 'T02').expected_place).toBeGreaterThan(1.5);
});

test('a car that is out has no chance, and at the flag nothing is left open', async () => {
  expect((await from(32)).data.at(-1)).toMatchObject({
    driver: 'T10',
    top_ten_pct: 0,
    position: null,
  });
  const { data } = await from(LAPS);
  expect(data.map(({ expected_place }) => expected_place)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(data[0]).toMatchObject({ win_pct: 100, pit_window_from: null, rejoin_place: null });
});

test('the chances of winning run lap by lap, until the rain', async () => {
  const changes = ({ lapNumber }) => (lapNumber > 40 ? { compound: 'INTERMEDIATE' } : {});
  const wet = await opened(madeUpRace({ changes }));
  const { data, warnings } = await wet.winChances({ ...RACE, laps: LAPS });
  expect([data.at(-1).lap_number, warnings]).toEqual([
    40,
    [expect.stringMatching(/lap 41: in a wet/)],
  ]);
  expect((await from(45, wet)).reason.message).toMatch(/no forecast from lap 45/);
});

test('the command says what it has to assume, and refuses what it cannot do', async () => {
  const ask = (...more) =>
    f1dw(['forecast', '--season', '2023', '--grand-prix', 'Test', '--db', db, ...more]);
  const { stdout, stderr } = await ask('--lap', '80', '--format', 'json');
  expect(JSON.parse(stdout)).toHaveLength(10);
  expect(stderr).toMatch(/distance is unknown[^]*end with lap 50, so this is from there/);
  expect((await ask('--lap', '0')).stderr).toMatch(/from 1 to 200/);
  expect((await ask('--session', 'sprint')).stderr).toMatch(/Name a lap/);
  expect((await ask('--at', '50')).stderr).toMatch(/--at needs --backtest/);
});
