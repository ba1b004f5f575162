// A made-up race that is told twice, by timed laps with holes and by the official lists.
import { expect, test } from 'vitest';
import { stopKinds } from '../../analysis/race/stop-kinds.ts';
import { longRunLaps } from '../../analysis/pace/long-runs.ts';
import { Random } from '../../common/random.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { DUMP } from '../history/made-up-dump.ts';
import { lapsCsv, plainCsv } from '../support/fixtures.ts';
import { answers, f1dw, newDb, newFolder, onBothDatabases, sql } from '../support/index.ts';
import { lapOf, lapsFile, telemetryFile } from '../traces/made-up.ts';

const DRIVERS = ['AAA', 'BBB', 'CCC', 'DDD', 'EEE', 'FFF'];
const LAPS = 16;
const SAFETY_CAR_LAP = 3;

/** Each car is 0.3 s a lap slower than the last. All follow the safety car through the pit lane, and later stop once. */
const RACE = DRIVERS.flatMap((driver, behind) =>
  Array.from({ length: LAPS }, (_, before) => {
    const lapNumber = before + 1;
    const isAfterStop = lapNumber > 9;
    const laneMs = { [SAFETY_CAR_LAP]: 16_000, 9: 21_000 };
    return {
      driver,
      team: `Team ${behind >> 1}`,
      grandPrix: 'Test Grand Prix',
      date: '2023-03-19 15:00:00',
      statusCodes: lapNumber === SAFETY_CAR_LAP ? '4' : '1',
      lapNumber,
      lapTimeMs: 90_000 + 300 * behind + 7 * lapNumber,
      compound: isAfterStop ? 'HARD' : 'SOFT',
      tyreLifeLaps: isAfterStop ? lapNumber - 9 : lapNumber,
      // As OpenF1 has it: a new stint at every pit exit.
      stint: 1 + Number(lapNumber > SAFETY_CAR_LAP) + Number(isAfterStop),
      pitInMs: laneMs[lapNumber] ? lapNumber * 100_000 : null,
      pitOutMs: laneMs[before] ? before * 100_000 + laneMs[before] : null,
    };
  }),
);

const idOf = (driver) => DRIVERS.indexOf(driver) + 1;

const dumpOf = (laps, more = {}) =>
  newFolder({
    'circuits.csv': DUMP['circuits.csv'],
    'races.csv': DUMP['races.csv'],
    'constructors.csv': DUMP['constructors.csv'],
    'status.csv': DUMP['status.csv'],
    'drivers.csv': plainCsv(
      'driverId,driverRef,code,forename,surname,dob,nationality',
      DRIVERS.map((code) => `${idOf(code)},test_${code},${code},Test,${code},1999-01-01,Testish`),
    ),
    'results.csv': plainCsv(
      'resultId,raceId,driverId,constructorId,grid,position,positionText,positionOrder,points,laps,fastestLapSpeed,statusId',
      DRIVERS.map(idOf).map(
        (id) => `${id},2,${id},1,${7 - id},${id},${id},${id},${10 - id},${LAPS},\\N,1`,
      ),
    ),
    'lap_times.csv': plainCsv(
      'raceId,driverId,lap,position,milliseconds',
      laps.map(
        (lap) => `2,${idOf(lap.driver)},${lap.lapNumber},${idOf(lap.driver)},${lap.lapTimeMs}`,
      ),
    ),
    ...more,
  });

const timed = (laps) => newFolder({ 'laps.csv': lapsCsv(laps) });

async function loaded(db, ...folders) {
  for (const folder of folders) await load({ db, paths: [folder] });
  return db;
}

const withoutLapOne = RACE.map((lap) => (lap.lapNumber === 1 ? { ...lap, lapTimeMs: null } : lap));

const lapsOf = (db) =>
  sql(
    db,
    `SELECT driver, lap_number, lap_time_s, position, lap_kind, is_lap_time_filled, teammate_lap_delta_s, gap_to_leader_s
     FROM laps_flat ORDER BY driver, lap_number`,
  );

const RESULT = { by: ['driver', 'place', 'position', 'grid', 'outcome'], measures: ['points'] };

onBothDatabases('timed laps and official results', (engine) => {
  test('meet in either order, and what is filled in is marked', async () => {
    const first = await loaded(newDb(engine), timed(withoutLapOne), dumpOf(RACE));
    const second = await loaded(newDb(engine), dumpOf(RACE), timed(withoutLapOne));
    expect(await lapsOf(second)).toEqual(await lapsOf(first));
    const start = { where: ['lap_number=1', 'driver=BBB'], by: ['position', 'lap_kind'] };
    const measures = ['lap_time_max', 'teammate_delta_avg', 'lap_times_filled_count'];
    expect(await answers(first, 'laps', { ...start, measures })).toEqual([
      [2, 'start', 90.307, 0.3, 1],
    ]);
    for (const db of [first, second])
      expect((await answers(db, 'drives', RESULT))[1]).toEqual(['BBB', 2, 2, 5, 'finished', 8]);
  });

  test('part again when the official laps lose a lap', async () => {
    const rest = RACE.filter(({ lapNumber }) => lapNumber > 1);
    const db = await loaded(newDb(engine), timed(withoutLapOne), dumpOf(RACE), dumpOf(rest));
    const never = await loaded(newDb(engine), timed(withoutLapOne), dumpOf(rest));
    expect(await lapsOf(db)).toEqual(await lapsOf(never));
    expect((await lapsOf(db))[0]).toMatchObject({ lap_time_s: null, lap_kind: 'no_time' });
  });
});

test('a running server sees what later results give to the laps', async () => {
  const db = await loaded(newDb(), timed(withoutLapOne));
  const cubes = await openCubes({ db }, ['laps']);
  const untimed = async () => (await cubes.query('laps', { measures: ['no_time_count'] })).data;
  try {
    expect(await untimed()).toEqual([{ no_time_count: 6 }]);
    await loaded(db, dumpOf(RACE));
    await expect.poll(untimed, { timeout: 60_000 }).toEqual([{ no_time_count: 0 }]);
  } finally {
    await cubes.close();
  }
});

test('official laps that are numbered differently give nothing', async () => {
  const others = RACE.map((lap) => ({ ...lap, lapTimeMs: lap.lapTimeMs + 1000 }));
  const db = await loaded(newDb(), timed(withoutLapOne), dumpOf(others));
  expect(await answers(db, 'laps', { measures: ['no_time_count'] })).toEqual([[6]]);
});

test('following the safety car through the pit lane is no stop, and begins no stint', async () => {
  const db = await loaded(newDb(), timed(RACE));
  expect(await answers(db, 'drives', { by: ['strategy', 'stops'] })).toEqual([['S-H', 1]]);
  expect(
    await answers(db, 'laps', { by: ['stop_kind'], measures: ['lap_count', 'pit_stop_count'] }),
  ).toEqual([
    ['safety_car', 6, 0],
    ['stop', 6, 6],
    [null, 84, 0],
  ]);
});

test('from times alone, the official list tells stops from passes and from a red flag', () => {
  const field = (lapNumber, timesMs) =>
    timesMs.map((pitTimeMs, driverKey) => ({
      driverKey,
      lapNumber,
      pitTimeMs,
      isLongStay: pitTimeMs > 120_000,
      hasChangedTyres: null,
      flag: null,
    }));
  const kinds = (...visits) =>
    stopKinds([...field(30, [21_000]), ...field(33, [21_500]), ...visits], () => 4).slice(2);
  expect(kinds(...field(2, [16_000, 16_400, 17_000, 25_000])).join()).toBe(
    'safety_car,safety_car,safety_car,stop',
  );
  expect(kinds(...field(2, [20_500, 21_000, 22_000, 25_000])).join()).toBe('stop,stop,stop,stop');
  expect(kinds(...field(2, [16_000])).join()).toBe('stop');
  expect(kinds(...field(2, [900_000])).join()).toBe('garage');
  const wait = field(5, [900_000, 900_000, 900_000]);
  expect(kinds(...wait, ...field(6, [35_000, 900_000])).slice(3)).toEqual(['red_flag', 'red_flag']);
  expect(kinds(...wait, ...field(6, [35_000, 36_000])).slice(3)).toEqual(['stop', 'stop']);
});

test('laps that were filtered out leave the stops unknown, and never 0', async () => {
  const db = await loaded(newDb(), timed(RACE.filter((lap) => !lap.pitInMs && !lap.pitOutMs)));
  for (const cube of ['laps', 'stints'])
    expect(await answers(db, cube, { measures: ['pit_stop_count'] })).toEqual([[null]]);
});

test.each([
  ['first', ({ lapNumber }) => lapNumber <= 9, '?-H'],
  ['last', ({ lapNumber }) => lapNumber > 9, 'S-?'],
])('a strategy shows that its %s stint is unknown', async (_, isLost, strategy) => {
  const lost = { compound: null, tyreLifeLaps: null, stint: null };
  const laps = RACE.map((lap) => (lap.driver === 'BBB' && isLost(lap) ? { ...lap, ...lost } : lap));
  const db = await loaded(newDb(), timed(laps));
  expect(await answers(db, 'drives', { by: ['strategy', 'stops'], where: ['driver=BBB'] })).toEqual(
    [[strategy, 1]],
  );
});

test('a lap without a leader is remarked on', async () => {
  const laps = RACE.map((lap) => ({
    ...lap,
    position: idOf(lap.driver) + (lap.lapNumber === 1 ? 2 : 0),
  }));
  const { warnings } = await load({ db: newDb(), paths: [timed(laps)] });
  expect(warnings.join()).toMatch(/no leader on lap 1,/);
});

test('a qualifying takes its parts and its order from the official times', async () => {
  const run = (driver, timesMs) =>
    timesMs
      .flatMap((lapTimeMs) => [{ pitOutMs: 1000 }, { lapTimeMs }, { pitInMs: 2000 }])
      .map((lap, before) => ({
        ...lap,
        driver,
        grandPrix: 'Test Grand Prix',
        date: '2023-03-18 15:00:00',
        session: 'qualifying',
        lapNumber: before + 1,
      }));
  // It rained in Q3, and BBB's quickest lap of all did not count.
  const laps = [
    ...run('AAA', [81_000, 80_500, 90_000]),
    ...run('BBB', [80_900, 80_100, 79_000, 91_000]),
  ];
  const qualifying = plainCsv('qualifyId,raceId,driverId,constructorId,number,position,q1,q2,q3', [
    '1,2,1,1,1,1,1:21.000,1:20.500,1:30.000',
    '2,2,2,1,2,2,1:20.900,1:20.100,1:31.000',
  ]);
  const db = await loaded(newDb(), timed(laps), dumpOf(RACE, { 'qualifying.csv': qualifying }));
  expect(await answers(db, 'drives', { by: ['place', 'driver'], measures: ['best_lap'] })).toEqual([
    [1, 'AAA', 80.5],
    [2, 'BBB', 80.1],
  ]);
  const flying = { where: ['driver=BBB', 'lap_kind=clean,slow'], measures: ['lap_time_min'] };
  expect(await answers(db, 'laps', { ...flying, by: ['qualifying_part', 'is_voided'] })).toEqual([
    [1, false, 80.9],
    [2, false, 80.1],
    [3, false, 91],
    [null, true, 79],
  ]);
});

test('a trace that was loaded before the official times follows them', async () => {
  const event = { season: 2023, grandPrix: 'Test Grand Prix', session: 'qualifying' };
  const db = newDb();
  const [quickest, next] = [lapOf('AAA', 2), lapOf('AAA', 3)];
  await load({ db, paths: [newFolder({ 'laps.csv': lapsFile() })], ...event });
  await load({ db, paths: [newFolder({ 'a.csv': telemetryFile([quickest, next]) })], ...event });
  const best = () => answers(db, 'corners', { by: ['lap_number'], where: ['is_best=true'] });
  expect(await best()).toEqual([[2]]);

  const qualifying = plainCsv('qualifyId,raceId,driverId,constructorId,number,position,q1,q2,q3', [
    `1,2,1,1,1,1,1:${(next.lapTimeMs / 1000 - 60).toFixed(3)},\\N,\\N`,
  ]);
  await load({ db, paths: [dumpOf(RACE, { 'qualifying.csv': qualifying })] });
  expect(await best()).toEqual([[3]]);
});

test('a count of tyre age that restarts behind the safety car is no stop on a fresh set', async () => {
  const restarted = RACE.map((lap) =>
    lap.driver === 'CCC' && lap.lapNumber > SAFETY_CAR_LAP && lap.lapNumber <= 9
      ? { ...lap, tyreLifeLaps: lap.lapNumber - SAFETY_CAR_LAP }
      : lap,
  );
  const db = await loaded(newDb(), timed(restarted));
  expect(await answers(db, 'drives', { by: ['strategy', 'stops'] })).toEqual([['S-H', 1]]);
});

test('f1dw check doubts a race whose order cannot be told, and still passes', async () => {
  const stopped = RACE.map((lap) => (lap.lapNumber === 5 ? { ...lap, lapTimeMs: null } : lap));
  const db = await loaded(newDb(), timed(stopped));
  const { code, stdout } = await f1dw(['check', '--db', db]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^doubt +Every session has one winner.*\n +2023 Test Grand Prix, race$/m);
  expect(
    await answers(db, 'stints', { measures: ['undercuts_worked'], where: ['stint=2'] }),
  ).toEqual([[null]]);
  await loaded(db, dumpOf(RACE));
  expect((await f1dw(['check', '--db', db])).stdout).not.toContain('doubt');
  expect(await answers(db, 'stints', { measures: ['undercuts_worked'] })).toEqual([[0]]);
});

test('a run on light fuel is a long run if no lap cools the tyres', () => {
  expect(longRunLaps([83_000, 82_500, 83_200, 82_600, 82_400], 81_000)).not.toContain(false);
  const pushing = [81_500, 81_400, 81_300, 81_200, 81_000].flatMap((ms) => [ms, 130_000]);
  expect(longRunLaps(pushing, 81_000)).not.toContain(true);
});

const HOLES = {
  'lap 1': () => withoutLapOne,
  'some times': (random) =>
    RACE.map((lap) => (random.chance(0.05) ? { ...lap, lapTimeMs: null } : lap)),
  'some laps': (random) => RACE.filter(() => !random.chance(0.08)),
  'a whole car': (random) => {
    const lost = DRIVERS[Math.floor(random.next() * DRIVERS.length)];
    return RACE.filter(({ driver }) => driver !== lost);
  },
  'the tyres': () =>
    RACE.map((lap) => ({ ...lap, compound: null, tyreLifeLaps: null, stint: null })),
  'the track status': () => RACE.map((lap) => ({ ...lap, statusCodes: null })),
};

test.each(Object.keys(HOLES))(
  'without %s, places and gaps stay right, and stops are right or unknown',
  async (hole) => {
    const random = new Random(hole.length);
    const db = await loaded(newDb(), dumpOf(RACE));
    for (let round = 0; round < 3; round++) {
      await loaded(db, timed(HOLES[hole](random)));
      const drives = await answers(db, 'drives', {
        by: ['driver', 'place', 'stops'],
        measures: ['gap_to_leader'],
      });
      expect(drives.length).toBeGreaterThanOrEqual(5);
      for (const [driver, place, stops, gapS] of drives) {
        expect([place, stops ?? 1], driver).toEqual([idOf(driver), 1]);
        expect(gapS).toBeCloseTo(0.3 * LAPS * (place - 1), 3);
      }
    }
  },
);
