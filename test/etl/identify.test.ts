import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { fastf1Csv, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { column, newDb, newFolder, one, sql } from '../support/index.ts';

const SESSIONS = `SELECT concat_ws(' ', season, name, kind, COUNT(*)) FROM fact_lap JOIN dim_session USING (session_key)
  JOIN dim_grand_prix ON dim_grand_prix.grand_prix_key = fact_lap.grand_prix_key GROUP BY season, name, kind ORDER BY 1`;
const SCHEDULE =
  'RoundNumber,Location,EventDate,EventName,EventFormat\n2,Testville,2023-03-19,Test Grand Prix,conventional\n3,Nexton,2023-04-02,Next Grand Prix,sprint\n';

async function loaded(files, options = {}) {
  const { db = newDb() } = options;
  const summary = await load({ db, paths: [newFolder(files)], ...options });
  return { ...summary, db, found: await column(db, SESSIONS) };
}
const undated = (changes) => madeUpLaps({ date: null, ...changes });

describe('the event of a FastF1 file', () => {
  test.each([
    [
      'its columns',
      {
        'a.csv': fastf1Csv(undated({ y: 2021, e: 'Italy', s: 'Sprint Qualifying' }), {
          y: 'year',
          e: 'Race',
          s: 'SessionType',
        }),
      },
      {},
      '2021 Italian Grand Prix sprint 8',
    ],
    [
      'its round and a calendar',
      { 'a.csv': fastf1Csv(undated({ r: 3 }), { r: 'RoundNumber' }), 'b.csv': SCHEDULE },
      { season: 2023 },
      '2023 Next Grand Prix race 8',
    ],
    [
      'its dates and a calendar',
      { 'a.csv': fastf1Csv(madeUpLaps()), 'b.csv': SCHEDULE },
      {},
      '2023 Test Grand Prix race 8',
    ],
    [
      'its dates alone',
      { 'a.csv': fastf1Csv(madeUpLaps()) },
      {},
      '2023 Saudi Arabian Grand Prix race 8',
    ],
    [
      'its dates, down to a practice',
      { 'a.csv': fastf1Csv(madeUpLaps({ date: '2023-03-17 17:02:00' })) },
      {},
      '2023 Saudi Arabian Grand Prix practice_2 8',
    ],
    [
      'its name',
      { '2024_Monza_Q.csv': fastf1Csv(undated()) },
      {},
      '2024 Italian Grand Prix qualifying 8',
    ],
    [
      'its folders',
      { '2021/Interlagos/sprint/laps.csv': fastf1Csv(undated()) },
      {},
      '2021 São Paulo Grand Prix sprint 8',
    ],
    [
      'a round in its name',
      { '2022-round-07-fp3.csv': fastf1Csv(undated()) },
      {},
      '2022 Monaco Grand Prix practice_3 8',
    ],
    [
      'its dates, whatever its name',
      { 'monaco.csv': fastf1Csv(madeUpLaps()) },
      {},
      '2023 Saudi Arabian Grand Prix race 8',
    ],
    [
      'the flags, in a season that is yet to come',
      { 'a.csv': fastf1Csv(undated()) },
      { season: 2031, grandPrix: 'Monza' },
      '2031 Italian Grand Prix race 8',
    ],
    [
      'a town and a calendar',
      { 'a.csv': fastf1Csv(undated()), 'b.csv': SCHEDULE },
      { season: 2023, grandPrix: 'nexton' },
      '2023 Next Grand Prix race 8',
    ],
    [
      'the flags alone',
      { 'a.csv': fastf1Csv(undated()) },
      { season: 2022, grandPrix: 'Brazil', session: 'qualifying' },
      '2022 São Paulo Grand Prix qualifying 8',
    ],
  ])('comes from %s', async (_, files, options, expected) => {
    expect((await loaded(files, options)).found).toEqual([expected]);
  });

  test('comes from the warehouse, down to the session', async () => {
    const { db } = await loaded({
      'a.csv': lapsCsv(
        madeUpLaps({ session: 'race' }),
        madeUpLaps({ session: 'qualifying', date: '2023-03-18 15:00:00' }),
      ),
    });
    const { found, warnings } = await loaded(
      { 'a.csv': fastf1Csv(madeUpLaps({ date: '2023-03-18 15:04:10' }, { laps: 1 })) },
      { db },
    );
    expect(found).toEqual(['2023 Test Grand Prix qualifying 2', '2023 Test Grand Prix race 8']);
    expect(warnings).toEqual([
      expect.stringMatching(
        /qualifying of the 2023 Test Grand Prix now has far fewer rows.*2 rows in place of 8/,
      ),
    ]);
  });

  test('is by default the race, which is said; and a short name is the long one', async () => {
    const { db, warnings } = await loaded(
      { 'a.csv': fastf1Csv(undated()) },
      { season: 2022, grandPrix: 'Singapore' },
    );
    expect(warnings).toEqual([expect.stringMatching(/taken as the race/)]);
    expect(
      (
        await loaded(
          { 'a.csv': fastf1Csv(undated()) },
          { db, season: 2022, grandPrix: 'singapore grand prix' },
        )
      ).sessions.unchanged,
    ).toBe(1);
  });

  const twoDays = ['2023-03-19', '2023-04-02'].flatMap((date, later) =>
    madeUpLaps({ date, lapTimeMs: 90_000 + later }, { laps: 30 }),
  );

  test.each([
    [{ 'a.csv': fastf1Csv(undated()) }, {}, /Add --season and --grand-prix/],
    [
      { 'a.csv': fastf1Csv(madeUpLaps({ date: '2023-08-13 15:00:00' })) },
      {},
      /no Grand Prix.*add --grand-prix\./,
    ],
    [
      { 'a.csv': fastf1Csv(madeUpLaps()), 'b.csv': SCHEDULE },
      { grandPrix: 'Next' },
      /says "Next".*dated 2023-03-19/,
    ],
    [
      { 'a.csv': fastf1Csv(madeUpLaps()) },
      { season: 2022 },
      /dated 2023-03-19, but --season says 2022/,
    ],
    [
      { 'a.csv': fastf1Csv(undated()) },
      { season: 2020, grandPrix: 'Red Bull Ring' },
      /Austrian.* or .*Styrian.*Say which/,
    ],
    [
      { '2024_Monza_Q.csv': fastf1Csv(undated()) },
      { session: 'practice_1' },
      /--session says practice_1, but the name/,
    ],
    [{ 'a.csv': fastf1Csv(undated({ e: 'Japan' }), { e: 'EventName' }) }, {}, /Add --season\./],
    [
      { 'a.csv': fastf1Csv(madeUpLaps({ date: '2023-03-18 15:00:00' })), 'b.csv': SCHEDULE },
      {},
      /before the race.*Add --session/,
    ],
    [
      { 'a.csv': fastf1Csv(madeUpLaps({ s: 'Warm-up' }), { s: 'Session' }), 'b.csv': SCHEDULE },
      {},
      /"Warm-up" is no session/,
    ],
    [{ 'a.csv': fastf1Csv(madeUpLaps()) }, { grandPrix: 'Bahrein' }, /did you mean the Bahrain/],
    [
      { 'a.csv': fastf1Csv(twoDays) },
      { grandPrix: 'Test' },
      /2023-03-19.*2023-04-02|2023-04-02.*2023-03-19/,
    ],
  ])('is never guessed: case %#', async (files, options, message) => {
    await expect(loaded(files, options)).rejects.toThrow(message);
  });

  test('of a lap without a date is that of the laps that it follows', async () => {
    const crash = { ...madeUpLaps()[0], lapNumber: 5, date: null };
    const laps = [crash, ...madeUpLaps(), ...madeUpLaps({ date: '2023-04-02' }, { laps: 6 })];
    expect((await loaded({ 'a.csv': fastf1Csv(laps), 'b.csv': SCHEDULE })).found).toEqual([
      '2023 Next Grand Prix race 12',
      '2023 Test Grand Prix race 9',
    ]);
  });
});

test("FastF1's weather and results beside the laps are used, each for its own session", async () => {
  const laps = (date) =>
    fastf1Csv(
      madeUpLaps((driver, lap) => ({
        date,
        team: null,
        driver: driver === 'AAA' ? '7' : driver,
        startClockMs: lap * 100_000,
      })),
    );
  const { db, warnings } = await loaded({
    'schedule.csv': SCHEDULE,
    'test_laps.csv': laps('2023-03-19'),
    'test_weather.csv':
      'Time,AirTemp,Rainfall,TrackTemp\n0 days 00:01:00,20,False,30.5\n0 days 00:05:30,20,True,22.5\n',
    'test_results.csv':
      'DriverNumber,BroadcastName,Abbreviation,TeamName,TeamColor,FirstName,LastName\n7,T A,AAA,Test Team,11aa22,Test,Driver A\n8,T B,BBB,Test Team,11aa22,Test,Driver B\n',
    'next_laps.csv': laps('2023-04-02'),
    'other_weather.csv': 'Time,Rainfall,TrackTemp\n0 days 00:01:00,False,9\n',
  });
  const star = 'fact_lap JOIN dim_driver USING (driver_key) JOIN dim_team USING (team_key)';
  expect(
    await column(
      db,
      `SELECT track_temp_c FROM ${star} WHERE full_name = 'Test Driver A' AND colour = '#11AA22' ORDER BY lap_number_key`,
    ),
  ).toEqual([30.5, 30.5, 22.5, 22.5]);
  expect(
    await one(db, 'SELECT COUNT(track_temp_c), COUNT(teammate_lap_delta_ms) FROM fact_lap'),
  ).toEqual([8, 8]);
  expect(warnings).toContainEqual(expect.stringMatching(/other_weather\.csv was not matched/));
});

test('a replacement that loses what a session had says so', async () => {
  const { db } = await loaded({ 'a.csv': lapsCsv(madeUpLaps()) });
  const { warnings } = await loaded(
    { 'b.csv': lapsCsv(madeUpLaps({ team: null, avgSpeedKph: null })) },
    { db },
  );
  expect(warnings).toEqual([
    expect.stringMatching(/now has lost its teams, telemetry\. To undo that, load .*a\.csv again/),
  ]);
});

test('a session spread over several files is merged, rules and all', async () => {
  const laps = madeUpLaps();
  const { db, found } = await loaded({
    'a.csv': lapsCsv(laps.slice(0, 5)),
    'deep/er/b.csv.gz': lapsCsv(laps.slice(4)),
  });
  expect([found, await one(db, 'SELECT COUNT(teammate_lap_delta_ms) FROM fact_lap')]).toEqual([
    ['2023 Test Grand Prix race 8'],
    [8],
  ]);
});

test('a foreign file is named and skipped in a folder, refused by itself, and is not enough', async () => {
  const foreign = { 'notes.csv': 'a,b\n1,2\n', 'photo.png': 'x' };
  const { warnings } = await loaded({ ...foreign, 'a.csv': lapsCsv(madeUpLaps()) });
  expect(warnings).toEqual([
    expect.stringMatching(/Skipped .*photo\.png/),
    expect.stringMatching(/Skipped .*notes\.csv/),
  ]);
  await expect(loaded(foreign)).rejects.toThrow(/No laps or results were found.*notes\.csv/);
  await expect(loaded({}, { paths: [join(newFolder(foreign), 'notes.csv')] })).rejects.toThrow(
    /notes\.csv, line 1: no header of a known layout/,
  );
});

test('teams of one, two and three cars, a driver who moves, and a team that is renamed', async () => {
  const race = (date, teams) =>
    madeUpLaps((driver) => ({ date, team: teams[driver] }), {
      drivers: Object.keys(teams),
      laps: 1,
    });
  const { db } = await loaded({
    'laps.csv': lapsCsv(
      race('2022-05-01', { AAA: 'Old', BBB: 'Old', CCC: 'Solo' }),
      race('2023-05-01', { AAA: 'New', CCC: 'New', BBB: 'Trio', DDD: 'Trio', EEE: 'Trio' }),
    ),
    'team.csv': 'Name,Nationality,Team_id\nOld,Testish,test\nNew,Testish,test\n',
  });
  const rows = await sql(
    db,
    'SELECT code, name, lineage, teammate_lap_delta_ms FROM fact_lap JOIN dim_driver USING (driver_key) JOIN dim_team USING (team_key) ORDER BY session_key, code',
  );
  expect(rows.map(Object.values)).toEqual([
    ['AAA', 'Old', 'test', -250],
    ['BBB', 'Old', 'test', 250],
    ['CCC', 'Solo', null, null],
    ['AAA', 'New', 'test', -250],
    ['BBB', 'Trio', null, null],
    ['CCC', 'New', 'test', 250],
    ['DDD', 'Trio', null, null],
    ['EEE', 'Trio', null, null],
  ]);
});
