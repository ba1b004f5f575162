// A file that is still there and has changed gives what a fresh load would.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { FACTS } from '../../schema/star.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { lapsCsv, madeUpLaps, plainCsv } from '../support/fixtures.ts';
import {
  answers,
  column,
  newDb,
  newFolder,
  onBothDatabases,
  slowTest,
  sql,
  stored,
} from '../support/index.ts';
import { telemetryFile } from '../traces/made-up.ts';

const EVENTS = {
  italy: { grandPrix: 'Italian Grand Prix', date: '2023-09-03 13:00:00' },
  japan: { grandPrix: 'Japanese Grand Prix', date: '2023-09-24 05:00:00' },
  japanOnSaturday: {
    grandPrix: 'Japanese Grand Prix',
    date: '2023-09-23 06:00:00',
    session: 'qualifying',
  },
  club: { grandPrix: 'Club Grand Prix', date: '2023-12-10 12:00:00' },
  clubLater: { grandPrix: 'Club Grand Prix', date: '2023-12-17 12:00:00' },
  clubRenamed: { grandPrix: 'Winter Grand Prix', date: '2023-12-10 12:00:00' },
};
const laps = (events, drivers = ['AAA', 'BBB'], team = 'Alpha') =>
  lapsCsv(
    ...events.map((name) => madeUpLaps({ session: 'race', team, ...EVENTS[name] }, { drivers })),
  );
const people = (...rows) => plainCsv('Broadcast_Name,Name,Last_Name,dateOfBirth,Nationality', rows);
const trace = (...lapTimesMs) =>
  telemetryFile(lapTimesMs.map((lapTimeMs) => ({ driver: 'CCC', lapTimeMs })));
const RACES = [
  [2023, 1, 'Bahrain Grand Prix', '2023-03-05'],
  [2023, 2, 'Saudi Arabian Grand Prix', '2023-03-19'],
  [2023, 3, 'Australian Grand Prix', '2023-04-02'],
];
const dump = (races, more = {}) =>
  Object.fromEntries(
    Object.entries({ ...calendarDump(races), ...more }).map(([name, text]) => [
      `history/${name}`,
      text,
    ]),
  );
const zipOf = (files) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  );

function put(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** All that a warehouse says, with names in the place of keys. */
async function contentOf(db) {
  const withoutKeys = (row) =>
    JSON.stringify(Object.entries(row).filter(([name]) => !/_key$|podium_id/.test(name)));
  const texts = FACTS.filter(({ lifetime, columns }) => !lifetime.partOf && columns.driver_key).map(
    ({ name }) => `SELECT f.*, s.season, s.kind, g.name, d.label, t.name AS team FROM ${name} f
      JOIN dim_session s ON s.session_key = f.session_key JOIN dim_grand_prix g ON g.grand_prix_key = f.grand_prix_key
      JOIN dim_driver d ON d.driver_key = f.driver_key JOIN dim_team t ON t.team_key = f.team_key`,
  );
  const dimensions = ['fact_neutralisation', 'dim_session', 'dim_driver', 'dim_team'].map(
    (name) => `SELECT * FROM ${name}`,
  );
  const tables = [];
  for (const text of [...texts, ...dimensions, 'SELECT name FROM dim_grand_prix'])
    tables.push((await sql(db, text)).map(withoutKeys).sort());
  return tables;
}

/** Loads `files`, makes the edit and loads again. It must end as a fresh load does. */
async function edited(engine, files, edit) {
  const [folder, db, fresh] = [newFolder(files), newDb(engine), newDb(engine)];
  await load({ db, paths: [folder] });
  put(folder, edit);
  const { warnings } = await load({ db, paths: [folder] });
  await load({ db: fresh, paths: [folder] });
  expect(await contentOf(db)).toEqual(await contentOf(fresh));
  expect((await check(db)).verdicts.filter(({ violations }) => violations > 0)).toEqual([]);
  return warnings.join('\n');
}

onBothDatabases('an edited file', (engine) => {
  test('loses its former session, and the summary says so', async () => {
    expect(
      await edited(engine, { 'a.csv': laps(['japan']) }, { 'a.csv': laps(['japanOnSaturday']) }),
    ).toMatch(/a\.csv has changed, and no longer holds the race of the 2023 Japanese Grand Prix/);
  });

  test('corrects a driver, blanks included', async () => {
    const files = {
      'laps.csv': laps(['italy']),
      'drivers.csv': people('AAA,Tset,Driver,1990-01-02,Testish'),
    };
    expect(
      await edited(engine, files, { 'drivers.csv': people('AAA,Test,Driver,1990-01-02,') }),
    ).toMatch(/correct 1 driver: AAA \(Test Driver, 1990-01-02\)/);
  });

  test("loses its former trace, and leaves another file's", async () => {
    const files = { '2023_monza_Q/a.csv': trace(80_000), '2023_monza_Q/b.csv': trace(82_000) };
    expect(await edited(engine, files, { '2023_monza_Q/a.csv': trace(81_000) })).toMatch(
      /1 of its traces/,
    );
  });

  test('of a dump withdraws a race, and its records follow', async () => {
    expect(await edited(engine, dump(RACES), dump(RACES.slice(0, 2)))).toMatch(
      /race of the 2023 Australian/,
    );
  });
});

test('a zip that has lost a file loses its session', async () => {
  const [before, after] = [
    { 'a.csv': laps(['italy']), 'b.csv': laps(['japan']) },
    { 'a.csv': laps(['italy']) },
  ];
  expect(await edited('duckdb', { 'x.zip': zipOf(before) }, { 'x.zip': zipOf(after) })).toMatch(
    /Japanese/,
  );
});

test('a file that is deleted, half saved or only loaded under other flags leaves its session', async () => {
  const undated = lapsCsv(madeUpLaps({ grandPrix: 'Qatar Grand Prix', date: null }));
  const folder = newFolder({
    'a.csv': laps(['italy']),
    'b.csv': laps(['japan']),
    'c.csv': laps(['club']),
  });
  const [db, other] = [newDb(), newFolder({ 'd.csv': undated })];
  await load({ db, paths: [folder] });
  rmSync(join(folder, 'a.csv'));
  put(folder, { 'b.csv': 'Driv' });
  expect((await load({ db, paths: [folder] })).warnings.join()).toMatch(
    /Japanese Grand Prix came from .*f1dw remove/,
  );
  for (const session of ['race', 'sprint'])
    await load({ db, paths: [other], season: 2023, session });
  expect(await stored(db)).toHaveLength(5);
});

test('a dry run tells what an edit would take out, and leaves it', async () => {
  const [db, folder] = [newDb(), newFolder({ 'a.csv': laps(['italy', 'japan']) })];
  await load({ db, paths: [folder] });
  put(folder, { 'a.csv': laps(['italy']) });
  expect((await load({ db, paths: [folder], dryRun: true })).warnings.join()).toMatch(
    /no longer holds/,
  );
  expect(await stored(db)).toHaveLength(2);
});

test('files that are loaded one by one are corrected one by one', async () => {
  const folder = newFolder({
    '2023_monza_Q/a.csv': trace(80_000),
    '2023_monza_Q/b.csv': trace(82_000),
    'x/laps.csv': laps(['italy']),
    'x/drivers.csv': people('AAA,Tset,Driver,1990-01-02,Testish'),
    'y/laps.csv': laps(['japan']),
  });
  const db = newDb();
  const loadOf = (name) => load({ db, paths: [join(folder, name)] });
  for (const name of ['2023_monza_Q/a.csv', '2023_monza_Q/b.csv', 'x', 'y']) await loadOf(name);
  put(folder, {
    '2023_monza_Q/a.csv': trace(81_000),
    'x/drivers.csv': people('AAA,Test,Driver,1990-01-02,Testish'),
  });
  for (const name of ['2023_monza_Q/a.csv', 'x']) await loadOf(name);
  expect(await column(db, 'SELECT lap_time_ms FROM fact_trace ORDER BY 1')).toEqual([
    81_000, 82_000,
  ]);
  expect(await answers(db, 'laps', { by: ['driver_name'], where: ['driver=AAA'] })).toEqual([
    ['Test Driver'],
  ]);
});

slowTest(
  'any edits of laps, side files, traces, zips and a dump give what a fresh load gives',
  async () => {
    const some = (...values) => fc.constantFrom(...values);
    const kinds = [
      fc
        .tuple(
          some(['italy'], ['japan'], ['italy', 'japanOnSaturday']),
          some(['AAA', 'BBB'], ['AAA', 'DDD']),
          some('Alpha', 'Beta'),
        )
        .map((choice) => ({ 'laps.csv': laps(...choice) })),
      some('club', 'clubLater', 'clubRenamed').map((name) => ({ 'club.csv': laps([name]) })),
      some(
        'AAA,Tset,Driver,1990-01-02,Testish',
        'AAA,Test,Driver,,',
        'AAA,Test,Other,1991-01-02,Dutch',
        'BBB,Test,Bee,,',
      ).map((row) => ({ 'drivers.csv': people(row) })),
      some('Testish', 'Dutch', '').map((nationality) => ({
        'team.csv': `Name,Nationality,TeamId\nAlpha,${nationality},\n`,
      })),
      some([80_000], [81_000], [80_000, 83_000]).map((timesMs) => ({
        '2023_monza_Q/a.csv': trace(...timesMs),
      })),
      some('2021', '2022').map((year) => ({
        'old.zip': zipOf({
          [`${year}.csv`]: lapsCsv(
            madeUpLaps({ date: `${year}-12-24 12:00:00` }, { drivers: ['EEE'] }),
          ),
        }),
      })),
      fc.subarray(RACES, { minLength: 1 }).map((races) => dump(races)),
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.tuple(...kinds),
        fc.array(fc.array(fc.oneof(...kinds), { minLength: 1, maxLength: 3 }), {
          minLength: 2,
          maxLength: 3,
        }),
        async (start, steps) => {
          const [folder, db, fresh] = [newFolder(), newDb(), newDb()];
          for (const edits of [start, ...steps]) {
            put(folder, Object.assign({}, ...edits));
            await load({ db, paths: [folder] });
          }
          await load({ db: fresh, paths: [folder] });
          expect(await contentOf(db)).toEqual(await contentOf(fresh));
        },
      ),
      { numRuns: 12 },
    );
  },
);
