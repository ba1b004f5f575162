// Race control, penalties, flags, overtakes and the review, on races that are made up.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { announcedPenalties } from '../../analysis/events/announced-penalties.ts';
import { announcedPeriods, periodsOfLaps } from '../../analysis/events/periods.ts';
import { conditionsOf } from '../../analysis/race/conditions.ts';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { compoundOf } from '../../racing/compounds.ts';
import { carsIn, categoryOf } from '../../racing/race-control.ts';
import { fetchFrom, standIn } from '../fetch/fetch-from.ts';
import { lapsCsv, madeUpLaps, plainCsv } from '../support/fixtures.ts';
import { answers, f1dw, newDb, newFolder, onBothDatabases } from '../support/index.ts';

const heard = (...messages) =>
  messages.map(([lap_number, message]) => ({
    lap_number,
    message,
    category: categoryOf(message),
    driver_key: Number(carsIn(message)[0]?.number),
  }));

describe('race control', () => {
  test.each([
    ['CHEQUERED FLAG', 'chequered_flag'],
    ['CORRECTION: RED FLAG', 'red_flag'],
    ['VSC DEPLOYED', 'vsc'],
    ['INCIDENT INVOLVING CAR 7 (AAA) NOTED - FAILING TO SERVE PENALTY CORRECTLY', 'incident'],
    ['FORMATION LAP WILL BE STARTED BEHIND THE SAFETY CAR', 'other'],
    ['A GOAT IS LOOSE', 'other'],
  ])('"%s" is %s', (message, category) => expect(categoryOf(message)).toBe(category));

  test('a penalty counts once, as it last stood', () => {
    const penalties = announcedPenalties(
      heard(
        [2, '5 SECOND TIME PENALTY FOR CAR 7 (AAA) - 4 TRACK LIMITS'],
        [9, 'PENALTY SERVED - 5 SECOND TIME PENALTY FOR CAR 7 (AAA) - TRACK LIMITS'],
        [10, '5 SECOND TIME PENALTY FOR CAR 8 (BBB) - RUDE GESTURES'],
        [11, 'CORRECTION: 10 SECOND STOP/GO PENALTY FOR CAR 8 (BBB) - RUDE GESTURES'],
        [12, 'DRIVE THROUGH PENALTY FOR CAR 9 (CCC)'],
        [13, 'DRIVE THROUGH PENALTY FOR CAR 9 (CCC) WITHDRAWN'],
        [14, '3 PLACE GRID PENALTY FOR CAR 9 (CCC) - CAUSING A COLLISION'],
      ),
    );
    expect(penalties.map((one) => [one.kind, one.timeMs, one.offence, one.isServed])).toEqual([
      ['time', 5000, 'track limits', true],
      ['stop_and_go', 10_000, 'rude gestures', false],
    ]);
  });

  test('a flag ends where the next begins, and the restart is part of a red one', () => {
    const periods = announcedPeriods(
      heard(
        [3, 'VIRTUAL SAFETY CAR DEPLOYED'],
        [4, 'SAFETY CAR DEPLOYED'],
        [5, 'RED FLAG'],
        [6, 'SAFETY CAR DEPLOYED'],
        [6, 'TRACK CLEAR'],
        [7, 'STANDING START'],
        [18, 'SAFETY CAR DEPLOYED'],
        [20, 'CHEQUERED FLAG'],
        [20, 'RED FLAG'],
      ),
    );
    expect(periods.map((one) => Object.values(one).join(' '))).toEqual([
      'vsc 3 4',
      'safety_car 4 5',
      'red_flag 5 7',
      'safety_car 18 20',
    ]);
  });

  test("without messages, the laps' status tells", () => {
    const laps = [1, 6, 7, 1, 4, 5, 4, 2].map((status, at) => ({ lapNumber: at + 1, status }));
    expect(periodsOfLaps(laps).map((one) => Object.values(one).join(' '))).toEqual([
      'vsc 2 3',
      'safety_car 5 5',
      'red_flag 6 7',
    ]);
  });
});

test('conditions and compounds are unknown where nothing tells them', () => {
  const none = { onSlicks: 0, onWets: 0, withoutRain: 0, inRain: 0 };
  const sessions = [{}, { inRain: 9 }, { onSlicks: 99, inRain: 9 }, { onSlicks: 9, onWets: 9 }];
  expect(sessions.map((counts) => conditionsOf({ ...none, ...counts }))).toEqual([
    null,
    null,
    'dry',
    'mixed',
  ]);
  expect([
    compoundOf('SOFT', { season: 2018, round: 1 }),
    compoundOf('SOFT', { season: 2023, round: 1 }),
    compoundOf('SOFT', { season: 2023, round: null }),
    compoundOf('TEST_UNKNOWN', { season: 2023, round: 1 }),
  ]).toEqual(['SOFT', 'C3', null, null]);
});

/** BBB passes AAA on lap 4, and DDD spins behind EEE on lap 5. CCC stops under a VSC on laps 8 and 9. */
function race() {
  const drivers = ['AAA', 'BBB', 'CCC', 'DDD', 'EEE'];
  const extraMs = { 'AAA 4': 1500, 'DDD 5': 9000, 'CCC 9': 12_000 };
  const timeMs = (driver, lap) =>
    (lap === 8 || lap === 9 ? 120_000 : 90_000) +
    (lap === 1 ? 1000 * drivers.indexOf(driver) : 0) +
    (extraMs[`${driver} ${lap}`] ?? 0);
  const clockMs = (driver, lap) => (lap ? clockMs(driver, lap - 1) + timeMs(driver, lap) : 0);
  return madeUpLaps(
    (driver, lap) => ({
      team: `Team ${driver}`,
      lapTimeMs: timeMs(driver, lap),
      sector1Ms: timeMs(driver, lap) - 60_000,
      sector2Ms: 35_000,
      sector3Ms: 25_000,
      position: drivers.filter((one) => clockMs(one, lap) <= clockMs(driver, lap)).length,
      statusCodes: lap === 8 || lap === 9 ? '6' : '1',
      pitInMs: driver === 'CCC' && lap === 8 ? 4_000_000 : null,
      pitOutMs: driver === 'CCC' && lap === 9 ? 4_022_000 : null,
      ...(driver === 'CCC' && lap > 8 && { compound: 'HARD', tyreLifeLaps: lap - 8 }),
    }),
    { drivers, laps: 12 },
  );
}

const messagesCsv = (...texts) =>
  plainCsv(
    'Time,Category,Message,Lap',
    texts.map((text, at) => `2023-03-19 15:1${at}:00,Other,${text},${at + 5}`),
  );
const PENALTY = '5 SECOND TIME PENALTY FOR CAR 2 (BBB) - CAUSING A COLLISION';

onBothDatabases("a race's events", (engine) => {
  test('follow its laps and its messages, as those come, change and go', async () => {
    const [db, folder] = [newDb(engine), newFolder({ 'laps.csv': lapsCsv(race()) })];
    const count = async (cube, measure) => (await answers(db, cube, { measures: [measure] }))[0][0];
    const counts = async () => [
      await count('messages', 'message_count'),
      await count('penalties', 'penalty_count'),
      await count('neutralisations', 'neutralisation_count'),
    ];
    const countsWith = async (...texts) => {
      writeFileSync(join(folder, 'race_control_messages.csv'), messagesCsv(...texts));
      await load({ db, paths: [folder] });
      return counts();
    };
    await load({ db, paths: [folder] });
    expect(await counts()).toEqual([null, null, 1]);
    expect(
      await answers(db, 'overtakes', {
        by: ['lap_number', 'driver', 'passed_driver', 'passed_tyre'],
        measures: ['overtake_count', 'timed_overtake_count'],
      }),
    ).toEqual([[4, 'BBB', 'AAA', 'SOFT', 1, 1]]);
    expect(
      await answers(db, 'neutralised_cars', {
        by: ['driver', 'neutralisation', 'first_lap', 'last_lap'],
        measures: ['place_gain', 'time_gain', 'pit_loss'],
        where: ['has_stopped=true'],
      }),
    ).toEqual([['CCC', 'vsc', 8, 9, -2, -12, 12]]);

    expect(await countsWith('DRS ENABLED')).toEqual([1, 0, 1]);
    expect(await countsWith(PENALTY, 'VSC DEPLOYED', 'RED FLAG')).toEqual([3, 1, 2]);
    expect(await answers(db, 'penalties', { by: ['driver', 'team', 'offence'] })).toEqual([
      ['BBB', 'Team BBB', 'causing a collision'],
    ]);
    expect((await check(db)).verdicts.filter(({ violations }) => violations)).toEqual([]);
    expect(await countsWith()).toEqual([null, null, 1]);
    await countsWith(PENALTY);
    await remove({ db, season: 2023 });
    expect(await counts()).toEqual([null, null, null]);
  });
});

test('a race without a flag has 0, and one without a track status has no count', async () => {
  for (const [statusCodes, count] of [
    ['1', 0],
    [null, null],
  ]) {
    const db = newDb();
    await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(madeUpLaps({ statusCodes })) })] });
    const measures = ['neutralisation_count'];
    expect(await answers(db, 'neutralisations', { measures })).toEqual([[count]]);
  }
});

test('a folder without events gets them from the cache, and keeps its laps', async () => {
  const request = { source: 'openf1', round: 1, onlyNew: true };
  const server = await standIn();
  const { out, written } = await fetchFrom(server, request);
  const inFolder = (name) => join(written[0].folder, name);
  const read = (name) => readFileSync(inFolder(name), 'utf8');
  const names = ['laps.csv', 'race_control.csv', 'lap_details.csv'];
  const before = names.map(read);
  for (const name of names.slice(1)) rmSync(inFolder(name));
  const asked = () => server.requests.filter((one) => JSON.stringify(one).includes('race_control'));
  expect(asked()).toHaveLength(1);

  await fetchFrom(server, { ...request, out, withTelemetry: false });
  expect([names.map(read), asked().length]).toEqual([before, 1]);
  const db = newDb();
  await load({ db, paths: [out] });
  expect(await answers(db, 'messages', { by: ['message_number', 'category', 'driver'] })).toEqual([
    [1, 'pit_lane', 'Unknown'],
    [2, 'vsc', 'Unknown'],
    [3, 'deleted_lap', 'AAA'],
  ]);
});

test('wear that pools compounds warns', async () => {
  const db = newDb();
  const laps = madeUpLaps((driver) => ({ compound: driver === 'AAA' ? 'C2' : 'C3' }), { laps: 9 });
  await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(laps) })] });
  const cubes = await openCubes({ db });
  const warnings = async (by) =>
    (await cubes.query('laps', { measures: ['degradation'], by })).warnings.join();
  const told = [await warnings([]), await warnings(['compound'])];
  await cubes.close();
  expect(told).toEqual([expect.stringContaining('pools compounds'), '']);
});

describe('f1dw review', () => {
  const review = (db, grandPrix, ...more) =>
    f1dw(['review', '--db', db, '--season', '2023', '--grand-prix', grandPrix, ...more]);

  test('tells only what the laps show, and writes one file in which names and messages stay text', async () => {
    const [db, out] = [newDb(), join(newFolder(), 'review.html')];
    const hostile = '<img src=x onerror=alert(1)>';
    const laps = race().map((lap) => ({ ...lap, team: `${hostile} ${lap.driver}` }));
    const messages = messagesCsv(`DRIVE THROUGH PENALTY FOR CAR 1 (AAA) - <script>x</script>`);
    await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(laps), 'messages.csv': messages })] });
    const { stdout } = await review(db, 'Test');
    expect(stdout).toContain('BBB was first on the road after 12 laps, 0.500 s ahead of AAA.');
    expect(stdout).toContain('on lap 4, by passing AAA.');
    expect(stdout).not.toContain('won');

    expect((await review(db, 'Test', '--out', out)).code).toBe(0);
    const html = readFileSync(out, 'utf8');
    expect(html).toContain('drive-through penalty (&lt;script');
    expect(html.match(/<svg/g).length).toBeGreaterThan(3);
    expect(html).not.toMatch(/<script|<img|<link|<button|Loading…/);
    const { code, stderr } = await review(db, 'Nowhere', '--out', out);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Nowhere')]);
  });

  test('the demo has some of each', async () => {
    for (const [cube, measure] of [
      ['messages', 'message_count'],
      ['penalties', 'penalty_seconds'],
      ['neutralised_cars', 'car_count'],
      ['overtakes', 'timed_overtake_count'],
      ['laps', 'stationary_time_median'],
      ['laps', 'wind_speed_avg'],
      ['results', 'start_gain'],
    ]) {
      const [[value]] = await answers(inject('demo').duckdb, cube, { measures: [measure] });
      expect([measure, value === null]).toEqual([measure, false]);
    }
  });
});
