import { join } from 'node:path';
import { zipSync } from 'fflate';
import { createConnection } from 'mysql2/promise';
import { expect, test } from 'vitest';
import { memoize } from '../../common/collections.ts';
import { openCubes } from '../../cube/open.ts';
import { check } from '../../etl/check/check.ts';
import { outcomeOf } from '../../etl/facts/results/rules/outcome.ts';
import { load } from '../../etl/load.ts';
import { MIGRATIONS, migrationSql, SCHEMA_VERSION } from '../../schema/migrations.ts';
import { DIMENSIONS, LOG_TABLES } from '../../schema/star.ts';
import { asOf } from '../../schema/table.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { MysqlConnection } from '../../warehouse/mysql/mysql-connection.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { column, dump, newDb, newFolder, onBothDatabases } from '../support/index.ts';
import { DUMP } from './made-up-dump.ts';

const [history, timing] = [
  newFolder(DUMP),
  newFolder({ 'laps.csv': lapsCsv(madeUpLaps({ team: 'Red Bull Racing' })) }),
];

async function asked(db, work) {
  const cubes = await openCubes({ db });
  return work(cubes, async (cube, query) =>
    (await cubes.query(cube, query)).data.map(Object.values),
  ).finally(() => cubes.close());
}

onBothDatabases('history', (engine) => {
  test.each([
    ['after', [[timing], [history]]],
    ['before', [[history], [timing]]],
    ['with', [[timing, history]]],
  ])('loaded %s the laps shares their dimensions', async (_, loads) => {
    const db = newDb(engine);
    for (const paths of loads) await load({ db, paths });
    expect((await column(db, 'SELECT label FROM dim_driver')).sort()).toEqual([
      'AAA',
      'AAA (Test Elder)',
      'BBB',
      'Test Twin',
      'Test Twin (1922-01-01)',
    ]);
    expect((await column(db, 'SELECT name FROM dim_team')).sort()).toEqual([
      'Old & Co',
      'Red Bull Racing',
      'Unknown',
    ]);
    await asked(db, async (_, ask) => {
      const by = ['circuit', 'round', 'date', 'team', 'driver_name'];
      expect(await ask('laps', { by })).toEqual(await ask('race_laps', { by }));
    });
    const { agreement, verdicts } = await check(db);
    expect([agreement, verdicts.filter(({ violations }) => violations)]).toEqual([
      [{ season: 2023, compared: 4, agreeing: 3 }],
      [],
    ]);
  });

  /** A warehouse as the release with that schema version left it. */
  async function oldWarehouse(version, rows, tables) {
    const db = newDb(engine);
    async function build(session) {
      for (const statement of MIGRATIONS.slice(0, version).flatMap((migration) =>
        migrationSql(migration, engine),
      ))
        await session.query(statement);
      for (const table of tables) await session.insert(asOf(version, table), rows[table.name]);
    }
    if (engine === 'duckdb') {
      const instance = await openInstance(db);
      await withConnection(instance, build).finally(() => instance.closeSync());
    } else {
      const [, server, name] = /(.*)\/(.*)/.exec(db);
      const connection = await createConnection(server);
      for (const statement of [`CREATE DATABASE ${name}`, `USE ${name}`])
        await connection.query(statement);
      await build(new MysqlConnection(connection)).finally(() => connection.end());
    }
    return db;
  }

  const tables = [
    ...LOG_TABLES.slice(1).filter(({ since }) => since === 1),
    ...DIMENSIONS,
    factLap,
  ];
  const ofToday = memoize(async () => {
    const current = newDb(engine);
    await load({ db: current, paths: [timing] });
    return { current, rows: await dump(current, tables) };
  });

  test.each(MIGRATIONS.slice(0, -1).map(({ version }) => version))(
    'comes to a warehouse of version %i by migration, which loses nothing',
    async (version) => {
      const { current, rows } = await ofToday();
      const known = tables.map((table) => asOf(version, table));
      const db = await oldWarehouse(version, rows, tables);
      await asked(db, async (_, ask) =>
        expect(await ask('results', { measures: ['result_count'] })).toEqual([[null]]),
      );
      expect([
        await column(db, 'SELECT MAX(version) FROM schema_version'),
        await dump(db, known),
      ]).toEqual([[SCHEMA_VERSION], await dump(current, known)]);
      expect((await load({ db, paths: [history] })).rowsLoaded.fact_result).toBe(6);
    },
  );
});

test('a shared drive counts once, an unfinished season has no champion, and the unrecorded is unknown', async () => {
  const db = newDb();
  await load({ db, paths: [history], strict: true });
  await asked(db, async (cubes, ask) => {
    const measures = ['wins', 'podiums', 'starts', 'points', 'laps_led', 'retirements'];
    expect(await ask('results', { measures, by: ['team'] })).toEqual([
      ['Old & Co', 1, 2, 1, 14, null, 1],
      ['Red Bull', 1, 1, 1, 12.5, 2, 1],
    ]);
    expect(
      await ask('results', {
        measures: ['starts', 'result_count'],
        where: ['driver_name=Test Elder'],
      }),
    ).toEqual([[1, 2]]);
    expect(await ask('standings', { measures: ['driver_titles'], by: ['season'] })).toEqual([
      [1955, 1],
      [2023, 0],
    ]);
    const { data, warnings } = await cubes.report('spectator');
    expect(data.map((row) => [row.season, row.positions_gained, row.accidents])).toEqual([
      [1955, null, 0],
      [2023, 1, null],
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/^Places won: unknown/),
      expect.stringMatching(/^Accidents: unknown/),
    ]);
    expect(
      (await cubes.query('results', { by: ['driver'], where: ['driver=AAA'] })).warnings,
    ).toEqual([expect.stringMatching(/is each of "AAA" and/)]);
    const why = async (name, query) => (await cubes.report(name, query)).reason;
    expect([
      await why('consistency', { seasons: 1955 }),
      await why('worst-season', { seasons: 1955, team: 'Red Bull' }),
    ]).toEqual([
      { code: 'not_in_source', message: 'No source has the lap times of races before 1996.' },
      { code: 'filters_exclude', message: expect.stringMatching(/no results .* from 2023\.$/) },
    ]);
    await expect(cubes.report('worst-season')).rejects.toThrow(/needs a team/);
    await expect(cubes.report('spectator', { seasons: '1999-1990' })).rejects.toThrow(
      /cannot be read/,
    );
  });
  expect(await column(db, 'SELECT race_date FROM dim_session WHERE round = 2')).toEqual([
    '2023-11-18',
  ]);
});

test('a reserve driver whom the results know only by name is the one in the timing data', async () => {
  const db = newDb();
  const files = {
    ...DUMP,
    'drivers.csv': `${DUMP['drivers.csv']}6,reserve,,Test,Reserve,,\n`,
    'fp/laps.csv': lapsCsv(madeUpLaps({}, { drivers: ['RES'] })),
    'fp/d.csv': 'Broadcast_Name,Name,Last_Name\nRES,Test,Reserve\n',
  };
  await load({ db, paths: [newFolder(files)] });
  expect(
    await column(db, "SELECT label || ergast_id FROM dim_driver WHERE last_name = 'Reserve'"),
  ).toEqual(['RESreserve']);
});

test('a zip gives what its folder does', async () => {
  const zip = zipSync(
    Object.fromEntries(
      Object.entries(DUMP).map(([name, text]) => [`archive/${name}`, Buffer.from(text)]),
    ),
  );
  const [fromFolder, fromZip] = [newDb(), newDb()];
  await load({ db: fromFolder, paths: [history] });
  await load({ db: fromZip, paths: [join(newFolder({ 'dump.zip': zip }), 'dump.zip')] });
  expect(await dump(fromZip)).toEqual(await dump(fromFolder));
});

test.each([
  [
    { 'a.zip': zipSync({ 'a.csv': new Uint8Array(50_000_000) }) },
    /inflates to more than the limit/,
  ],
  [
    { 'a.zip': zipSync({ 'a.csv': Buffer.from(DUMP['races.csv']) }).subarray(0, 90) },
    /zip is damaged/,
  ],
  [{ 'results.csv': DUMP['results.csv'] }, /mean nothing without the Ergast races and/],
  [{ ...DUMP, 'copy/races.csv': DUMP['races.csv'] }, /two dumps/],
])('bad dump %# is refused', async (files, message) => {
  await expect(load({ db: newDb(), paths: [newFolder(files)] })).rejects.toThrow(message);
});

test('a row with an unknown id, or a repeated lap, is set aside', async () => {
  const files = {
    ...DUMP,
    'lap_times.csv': `${DUMP['lap_times.csv']}2,77,1,3,90000\n2,4,1,2,1234\n`,
  };
  const { issues, rowsLoaded } = await load({ db: newDb(), paths: [newFolder(files)] });
  expect([rowsLoaded.fact_race_lap, issues.map(({ line, column }) => [line, column])]).toEqual([
    4,
    [
      [6, 'driverId'],
      [7, null],
    ],
  ]);
});

test.each([
  ['1', 'Finished', 50, 'finished'],
  ['17', 'Gearbox', 47, 'mechanical'],
  ['R', 'Spun off', 0, 'accident'],
  ['R', 'Retired', 9, 'unknown_retirement'],
  ['R', 'Illness', 9, 'other_retirement'],
  ['W', 'Engine', 0, 'did_not_start'],
  ['F', 'Did not qualify', 0, 'did_not_start'],
  ['D', 'Collision', 9, 'disqualified'],
  ['N', '+9 Laps', 40, 'finished'],
])('%s with %s after %i laps is %s', (positionText, status, laps, outcome) => {
  expect(outcomeOf(positionText, status, laps)).toBe(outcome);
});
