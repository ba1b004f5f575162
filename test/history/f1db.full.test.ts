import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { answers, column, f1dw, newDb, newFolder, onBothDatabases, sql } from '../support/index.ts';
import { startMirror } from '../support/mirror-server.ts';
import { byNames } from './by-names.ts';
import { DUMP } from './made-up-dump.ts';
import { RELEASE } from './made-up-f1db.ts';

const [f1db, ergast] = [newFolder(RELEASE), newFolder(DUMP)];
const zipOf = (files) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  );

async function loaded(loads, db = newDb()) {
  for (const paths of loads) await load({ db, paths, strict: true });
  return db;
}

onBothDatabases('F1DB beside Ergast', (engine) => {
  test('gives one warehouse in either order, together, and when either comes again', async () => {
    const db = await loaded([[f1db, ergast]], newDb(engine));
    const together = await byNames(db);
    for (const loads of [
      [[f1db], [ergast]],
      [[ergast], [f1db]],
      [[ergast], [f1db], [newFolder(DUMP)], [newFolder(RELEASE)]],
    ])
      expect(await byNames(await loaded(loads, newDb(engine)))).toEqual(together);
  });

  test("has F1DB's lists, Ergast's names and laps, and counts where they disagree", async () => {
    const db = await loaded([[ergast], [f1db]], newDb(engine));
    expect(
      await sql(
        db,
        'SELECT label, ergast_id, f1db_id, date_of_birth FROM dim_driver WHERE driver_key > 0 ORDER BY date_of_birth',
      ).then((rows) => rows.map(Object.values)),
    ).toEqual([
      ['AAA (Test Elder)', 'elder', 'test-elder', '1920-02-02'],
      ['Test Twin', 'twin_1', 'test-twin', '1921-01-01'],
      ['Test Twin (1922-01-01)', 'twin_2', 'test-twin-jr', '1922-01-01'],
      ['CCC', null, 'test-third', '1997-01-01'],
      ['BBB', 'other', 'test-other', '1998-01-01'],
      ['AAA', 'younger', 'test-younger', '1999-01-01'],
    ]);
    expect(
      await column(
        db,
        "SELECT CONCAT(name, ' ', COALESCE(ergast_id, '-')) FROM dim_team WHERE team_key > 0 ORDER BY 1",
      ),
    ).toEqual(['Newer -', 'Olden old', 'Red Bull red_bull']);
    expect(
      await answers(db, 'results', {
        by: ['driver', 'status', 'source'],
        measures: ['laps_led', 'fastest_laps'],
        where: ['season=2023', 'round=1'],
      }),
    ).toEqual([
      ['AAA', 'Finished', 'f1db', 1, 1],
      ['BBB', 'Gearbox', 'f1db', 1, 0],
    ]);
    const { disagreements, verdicts } = await check(db);
    expect([disagreements[0], verdicts.filter(({ violations }) => violations)]).toEqual([
      {
        list: 'results',
        compared: 6,
        differing: { position: 0, grid: 2, points: 0, laps: 1 },
        leftOut: 0,
      },
      [],
    ]);
  });
});

test('alone, it gives honours, makers, layouts and a lineage that only its chronology knows', async () => {
  const db = await loaded([[join(newFolder({ 'f1db-csv.zip': zipOf(RELEASE) }), 'f1db-csv.zip')]]);
  const measures = [
    'starts',
    'poles',
    'grand_slams',
    'driver_of_the_day',
    'win_streak_max',
    'points',
  ];
  expect(
    await answers(db, 'results', { measures, by: ['driver'], where: ['decade=2020'] }),
  ).toEqual([
    ['AAA', 2, 1, 1, 1, 2, 37.5],
    ['BBB', 1, 1, 0, 0, 0, 0],
    ['CCC', 1, 0, 0, 1, 0, 18],
  ]);
  expect(
    await answers(db, 'results', {
      measures: ['winning_margin_min', 'age_min'],
      by: ['circuit_layout', 'engine_maker', 'tyre_maker', 'age'],
      where: ['position=1', 'winning_margin_min>0'],
    }),
  ).toEqual([
    ['ring-1', 'Vroom', 'Round', 35, 1.5, expect.closeTo(35.24, 2)],
    ['ring-2', 'Vroom', 'Round', 24, 0.25, expect.closeTo(24.21, 2)],
  ]);
  expect(await answers(db, 'results', { by: ['team', 'team_lineage'] })).toEqual([
    ['Newer', 'olden'],
    ['Olden', 'olden'],
    ['Red Bull', 'red_bull'],
  ]);
  expect(
    await answers(db, 'standings', {
      by: ['team'],
      measures: ['driver_titles', 'constructor_titles', 'constructor_points', 'wins_to_date_max'],
    }),
  ).toEqual([
    ['Newer', 0, 0, 18, 0],
    ['Olden', 1, 0, null, 0],
    ['Red Bull', 1, 1, 37.5, 2],
  ]);
  expect(
    await answers(db, 'qualifying', {
      by: ['position'],
      measures: ['gap_to_pole', 'gap_to_pole_pct', 'teammate_wins'],
    }),
  ).toEqual([
    [1, 0, 0, 1],
    [2, 1, 1, 0],
  ]);
  expect(
    await column(
      db,
      "SELECT start_utc FROM dim_session WHERE kind = 'race' AND season = 2023 ORDER BY round",
    ),
  ).toEqual(['2023-03-19 15:00:00', '2023-11-19 06:00:00']);
});

test('a name that the chronology has only for some years is two teams', async () => {
  const results = RELEASE['f1db-races-race-results.csv'].replace(
    'test-twin-jr,olden',
    'test-twin-jr,newer',
  );
  const db = await loaded([[newFolder({ ...RELEASE, 'f1db-races-race-results.csv': results })]]);
  expect(
    await answers(db, 'results', { by: ['season', 'team_lineage'], where: ['team=Newer'] }),
  ).toEqual([
    [1955, 'newer'],
    [2023, 'olden'],
  ]);
});

test.each([
  ['before', (timing) => [[timing], [f1db]]],
  ['after', (timing) => [[f1db], [timing]]],
])('laps that are loaded %s it are of its drivers, teams and layout', async (_, loadsWith) => {
  const db = await loaded(
    loadsWith(newFolder({ 'laps.csv': lapsCsv(madeUpLaps({ team: 'Red Bull Racing' })) })),
  );
  const by = ['circuit_layout', 'round', 'team', 'driver_name'];
  const timed = await answers(db, 'laps', { by });
  expect([timed.length, timed]).toEqual([
    2,
    await answers(db, 'results', { by, where: ['grand_prix=Test'] }),
  ]);
});

test('whoever only one source has is named', async () => {
  const files = {
    ...DUMP,
    'drivers.csv': DUMP['drivers.csv']
      .replace('Test,Other,1998', 'Test,Stranger,1990')
      .replace('other,BBB', 'other,STR'),
  };
  expect((await load({ db: newDb(), paths: [f1db, newFolder(files)] })).warnings).toEqual([
    expect.stringMatching(/^F1DB has entries that Ergast has no match for.*: Test Other\.$/),
    expect.stringMatching(/^Ergast has entries that F1DB has no match for.*: Test Stranger\.$/),
  ]);
});

test.each([
  [
    { 'f1db-races-race-results.csv': RELEASE['f1db-races-race-results.csv'] },
    /mean nothing without the F1DB races and/,
  ],
  [
    { ...RELEASE, 'f1db-drivers.csv': 'a,b\n1,2\n' },
    /f1db-drivers\.csv, line 1: this is not the header of F1DB drivers/,
  ],
  [{ ...RELEASE, 'copy/f1db-races.csv': RELEASE['f1db-races.csv'] }, /two dumps/],
])('bad release %# is refused', async (files, message) => {
  await expect(load({ db: newDb(), paths: [newFolder(files)] })).rejects.toThrow(message);
});

test('a result of an unknown driver is set aside, and the tables that are not read are passed over in silence', async () => {
  const name = 'f1db-races-race-results.csv';
  const files = { ...RELEASE, [name]: RELEASE[name].replace('test-third', 'nobody') };
  const { issues, warnings } = await load({ db: newDb(), paths: [newFolder(files)] });
  expect([issues.map(({ line, column }) => [line, column]), warnings]).toEqual([
    [[9, 'driverId']],
    [],
  ]);
});

test('update history loads F1DB though the dump fails, and says that it did', async () => {
  const [cwd, mirror] = [newFolder(), await startMirror({ 'f1db/f1db-csv.zip': zipOf(RELEASE) })];
  expect(await f1dw(['update', 'history', '--mirror', mirror.url], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/CC BY 4\.0[^]*f1dw: .*jolpica.*404/),
  });
  expect(await answers(join(cwd, 'warehouse.duckdb'), 'results', { measures: ['wins'] })).toEqual([
    [3],
  ]);
});

test('a release that is not whole writes nothing', async () => {
  const [cwd, part] = [newFolder(), newFolder({ 'f1db-races.csv': RELEASE['f1db-races.csv'] })];
  expect(await f1dw(['fetch', 'history', '--f1db', part], { cwd })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/f1db-circuits\.csv: the file is missing/),
  });
});
