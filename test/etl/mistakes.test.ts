// Loads that once lost or doubled data without a word. Each now gives the right rows, or none.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { fastf1Csv, madeUpLaps, plainCsv } from '../support/fixtures.ts';
import { answers, column, newDb, newFolder, onBothDatabases, stored } from '../support/index.ts';

const PAIR = { drivers: ['NOR', 'PIA'] };
const laps = (changes, further = {}, shape = PAIR) =>
  fastf1Csv(
    madeUpLaps(changes, shape).map((lap) => ({ ...lap, date: changes?.date ?? null })),
    further,
  );
const named = (event, changes = {}) => laps({ event, ...changes }, { event: 'Race' });

onBothDatabases('a mistaken load', (engine) => {
  function warehouse() {
    const db = newDb(engine);
    return [db, (files, options) => load({ db, paths: [newFolder(files)], ...options })];
  }

  test('the second race at one circuit never overwrites the first', async () => {
    const [db, etl] = warehouse();
    await etl({ 'a.csv': named('Britain', { date: '2020-08-02 13:10:00' }) });
    await expect(
      etl({ 'a.csv': named('Britain', { date: '2020-08-09 13:10:00' }) }),
    ).rejects.toThrow(
      /British Grand Prix \(round 4, 2020-08-02\).*dated 2020-08-09.*70th Anniversary/,
    );
    await etl({ 'a.csv': named('Silverstone', { date: '2020-08-09 13:10:00' }) });
    expect(await stored(db)).toEqual([
      '2020 4 British Grand Prix race 8',
      '2020 5 70th Anniversary Grand Prix race 8',
    ]);
  });

  test('laps of another weekend never overwrite the race that a flag names', async () => {
    const [db, etl] = warehouse();
    const flags = { grandPrix: 'Bahrain', session: 'race' };
    await etl({ 'a.csv': laps({ date: '2020-11-29 14:10:00' }) }, flags);
    await expect(
      etl({ 'a.csv': laps({ date: '2020-12-06 17:10:00', lapTimeMs: 58_000 }) }, flags),
    ).rejects.toThrow(/Sakhir/);
    expect(await column(db, 'SELECT MIN(lap_time_ms) FROM fact_lap')).toEqual([90_100]);
  });

  test.each([
    ['Interlagos', 'Brazilian Grand Prix', 'São Paulo Grand Prix'],
    ['São Paulo Grand Prix', 'Brazil', 'Sao Paulo'],
  ])('one race is stored once, though it is called %s, %s and %s', async (...names) => {
    const [db, etl] = warehouse();
    for (const name of names) await etl({ 'a.csv': named(name) }, { season: 2023 });
    expect(await stored(db)).toEqual(['2023 20 São Paulo Grand Prix race 8']);
  });

  test('one date and round is one weekend, whatever two calendars call it', async () => {
    const [db, etl] = warehouse();
    await etl({ 'a.csv': named('Bahrain Grand Prix') }, { season: 2026 });
    await etl(calendarDump([[2026, 16, 'Bahrain Grand Prix in Malaysia', '2026-10-04']]));
    await etl({ 'a.csv': named('Bahrain Grand Prix in Malaysia') }, { season: 2026 });
    expect(await column(db, 'SELECT round FROM dim_session')).toEqual([16]);
  });

  test('a misspelt race is refused, and a wrongly named one can be removed', async () => {
    const [db, etl] = warehouse();
    const file = { 'a.csv': laps() };
    await expect(etl(file, { season: 2024, grandPrix: 'Hungry' })).rejects.toThrow(
      /Did you mean the 2024 Hungarian Grand Prix/,
    );
    await etl(file, { season: 2024, grandPrix: 'Spain' });
    await etl(file, { season: 2024, grandPrix: 'Hungary' });
    await remove({ db, season: 2024, grandPrix: 'Barcelona' });
    expect(await stored(db)).toEqual(['2024 13 Hungarian Grand Prix race 8']);
  });

  test('a Grand Prix that its season did not have is refused', async () => {
    const [db, etl] = warehouse();
    await etl(calendarDump([[2019, 13, 'Belgian Grand Prix', '2019-09-01']]));
    await expect(
      etl({ 'a.csv': named('Dutch Grand Prix', { date: '2019-09-01 13:10:00' }) }),
    ).rejects.toThrow(/2019 has no such race.*Belgian Grand Prix/);
    expect(await column(db, 'SELECT COUNT(*) FROM dim_session')).toEqual([1]);
  });

  test("a lap file's round never renumbers the calendar", async () => {
    const [db, etl] = warehouse();
    await etl(
      calendarDump([
        [2023, 6, 'Monaco Grand Prix', '2023-05-28'],
        [2023, 7, 'Spanish Grand Prix', '2023-06-04'],
      ]),
    );
    const { warnings } = await etl(
      {
        'a.csv': laps(
          { y: 2023, r: 7, e: 'Monaco Grand Prix' },
          { y: 'Year', r: 'RoundNumber', e: 'EventName' },
        ),
      },
      { session: 'race' },
    );
    expect(warnings).toEqual([
      expect.stringMatching(/round 7, but the calendar has it as round 6/),
    ]);
    expect(await column(db, 'SELECT round FROM dim_session ORDER BY 1')).toEqual([6, 7]);
    expect(await stored(db)).toEqual(['2023 6 Monaco Grand Prix race 8']);
  });

  test('a race that only its path names is found, and no flag overrules that', async () => {
    const [db, etl] = warehouse();
    const files = {
      '2021/dutch_grand_prix.csv': laps(),
      '2021/sochi.csv': laps({ lapTimeMs: 99_000 }, {}, { ...PAIR, laps: 3 }),
    };
    await expect(etl(files, { season: 2021, grandPrix: 'Dutch' })).rejects.toThrow(
      /its path says "sochi"/,
    );
    await etl(files);
    expect(await stored(db)).toEqual([
      '2021 13 Dutch Grand Prix race 8',
      '2021 15 Russian Grand Prix race 6',
    ]);
  });

  test('a number in the column of races is a round', async () => {
    const [db, etl] = warehouse();
    const rounds = (y) =>
      fastf1Csv(
        [3, 4].flatMap((r) => madeUpLaps({ date: null, y, r }, PAIR)),
        { y: 'Year', r: 'Race' },
      );
    await etl({ 'a.csv': rounds(2025) });
    await expect(etl({ 'a.csv': rounds(2031) })).rejects.toThrow(/Load the calendar of 2031 first/);
    expect(await stored(db)).toEqual([
      '2025 3 Japanese Grand Prix race 8',
      '2025 4 Bahrain Grand Prix race 8',
    ]);
  });

  test('a code, a name, a car number and an id are one driver', async () => {
    const [db, etl] = warehouse();
    const as = (...drivers) => laps({}, {}, { drivers });
    await etl({
      '2024/Monza/codes.csv': as('NOR', 'PIA'),
      '2024/Monza/names.csv': as('Lando Norris', 'Oscar PIASTRI'),
      '2024/Monza/numbers.csv': as('4', '81'),
      '2024/Monza/ids.csv': as('norris', 'piastri'),
    });
    expect(
      await answers(db, 'laps', { by: ['driver'], measures: ['lap_count', 'teammate_gap'] }),
    ).toEqual([
      ['NOR', 4, -0.25],
      ['PIA', 4, 0.25],
    ]);
  });

  test.each([true, false])(
    'a wrong code never renames a driver, with the history first: %s',
    async (isFirst) => {
      const [db, etl] = warehouse();
      const history = calendarDump([[2024, 15, 'Dutch Grand Prix', '2024-08-25']]);
      if (isFirst) await etl(history);
      const { warnings } = await etl({
        '2025_Spa_FP1/laps.csv': laps({}, {}, { drivers: ['XYZ'] }),
        '2025_Spa_FP1/results.csv':
          'DriverNumber,BroadcastName,Abbreviation,DriverId,TeamName,FirstName,LastName\n4,T WRONG,XYZ,norris,Test Team,Test,Wrong\n',
      });
      if (!isFirst) await etl(history);
      expect(warnings).toEqual([expect.stringMatching(/has XYZ for NOR/)]);
      const ofNorris = { by: ['driver', 'driver_name'], where: ['driver=NOR'] };
      expect([
        ...(await answers(db, 'results', { ...ofNorris, measures: ['wins'] })),
        ...(await answers(db, 'laps', { ...ofNorris, measures: ['lap_count'] })),
      ]).toEqual([
        ['NOR', 'Lando Norris', 1],
        ['NOR', 'Lando Norris', 4],
      ]);
    },
  );

  test('tyre columns are read in American spelling, and unread columns are named', async () => {
    const [db, etl] = warehouse();
    const rows = [1, 2, 3, 4].map((lap) => ['NOR', lap + 1, 80 + lap / 5, 'medium', lap, 'calm']);
    const { notes } = await etl({
      '2024_Imola_race.csv': plainCsv('driver,lap,lap_time,tire,tire_age,mood', rows),
    });
    expect(await answers(db, 'laps', { by: ['tyre'], measures: ['degradation'] })).toEqual([
      ['MEDIUM', 0.2],
    ]);
    expect(notes.join('\n')).toMatch(
      /Columns not read in .*: mood\.[^]*no track status: laps under a safety car cannot be told/,
    );
  });

  test('without pit columns, stops come from the stints or are unknown', async () => {
    const [db, etl] = warehouse();
    const rows = [80, 80, 80, 83, 84, 80].map((seconds, before) => [
      'NOR',
      before + 1,
      seconds,
      before < 4 ? 1 : 2,
    ]);
    await etl({
      '2024_Imola_race.csv': plainCsv('Driver,LapNumber,LapTime,Stint', rows),
      '2024_Monaco_race.csv': plainCsv(
        'Driver,LapNumber,LapTime',
        rows.map((row) => row.slice(0, 3)),
      ),
    });
    expect(await answers(db, 'laps', { by: ['round'], measures: ['pit_stop_count'] })).toEqual([
      [7, 1],
      [8, null],
    ]);
    expect(await answers(db, 'laps', { where: ['round=7'], measures: ['pace'] })).toEqual([[80]]);
  });

  test('the grid, saved as lap 0, is set aside', async () => {
    const [db, etl] = warehouse();
    const rows = ['NOR', 'PIA'].flatMap((driver, seat) =>
      ['', 95, 91].map((seconds, lap) => [driver, lap, seconds, seat + 1]),
    );
    const { issues } = await etl({
      '2024_Imola_race.csv': plainCsv('Driver,LapNumber,LapTime,Position', rows),
    });
    expect(issues.map(({ line, reason }) => `${line} ${reason.slice(0, 15)}`)).toEqual([
      '2 lap 0 is no lap',
      '5 lap 0 is no lap',
    ]);
    expect(await column(db, 'SELECT SUM(lap_time_ms) FROM fact_lap')).toEqual([372_000]);
  });

  test('a summary beside the laps is skipped, and the folder loads', async () => {
    const [db, etl] = warehouse();
    const { warnings } = await etl({
      'laps.csv': laps({ date: '2024-05-19 13:03:00' }),
      'best.csv': plainCsv('Driver,Team,LapTime,Compound', [
        ['NOR', 'Test Team', '1:30.100', 'SOFT'],
      ]),
    });
    expect(warnings).toEqual([expect.stringMatching(/Skipped .*best\.csv/)]);
    expect(await stored(db)).toEqual(['2024 7 Emilia Romagna Grand Prix race 8']);
  });

  test('most of a session set aside is a failure, and stores nothing', async () => {
    const [db, etl] = warehouse();
    await etl({ '2024_Imola_race.csv': laps() });
    const unnumbered = laps((_, lap) => ({ lapNumber: lap > 1 ? 'x' : lap, lapTimeMs: 70_000 }));
    await expect(etl({ '2024_Imola_race.csv': unnumbered })).rejects.toThrow(
      /line 3: .*most of the session's 8 rows/,
    );
    expect(await column(db, 'SELECT MIN(lap_time_ms) FROM fact_lap')).toEqual([90_100]);
  });

  test('a copy that lost a thousandth of a second is no conflict', async () => {
    const [db, etl] = warehouse();
    const { issues } = await etl(
      { 'a.csv': laps({ lapTimeMs: 89_999 }), 'b.csv': laps({ lapTimeMs: 90_000 }) },
      { season: 2024, grandPrix: 'Imola' },
    );
    expect(new Set(issues.map(({ kind }) => kind))).toEqual(new Set(['repeat']));
    expect(await column(db, 'SELECT DISTINCT lap_time_ms FROM fact_lap')).toEqual([90_000]);
  });

  test("a code with a footnote's mark is its driver, and a sheet's total is nobody's lap", async () => {
    const [db, etl] = warehouse();
    const rows = ['NOR,1', 'NOR.,2', 'nor*,3', 'NOR †,4', 'PIA,1', 'NOR Total,10', 'Total,11'];
    const { issues } = await etl({
      '2024_Imola_race.csv': `Driver,LapNumber,LapTime\n${rows.map((row) => `${row},90.1\n`).join('')}`,
    });
    expect([
      await answers(db, 'laps', { by: ['driver'], measures: ['lap_count'] }),
      issues.map(({ line }) => line),
    ]).toEqual([
      [
        ['NOR', 4],
        ['PIA', 1],
      ],
      [7, 8],
    ]);
  });

  test.each([
    [',', '"81,250"'],
    [';', '81.250'],
    [';', '81\u00a0250'],
  ])('grouped thousands are read, between "%s" and written as %s', async (delimiter, cell) => {
    const [db, etl] = warehouse();
    const lapTimes = ['raceId,driverId,lap,position,milliseconds', '1,1,1,1,X']
      .join('\n')
      .replaceAll(',', delimiter);
    await etl(
      {
        ...calendarDump([[2024, 15, 'Dutch Grand Prix', '2024-08-25']]),
        'lap_times.csv': lapTimes.replace('X', cell),
      },
      { strict: true },
    );
    expect(await column(db, 'SELECT lap_time_ms FROM fact_race_lap')).toEqual([81_250]);
  });

  test.each([true, false])(
    'two dumps leave a season one latest table, with the newer first: %s',
    async (isFirst) => {
      const [db, etl] = warehouse();
      const races = [
        [2024, 15, 'Dutch Grand Prix', '2024-08-25'],
        [2024, 16, 'Italian Grand Prix', '2024-09-01'],
      ];
      const dumps = [calendarDump(races), calendarDump(races.slice(0, 1))];
      await etl(dumps.at(isFirst ? 0 : 1));
      const { warnings } = await etl(dumps.at(isFirst ? 1 : 0));
      expect(warnings).toEqual(isFirst ? [expect.stringMatching(/dump is older/)] : []);
      expect(
        await answers(db, 'standings', {
          by: ['round'],
          where: ['is_latest=true'],
          measures: ['points_to_date_max'],
        }),
      ).toEqual([[16, 50]]);
      expect((await check(db)).verdicts.filter(({ violations }) => violations)).toEqual([]);
    },
  );
});

test("Jolpica's own dump is told from Ergast's, with the command that loads it", async () => {
  const folder = newFolder({ 'dump/formula_one_round.csv': 'id,api_id,number\n1,x,1\n' });
  await expect(load({ db: newDb(), paths: [join(folder, 'dump')] })).rejects.toThrow(
    /f1dw update history --dump/,
  );
});
