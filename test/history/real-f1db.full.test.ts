import { copyFileSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { beforeAll, expect, inject, test } from 'vitest';
import { indexBy, memoize } from '../../common/collections.ts';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import { knownLayout } from '../../racing/layouts.ts';
import { DIMENSIONS } from '../../schema/star.ts';
import { LIST_FACTS } from '../../schema/tables/history-facts.ts';
import {
  answers,
  describeReal,
  newDb,
  onBothDatabases,
  one,
  realData,
  sql,
} from '../support/index.ts';
import { byNames } from './by-names.ts';

const release = memoize(() => unzipSync(readFileSync(realData('f1db', 'f1db-csv.zip'))));
const table = (name) => parse(Buffer.from(release()[`f1db-${name}.csv`]), { columns: true });

/** Our measures, by F1DB's names for its own totals. */
const TOTALS = {
  totalRaceStarts: 'starts',
  totalRaceWins: 'wins',
  totalPodiums: 'podiums',
  totalPolePositions: 'poles',
  totalFastestLaps: 'fastest_laps',
  totalSprintRaceWins: 'sprint_wins',
};
const OF_DRIVERS = {
  ...TOTALS,
  totalRaceEntries: 'races',
  totalPoints: 'points',
  totalGrandSlams: 'grand_slams',
  totalDriverOfTheDay: 'driver_of_the_day',
};

/** Where a career total of ours is not F1DB's own. */
async function differences(db, who, totals) {
  const ids = await sql(
    db,
    `SELECT DISTINCT f1db_id, ${who === 'driver' ? 'label' : 'name'} AS name FROM dim_${who}`,
  );
  const titles = who === 'driver' ? 'driver_titles' : 'constructor_titles';
  const cubes = await openCubes({ db });
  const [ours, won] = [
    await cubes.query('results', { by: [who], measures: Object.values(totals) }),
    await cubes.query('standings', { by: [who], measures: [titles] }),
  ].map(({ data }) => indexBy(data, (row) => ids.find(({ name }) => name === row[who])?.f1db_id));
  await cubes.close();
  return table(who === 'driver' ? 'drivers' : 'constructors').flatMap((theirs) => {
    const own = { ...ours.get(theirs.id), ...won.get(theirs.id) };
    return Object.entries({ ...totals, totalChampionshipWins: titles })
      .filter(([name, measure]) => Math.abs((own[measure] ?? 0) - theirs[name]) > 0.011)
      .map(([name, measure]) => `${theirs.id} ${measure} ${own[measure]} for ${theirs[name]}`);
  });
}

/** In Argentina in 1955 each shared both the second car and the third. Those are two podiums, and F1DB counts the race. */
const TWICE_ON_ONE_PODIUM = [
  'maurice-trintignant podiums 10 for 9',
  'nino-farina podiums 20 for 19',
];

const lineageWins = (db) =>
  answers(db, 'results', {
    measures: ['wins'],
    by: ['team_lineage'],
    where: ['season<=2023', 'team_lineage=enstone,mercedes,hinwil,faenza'],
  });

const LINEAGE_WINS = [
  ['enstone', 50],
  ['faenza', 2],
  ['hinwil', 1],
  ['mercedes', 148],
];

describeReal('F1DB', () => {
  onBothDatabases('alone', (engine) => {
    const db = inject('f1db')[engine];

    test("every driver's and constructor's career totals are its own", async () => {
      expect([
        await differences(db, 'driver', OF_DRIVERS),
        await differences(db, 'team', TOTALS),
      ]).toEqual([TWICE_ON_ONE_PODIUM, []]);
    });

    test("has Sauber's 2010 in its lineage, and no Driver of the Day before 2016", async () => {
      const query = { by: ['season', 'team_lineage'], measures: ['driver_of_the_day'] };
      const where = ['team==Sauber', 'season=2010,2016'];
      expect(await answers(db, 'results', { ...query, where })).toEqual([
        [2010, 'hinwil', null],
        [2016, 'hinwil', 0],
      ]);
    });

    test('has the lineages, the circuits and the layouts', async () => {
      expect(await lineageWins(db)).toEqual(LINEAGE_WINS);
      expect(
        await one(
          db,
          'SELECT COUNT(DISTINCT layout), (SELECT COUNT(DISTINCT circuit) FROM dim_grand_prix) AS n FROM dim_session',
        ),
      ).toEqual([160, 78]);
    });
  });

  test('the layouts and lineages that we know by ourselves are its own', async () => {
    const races = table('races').filter(({ year }) => year >= 2018);
    const known = races.map(({ year, round }) => {
      const { circuit, name } = knownWeekends(Number(year))[round - 1];
      return Object.values(
        knownLayout(Number(year), { name, circuit_ergast_id: circuit.ergastId }),
      );
    });
    expect(known).toEqual(
      races.map((race) => [
        race.circuitLayoutId,
        Math.round(race.courseLength * 1000),
        Number(race.turns),
      ]),
    );
    expect(await lineageWins(inject('everything').duckdb)).toEqual(LINEAGE_WINS);
  });

  let both, warnings;
  beforeAll(async () => {
    copyFileSync(inject('everything').duckdb, (both = newDb()));
    ({ warnings } = await load({ db: both, paths: [realData('f1db')], strict: true }));
  });
  const ask = (cube, measures, where, more) => answers(both, cube, { measures, where, ...more });

  test('after Ergast gives what it does before, with the same totals', async () => {
    const reversed = newDb();
    copyFileSync(inject('f1db').duckdb, reversed);
    await load({
      db: reversed,
      paths: ['ergast', 'seasons-2022-2023', 'telemetry/2023-qualifying'].map((name) =>
        realData(name),
      ),
    });
    const [ours, theirs] = [
      await byNames(both, [...DIMENSIONS, ...LIST_FACTS]),
      await byNames(reversed, [...DIMENSIONS, ...LIST_FACTS]),
    ];
    // A Grand Prix that only F1DB has keeps the town that it was first given. The facts hold its name and circuit.
    delete ours.dim_grand_prix;
    for (const [name, rows] of Object.entries(ours)) {
      const others = new Set(theirs[name]);
      expect([name, rows.length, rows.filter((row) => !others.has(row)).slice(0, 3)]).toEqual([
        name,
        others.size,
        [],
      ]);
    }
    expect(await differences(both, 'driver', OF_DRIVERS)).toEqual(TWICE_ON_ONE_PODIUM);
  });

  test('matches every driver and constructor who started, but one, and doubles none', async () => {
    const unmatched = await sql(
      both,
      `SELECT DISTINCT d.full_name AS name FROM fact_result r JOIN dim_driver d USING (driver_key) JOIN dim_team t USING (team_key) JOIN dim_session s USING (session_key)
       WHERE r.is_start AND s.season < 2025 AND (d.ergast_id IS NULL OR t.ergast_id IS NULL)`,
    );
    // Ergast's dump lacks his one start.
    expect([unmatched, warnings[0]]).toEqual([
      [{ name: 'Xavier Perrot' }],
      expect.stringContaining('Xavier Perrot'),
    ]);
    expect(
      await one(
        both,
        'SELECT COUNT(*), COUNT(f1db_id), COUNT(ergast_id) FROM dim_driver WHERE driver_key > 0',
      ),
    ).toEqual([873, 860, 864]);
    expect(
      await sql(both, 'SELECT name FROM dim_team GROUP BY name, lineage HAVING COUNT(*) > 1'),
    ).toEqual([]);
    expect(
      await one(
        both,
        'SELECT COUNT(*) FROM fact_race_lap l JOIN fact_result r USING (session_key, driver_key) WHERE l.team_key <> r.team_key',
      ),
    ).toEqual([0]);
    const { verdicts, disagreements } = await check(both);
    expect([
      verdicts.filter(({ violations }) => violations),
      disagreements[0].differing.points,
    ]).toEqual([[], 4]);
  });

  test('has what a fan looks up first', async () => {
    const honours = ['wins', 'poles', 'podiums', 'fastest_laps', 'starts', 'grand_slams'];
    expect(await ask('results', honours, ['driver_name=Michael Schumacher'])).toEqual([
      [91, 68, 155, 77, 306, 5],
    ]);
    expect(await ask('results', ['poles'], ['driver_name=Kevin Magnussen'])).toEqual([[1]]);
    expect(await ask('results', ['wins'], ['team=Lotus'])).toEqual([[79]]);
    expect(
      await ask('qualifying', ['teammate_wins', 'teammate_losses'], ['driver==VER', 'season=2023']),
    ).toEqual([[20, 2]]);
    expect(await ask('results', ['wins'], ['engine_maker=Ford'])).toEqual([[176]]);
  });

  test.each([
    ['-win_streak_max', [], 'Max Verstappen', 10],
    ['-podium_streak_max', [], 'Michael Schumacher', 19],
    ['-points_streak_max', [], 'Lewis Hamilton', 48],
    ['age_min', ['position=1'], 'Max Verstappen', 18.62],
    ['-age_max', ['position=1'], 'Luigi Fagioli', 53.06],
    ['winning_margin_min', [], 'Peter Gethin', 0.01],
  ])('has the record by %s', async (order, where, name, value) => {
    expect(
      await ask('results', [order.replace('-', '')], where, {
        by: ['driver_name'],
        order: [order],
        limit: 1,
      }),
    ).toEqual([[name, expect.closeTo(value, 2)]]);
  });

  test('a KPI says that Spain changed its layout, with or without it', async () => {
    for (const db of [both, inject('seasons').duckdb]) {
      const cubes = await openCubes({ db });
      const said = async (grandPrix) =>
        (await cubes.kpi('pace', { season: 2023, grandPrix })).warnings;
      expect([await said('Spain'), await said('Bahrain')]).toEqual([
        [expect.stringMatching(/another layout in 2023 than in 2022,/)],
        [],
      ]);
      await cubes.close();
    }
  });
});
