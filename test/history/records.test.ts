import { expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { answers, change, newDb, newFolder, onBothDatabases } from '../support/index.ts';
import { byNames } from './by-names.ts';
import { DUMP } from './made-up-dump.ts';

/** Each race is [season, round, its results], and each result "driver team grid position fastestLapRank". */
function dumpOf(races, more = {}) {
  const teams = ['alfa', 'sauber', 'toleman', 'renault', 'lotus_racing', 'lotus-climax'];
  const names = ['Alfa Romeo', 'Sauber', 'Toleman', 'Renault', 'Lotus', 'Lotus-Climax'];
  const results = races.flatMap(([, , ...entries], race) =>
    entries.map((entry, order) => {
      const [driver, team, grid, position, rank = ''] = entry.split(' ');
      return `${race}${order},${race + 1},${driver},${teams.indexOf(team) + 1},${grid},${position},${order + 1},${position === 'R' ? 0 : 1},9,,${position === 'R' ? 2 : 1},${rank}`;
    }),
  );
  return {
    'circuits.csv': DUMP['circuits.csv'],
    'status.csv': DUMP['status.csv'],
    'drivers.csv': DUMP['drivers.csv'],
    'constructors.csv': `constructorId,constructorRef,name\n${teams.map((id, at) => `${at + 1},${id},${names[at]}\n`).join('')}`,
    'races.csv': `raceId,year,round,circuitId,name,date\n${races.map(([season, round], at) => `${at + 1},${season},${round},1,Test ${round} Grand Prix,${season}-0${round}-02\n`).join('')}`,
    'results.csv': `resultId,raceId,driverId,constructorId,grid,positionText,positionOrder,points,laps,fastestLapSpeed,statusId,rank\n${results.join('\n')}\n`,
    ...more,
  };
}

async function loaded(files, db = newDb()) {
  await load({ db, paths: [newFolder(files)], strict: true });
  return db;
}

async function answer(db, cube, query) {
  const cubes = await openCubes({ db });
  return cubes.query(cube, query).finally(() => cubes.close());
}

const NAMESAKES = dumpOf([
  [1950, 1, '1 alfa 1 1'],
  [1963, 1, '1 lotus-climax 1 1'],
  [1983, 1, '2 renault 1 1', '3 toleman 2 2'],
  [2005, 1, '4 renault 1 1', '5 sauber 2 2'],
  [2010, 1, '4 renault 1 1', '5 lotus_racing 2 2'],
  [2019, 1, '5 alfa 1 1'],
]);

onBothDatabases('unrelated teams of one name', (engine) => {
  const LINEAGES = [
    ['alfa', 'Alfa Romeo', 1950],
    ['enstone', 'Renault', 2005],
    ['enstone', 'Renault', 2010],
    ['enstone', 'Toleman', 1983],
    ['hinwil', 'Alfa Romeo', 2019],
    ['hinwil', 'Sauber', 2005],
    ['renault', 'Renault', 1983],
  ];
  const query = { by: ['team_lineage', 'team', 'season'], where: [{ not: 'team~Lotus' }] };

  test('a name is in a lineage only for its years', async () => {
    expect(await answers(await loaded(NAMESAKES, newDb(engine)), 'results', query)).toEqual(
      LINEAGES,
    );
  });

  test('an upgrade parts what one row had joined, and works out the records without the files', async () => {
    const db = await loaded(NAMESAKES, newDb(engine));
    const fresh = await byNames(db);
    for (const [earlier, later] of [
      ['alfa', 'hinwil'],
      ['renault', 'enstone'],
    ]) {
      const keyOf = (lineage) =>
        `(SELECT team_key FROM dim_team WHERE lineage = '${lineage}' AND ergast_id = '${earlier}')`;
      await change(
        db,
        `UPDATE fact_result SET team_key = ${keyOf(later)} WHERE team_key = ${keyOf(earlier)}`,
      );
      await change(db, `DELETE FROM dim_team WHERE lineage = '${earlier}'`);
    }
    await change(db, "UPDATE dim_team SET lineage = 'toleman' WHERE name = 'Toleman'");
    await change(
      db,
      'UPDATE fact_result SET is_pole = NULL, age_days = NULL, win_streak = NULL, has_qualifying = NULL',
    );
    await change(db, 'UPDATE load_session SET analysis_version = 1');
    expect(await answers(db, 'results', query)).toEqual(LINEAGES);
    expect(await byNames(db)).toEqual(fresh);
  });
});

test('team=Lotus says what it leaves out', async () => {
  expect(
    await answer(await loaded(NAMESAKES), 'results', { measures: ['wins'], where: ['team=Lotus'] }),
  ).toMatchObject({
    data: [{ wins: 0 }],
    warnings: [expect.stringMatching(/leaves out "Lotus-Climax".*F1DB/)],
  });
});

test('a figure that is on record for only some starts says so', async () => {
  const qualifying = 'qualifyId,raceId,driverId,constructorId,position\n1,2,4,2,1\n2,2,5,2,2\n';
  const db = await loaded(
    dumpOf(
      [
        [2003, 1, '4 sauber 1 1'],
        [2004, 1, '4 sauber 1 1 1', '5 sauber 2 2 2'],
      ],
      { 'qualifying.csv': qualifying },
    ),
  );
  const query = { measures: ['wins', 'fastest_laps'], by: ['driver_name'] };
  expect(await answer(db, 'results', query)).toMatchObject({
    data: [{ fastest_laps: 0 }, { fastest_laps: 1 }],
    partial: { fastest_laps: [1] },
    warnings: [
      expect.stringMatching(
        /^fastest_laps is on record for only 1 of 2 starts of Test Younger\. .*F1DB/,
      ),
    ],
  });
  expect(
    (await answer(db, 'results', { measures: ['fastest_laps', 'laps_led'], by: ['season'] }))
      .warnings,
  ).toEqual([
    expect.stringMatching(/^fastest_laps is on record for none of 1 start of 2003\./),
    expect.stringMatching(/^laps_led .* of 2003, and 1 more row has/),
  ]);
  expect(
    (await answer(db, 'qualifying', { measures: ['firsts'], where: ['driver_name=Test Younger'] }))
      .warnings,
  ).toEqual([expect.stringMatching(/^firsts is on record for only 1 of 2 starts\./)]);
  for (const whole of [
    { ...query, where: ['season=2004'] },
    { ...query, limit: 1 },
  ])
    expect((await answer(db, 'results', whole)).warnings).toEqual([]);
});

test.each([
  [2022, 'BBB'],
  [2021, 'AAA'],
])('pole-2022-sprint: after a sprint in %i, the pole is %s', async (season, driver) => {
  const db = await loaded(
    dumpOf([[season, 1, '4 sauber 1 1', '5 renault 2 2']], {
      'qualifying.csv': 'qualifyId,raceId,driverId,constructorId,position\n1,1,5,4,1\n2,1,4,2,2\n',
      'sprint_results.csv':
        'resultId,raceId,driverId,constructorId,grid,positionText\n1,1,4,2,2,1\n2,1,5,4,1,2\n',
    }),
  );
  const holders = (measure) => answers(db, 'results', { by: ['driver'], where: [`${measure}>0`] });
  expect([await holders('poles'), await holders('grid_firsts')]).toEqual([[[driver]], [['AAA']]]);
});

test('a run goes on over the winter, ends with a missed race, and follows a race that is loaded later', async () => {
  const won = (season, round) => [season, round, '4 sauber 1 1', '5 sauber 2 R'];
  const db = await loaded(
    dumpOf([won(2001, 1), won(2001, 2), won(2002, 2), [2002, 3, '5 sauber 1 1'], won(2002, 4)]),
  );
  const measures = ['win_streak_max', 'team_win_streak_max'];
  const runs = () => answers(db, 'results', { measures, by: ['season'] });
  expect(await runs()).toEqual([
    [2001, 2, 2],
    [2002, 1, 3],
  ]);
  await loaded(dumpOf([won(2002, 1)]), db);
  expect(await runs()).toEqual([
    [2001, 2, 2],
    [2002, 4, 6],
  ]);
  expect(
    await answers(db, 'results', {
      measures: ['teammate_wins', 'teammate_losses', 'win_rate_pct', 'finish_rate_pct'],
      by: ['driver', 'teammate'],
    }),
  ).toEqual([
    ['AAA', 'Test Other', 5, 0, 100, 100],
    ['BBB', 'Test Younger', 0, 5, 0, 0],
    ['BBB', null, 0, 0, 100, 100],
  ]);
});

test('results that an upgrade has brought up to date count as unchanged when they are read again', async () => {
  const db = await loaded(NAMESAKES);
  await change(db, "UPDATE load_session SET content_hash = 'of an earlier release'");
  const { sessions } = await load({ db, paths: [newFolder(NAMESAKES)] });
  expect(sessions).toMatchObject({ added: 0, replaced: 0 });
  expect(sessions.unchanged).toBeGreaterThan(0);
});
