import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { CUBES } from '../../cube/model/cubes.ts';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { FACTS } from '../../schema/star.ts';
import { difference } from '../cube/plain.ts';
import { describeReal, onBothDatabases, one } from '../support/index.ts';

/** The thesis's figures, from 1996 on. */
const POSITIONS_GAINED = [
  1946, 2642, 1827, 2151, 2744, 2256, 2294, 2955, 3194, 2325, 2524, 2974, 3123, 2768, 2747, 4627,
  5077, 4697, 3873, 2747, 4613, 2167, 2692, 3201, 2612, 2901,
];
const LEADERS = '1 3 1 3 2 1 1 3 1 2 2 3 4 1 6 1 4 2 2 1 2 2 2 2 2 2';
const WINNERS = '4 6 4 6 4 5 4 8 5 5 5 4 7 6 5 5 8 5 3 3 4 5 5 5 5 6';

describeReal('the results since 1950', () => {
  onBothDatabases('the warehouse', (database) => {
    const db = inject('everything')[database];
    let cubes, reference;
    beforeAll(async () => {
      cubes = await openCubes({ db, engine: 'database', timeoutSeconds: 100 });
      reference = await openCubes({ db: inject('everything').duckdb });
    });
    afterAll(() => Promise.all([cubes.close(), reference.close()]));
    const report = async (name, seasons, team) =>
      (await cubes.report(name, { seasons, team })).data;
    const columns = (rows, ...names) => rows.map((row) => names.map((name) => row[name]));

    test("a report marks Schumacher's 21 fastest laps as only a part, and not Rosberg's", async () => {
      const { data, partial } = await cubes.report('driver-dominance');
      const isPartial = (name) =>
        partial.fastest_laps.includes(data.findIndex((row) => row.driver_name === name));
      expect(['Michael Schumacher', 'Nico Rosberg', 'Ayrton Senna'].map(isPartial)).toEqual([
        true,
        false,
        false,
      ]);
    });

    test('a warning names the widest gap, and whose a code is', async () => {
      const { warnings } = await cubes.query('results', {
        by: ['driver_name'],
        measures: ['laps_led'],
        where: ['driver=Lewis Hamilton,Michael Schumacher,Senna'],
      });
      expect(warnings).toEqual([
        expect.stringContaining('It could also be "SEN" (Bruno Senna)'),
        expect.stringMatching(/none of \d+ starts of Ayrton Senna/),
      ]);
    });

    test('has every row, and each driver once', async () => {
      const counts = [...FACTS.map(({ name }) => name), 'dim_driver WHERE driver_key > 0'].map(
        (from, index) => `(SELECT COUNT(*) FROM ${from}) AS n${index}`,
      );
      expect(
        await one(
          db,
          `SELECT ${counts}, (SELECT COUNT(DISTINCT ergast_id) FROM dim_team) AS teams`,
        ),
      ).toEqual([
        48_008,
        27_118 + 420,
        609_054,
        12_016,
        10_854,
        35_235 + 13_571,
        2481,
        876,
        40,
        expect.any(Number),
        expect.any(Number),
        // Without messages or F1DB there are no penalties, but the laps tell the rest.
        0,
        0,
        69,
        expect.any(Number),
        expect.any(Number),
        // The dry races have a model, and one for each of their tyres.
        38,
        108,
        864,
        212,
      ]);
    });

    test('keeps the quirks', async () => {
      const quirks = [
        'fact_result WHERE entry_number > 1',
        'fact_race_lap WHERE lap_time_ms > 3600000',
        'dim_session WHERE session_key NOT IN (SELECT session_key FROM load_session)',
      ];
      expect(
        await one(
          db,
          `SELECT ${quirks.map((from, index) => `(SELECT COUNT(*) FROM ${from}) AS n${index}`)}`,
        ),
      ).toEqual([91, 43, 6]);
      const retired = {
        measures: ['result_count'],
        where: ['season=2025', 'position!=null', 'outcome=disqualified,did_not_start'],
      };
      expect((await cubes.query('results', retired)).data).toEqual([{ result_count: 0 }]);
    });

    test('agrees with the timing data on teams and on lap times', async () => {
      const mismatches =
        'SELECT COUNT(*) FROM fact_lap f LEFT JOIN fact_result r ON r.session_key = f.session_key AND r.driver_key = f.driver_key AND r.team_key = f.team_key WHERE r.session_key IS NULL';
      expect(await one(db, mismatches)).toEqual([0]);
      expect(columns((await check(db)).agreement, 'season', 'agreeing', 'compared')).toEqual([
        [2022, 23_475, 23_475],
        [2023, 24_226, 24_253],
      ]);
    });

    test('finds a renamed race by its country, and one name by that name', async () => {
      const names = async (grand_prix) =>
        (await cubes.query('results', { by: ['grand_prix'], where: { grand_prix } })).data.length;
      expect([await names('Brazil'), await names('Brazilian Grand Prix')]).toEqual([2, 1]);
    });

    test('has the constructors of the 1990s', async () => {
      expect(
        columns(
          (await report('constructor-dominance', '1990-1999')).slice(0, 4),
          'team',
          'titles',
          'wins_in_title_seasons',
          'wins',
        ),
      ).toEqual([
        ['Williams', 5, 47, 61],
        ['McLaren', 3, 23, 43],
        ['Ferrari', 1, 6, 28],
        ['Benetton', 1, 11, 25],
      ]);
    });

    test('has the season of 2021', async () => {
      const drivers = await report('driver-season', '2021');
      expect(
        columns(
          drivers.slice(0, 4),
          'driver',
          'points',
          'podiums',
          'laps_led',
          'positions_gained',
          'positions_lost',
        ),
      ).toEqual([
        ['VER', 395.5, 18, 652, 71, 57],
        ['HAM', 387.5, 17, 297, 97, 95],
        ['BOT', 226, 11, 79, 122, 91],
        ['PER', 190, 5, 46, 151, 119],
      ]);
      const [rates] = columns(
        drivers,
        'grid_to_finish',
        'positions_gained_per_race',
        'positions_lost_per_race',
        'podium_pct',
        'laps_led_pct',
      );
      expect(rates.map((value) => value.toFixed(2))).toEqual([
        '-1.21',
        '3.38',
        '2.71',
        '81.82',
        '50.27',
      ]);
      expect(
        columns((await report('constructor-season', '2021')).slice(0, 2), 'team', 'points'),
      ).toEqual([
        ['Mercedes', 613.5],
        ['Red Bull Racing', 585.5],
      ]);
    });

    test('has the consistency of 2012', async () => {
      const gaps = Object.fromEntries(
        (await report('consistency', '2012')).map((row) => [
          row.driver_name,
          Math.floor(row.gap * 1000),
        ]),
      );
      expect(Object.keys(gaps)).toHaveLength(18);
      expect(gaps).toMatchObject({
        'Lewis Hamilton': 5884,
        'Mark Webber': 6627,
        'Nico Rosberg': 6776,
        'Jean-Éric Vergne': 6877,
        'Kamui Kobayashi': 8052,
      });
    });

    test('has the seasons for the spectator', async () => {
      const ranked = await report('spectator', '1996-2021');
      const inOrder = ranked.toSorted((a, b) => a.season - b.season);
      expect(columns(ranked.slice(0, 3), 'season').flat()).toEqual([2012, 2008, 2003]);
      expect(
        ['positions_gained', 'leaders', 'winners'].map((name) => columns(inOrder, name).join(' ')),
      ).toEqual([POSITIONS_GAINED.join(' '), LEADERS, WINNERS]);
    });

    test('ranks drivers and seasons without counting the unrecorded as zero', async () => {
      expect((await report('driver-dominance'))[0]).toMatchObject({
        driver_name: 'Juan Fangio',
        titles: 5,
        wins: 24,
        starts: 51,
        poles: 29,
        laps_led: null,
        fastest_lap_pct: null,
      });
      expect((await report('worst-season', '1979-1980', 'Ferrari'))[0]).toMatchObject({
        season: 1980,
        points: 8,
        pit_time: null,
      });
      expect((await report('constructor-dominance', '1950-1957'))[0].titles).toBeNull();
    });

    test("sums a season's standings to its final table", async () => {
      const { data } = await cubes.query('standings', {
        measures: ['driver_points', 'driver_titles'],
        by: ['driver_name'],
        where: ['season=1988'],
        order: ['-driver_points'],
        limit: 2,
      });
      expect(data.map(Object.values)).toEqual([
        ['Ayrton Senna', 90, 1],
        ['Alain Prost', 87, 0],
      ]);
    });

    const OF_RACES = ['race_models', 'tyre_models'];
    const OF_TEAMS = Object.keys(CUBES).filter(
      (name) => !['laps', 'messages', 'penalties', 'neutralisations', ...OF_RACES].includes(name),
    );

    test.each(OF_TEAMS)('gives the same %s on both engines', async (cube) => {
      const [season, rows] = ['corners', 'traces'].includes(cube)
        ? [2023, 7]
        : CUBES[cube].fact.family === 'timed'
          ? [2022, 11]
          : [2012, 13];
      const query = {
        measures: Object.keys(CUBES[cube].measures),
        by: ['team'],
        where: [`season=${season}`],
        subtotals: true,
      };
      const { data } = await cubes.query(cube, query);
      expect([data.length, difference(data, (await reference.query(cube, query)).data)]).toEqual([
        rows,
        null,
      ]);
    });

    test.each(OF_RACES)('gives the same %s on both engines', async (cube) => {
      const query = { measures: Object.keys(CUBES[cube].measures), by: ['season', 'round'] };
      const { data } = await cubes.query(cube, query);
      expect([data.length, difference(data, (await reference.query(cube, query)).data)]).toEqual([
        38,
        null,
      ]);
    });
  });

  test('change no figure of the laps that needed nothing from them', async () => {
    const { dimensions, measures } = CUBES.laps;
    const [alone, together] = await Promise.all(
      ['seasons', 'everything'].map((name) => openCubes({ db: inject(name).duckdb })),
    );
    // In these races every lap has its time, and it is the official one. Only the positions are new.
    const where = ['season=2023', 'grand_prix=Miami,Bahrain,Hungarian,Abu Dhabi'];
    for (const query of [
      { measures: Object.keys(measures), by: ['season'], where },
      ...Object.keys(dimensions)
        .filter((name) => name !== 'circuit_class' && name !== 'position')
        .map((name) => ({ measures: ['lap_count', 'pace'], by: [name], where })),
    ]) {
      expect(
        difference(
          (await together.query('laps', query)).data,
          (await alone.query('laps', query)).data,
        ),
      ).toBeNull();
    }
    await Promise.all([alone.close(), together.close()]);
  });
});
