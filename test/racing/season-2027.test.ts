// A season whose days are published, and whose start times are not.
import { describe, expect, test } from 'vitest';
import { isoDate } from '../../common/time.ts';
import { load } from '../../etl/load.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { driverInCar, KNOWN_DRIVERS } from '../../racing/drivers.ts';
import { fastf1Csv, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { column, newDb, newFolder, sql, stored } from '../support/index.ts';
import { madeUpRace, withoutSnapshot } from '../support/made-up-live.ts';

async function loaded(text, { name = 'a.csv', db = newDb(), ...flags } = {}) {
  await load({ db, paths: [newFolder({ [name]: text })], ...flags });
  return db;
}

describe('the calendar of 2027', () => {
  const weekends = knownWeekends(2027);

  test('has 24 rounds at known circuits, ten of them with a sprint', () => {
    expect(weekends.filter(({ circuit }) => circuit)).toHaveLength(24);
    expect(weekends.filter(({ format }) => format === 'sprint').map(({ round }) => round)).toEqual([
      1, 3, 4, 7, 8, 10, 14, 21, 23, 24,
    ]);
  });

  test('has the day of each session, and no time', () => {
    const days = ({ sessions }) =>
      sessions.map(({ kind, localDayMs, startMs }) => `${kind} ${isoDate(localDayMs)} ${startMs}`);
    expect(days(weekends[21])).toEqual([
      'practice_1 2027-11-18 null',
      'practice_2 2027-11-18 null',
      'practice_3 2027-11-19 null',
      'qualifying 2027-11-19 null',
      'race 2027-11-20 null',
    ]);
  });
});

describe('a file of 2027', () => {
  test.each([
    ['Bahrain', 'sprint', [1, 'sprint', 'Bahrain International Circuit', 'bahrain-1', 20270313]],
    [
      'Portimão',
      'race',
      [9, 'conventional', 'Autódromo Internacional do Algarve', 'portimao-1', 20270620],
    ],
    ['Turkey', 'qualifying', [17, 'conventional', 'Istanbul Park', 'istanbul-1', 20271002]],
  ])(
    'of %s gets its round, format, circuit and day, and no made-up time',
    async (grandPrix, session, expected) => {
      const db = await loaded(fastf1Csv(madeUpLaps({ date: null })), {
        season: 2027,
        grandPrix,
        session,
      });
      const [lap] = await sql(db, 'SELECT * FROM laps_flat');
      const [{ schedule_key, start_utc, layout }] = await sql(
        db,
        'SELECT * FROM dim_session WHERE season = 2027',
      );
      expect([lap.round, lap.format, lap.circuit, layout, schedule_key]).toEqual(expected);
      expect(start_utc).toBeNull();
    },
  );

  test.each([
    ['2027-03-14 15:03:00', '2027 1 Bahrain Grand Prix race 8'],
    ['2027-11-21 04:03:00', '2027 22 Las Vegas Grand Prix race 8'],
  ])('with only the date %s is the race of that local day', async (date, expected) => {
    expect(await stored(await loaded(fastf1Csv(madeUpLaps({ date }))))).toEqual([expected]);
  });

  test('from a day of two sessions is taken neither for the race nor for the earlier one', async () => {
    const at = (time) =>
      lapsCsv(madeUpLaps({ grandPrix: 'Turkish Grand Prix', date: `2027-10-01 ${time}` }));
    await expect(loaded(at('10:30:00'))).rejects.toThrow('Add --session');
    const db = await loaded(at('10:30:00'), { session: 'practice_1' });
    await expect(loaded(at('14:00:00'), { db })).rejects.toThrow('Add --session');
  });

  test('is placed by the start times that a loaded session has', async () => {
    const laps = fastf1Csv(madeUpLaps({ date: '2027-10-02 14:00:00' }));
    const db = await loaded(laps, { session: 'qualifying' });
    expect(await stored(await loaded(laps, { db, name: 'b.csv' }))).toEqual([
      '2027 17 Turkish Grand Prix qualifying 8',
    ]);
  });

  test('has its drivers by number, code or name', async () => {
    const drivers = ['4', '10', 'ANT', 'Rafael Camara'];
    const db = await loaded(fastf1Csv(madeUpLaps({ date: '2027-03-14 15:03:00' }, { drivers })));
    expect(await column(db, 'SELECT DISTINCT driver FROM laps_flat ORDER BY 1')).toEqual([
      'ANT',
      'CAM',
      'GAS',
      'NOR',
    ]);
  });

  test('has Gucci Racing Alpine as the Alpine of the year before', async () => {
    const race = (date, team) => fastf1Csv(madeUpLaps({ date, team }));
    const db = await loaded(race('2026-12-06 13:03:00', 'Alpine'));
    await loaded(race('2027-03-14 15:03:00', 'Gucci Racing Alpine'), { db, name: 'b.csv' });
    expect(await column(db, 'SELECT DISTINCT team FROM laps_flat')).toEqual(['Alpine']);
  });

  test('that is a recording without a name is placed by its day and its timing screen', async () => {
    const nameless = withoutSnapshot(madeUpRace().filter(([topic]) => topic !== 'SessionInfo'));
    const on = (day) => nameless.replaceAll('2023-03-19T', `${day}T`);
    const db = await loaded(on('2027-03-13'), { name: 'a.txt' });
    expect(await stored(db)).toEqual(['2027 1 Bahrain Grand Prix sprint 12']);
    const practice = on('2027-03-19').replaceAll('GapToLeader', 'TimeDiffToFastest');
    await expect(loaded(practice, { name: 'a.txt' })).rejects.toThrow('--session');
  });
});

test('the stand-ins of 2026 and the 22 drivers of 2027 are known by their cars', () => {
  const codesIn = (season, ...cars) => cars.map((car) => driverInCar(car, season, 'race')?.code);
  expect(codesIn(2026, '22', '50', '51')).toEqual(['TSU', 'HIR', 'CAM']);
  expect(codesIn(2027, '51', '31', '22', '1')).toEqual(['CAM', undefined, undefined, undefined]);
  expect(KNOWN_DRIVERS.filter(({ cars }) => cars.at(-1).lastSeason === 2027)).toHaveLength(22);
});
