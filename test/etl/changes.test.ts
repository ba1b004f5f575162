// A load reads only what changed, a large one a season at a time, and neither changes the result.
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateSeasons } from '../../demo/generate.ts';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { fastf1Csv, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  change,
  column,
  dump,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  slowTest,
  sql,
  stored,
} from '../support/index.ts';

const DATES = {
  monza: '2024-09-01 13:03:00',
  baku: '2024-09-15 11:03:00',
  spa: '2023-07-30 13:03:00',
};
const laps = (race, drivers, count, changes = {}) =>
  fastf1Csv(
    madeUpLaps((_, lap) => ({ date: DATES[race], startClockMs: lap * 90_000, ...changes }), {
      drivers,
      laps: count,
    }),
  );
const weather = (degrees) =>
  `Time,AirTemp,Rainfall,TrackTemp\n0 days 00:01:00,20,False,${degrees}\n`;
const history = Object.entries(calendarDump([[2024, 16, 'Italian Grand Prix', '2024-09-01']])).map(
  ([name, text]) => [`history/${name}`, text],
);

const lastRead = async (db, folder) =>
  (
    await column(
      db,
      'SELECT path FROM load_file WHERE load_id = (SELECT MAX(load_id) FROM load_log)',
    )
  )
    .map((path) => relative(folder, path))
    .sort();

function put(folder, name, text) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  if (text === null) rmSync(join(folder, name), { force: true });
  else writeFileSync(join(folder, name), text);
}

onBothDatabases('a second load', (engine) => {
  test('reads only the files that changed, and those that depend on them', async () => {
    const folder = newFolder({
      ...Object.fromEntries(history),
      'a/monza.csv': laps('monza', ['NOR'], 3),
      'a/baku.csv': laps('baku', ['NOR'], 3),
      'b/laps.csv': laps('spa', ['NOR'], 3),
    });
    const db = newDb(engine);
    async function readAfter(name, text) {
      put(folder, name, text);
      await load({ db, paths: [folder] });
      return lastRead(db, folder);
    }
    expect(
      await readAfter('b/team.csv', 'Name,Nationality,TeamId\nTest Team,Testish,test\n'),
    ).toHaveLength(11);
    expect(await readAfter('a/baku.csv', laps('baku', ['NOR'], 4))).toEqual(['a/baku.csv']);
    expect(await readAfter('a/monza_weather.csv', weather(30))).toEqual([
      'a/monza.csv',
      'a/monza_weather.csv',
    ]);
    expect(await readAfter('c/more.csv', laps('spa', ['PIA'], 3))).toEqual([
      'b/laps.csv',
      'b/team.csv',
      'c/more.csv',
    ]);
    expect(await readAfter('b/laps.csv', null)).toContain('c/more.csv');
    expect(
      (await readAfter('history/status.csv', 'statusId,status\n1,Finished\n')).map(dirname),
    ).toEqual(Array(7).fill('history'));
    await remove({ db, season: 2024, grandPrix: 'Baku' });
    const { sessions } = await load({ db, paths: [folder] });
    expect([sessions, (await lastRead(db, folder)).map((path) => basename(path))]).toEqual([
      { added: 1, replaced: 0, unchanged: 2 },
      ['baku.csv', 'team.csv'],
    ]);
    expect(await stored(db)).toEqual([
      '2023 12 Belgian Grand Prix race 3',
      '2024 16 Italian Grand Prix race 3',
      '2024 17 Azerbaijan Grand Prix race 4',
    ]);
  });

  test('under --strict still fails on a faulty file that has not changed', async () => {
    const [folder, db] = [
      newFolder({ 'a.csv': laps('spa', ['NOR'], 3, { speedLsKph: 'fast' }) }),
      newDb(engine),
    ];
    await load({ db, paths: [folder] });
    put(folder, 'b.csv', laps('baku', ['NOR'], 3));
    await load({ db, paths: [folder] });
    await expect(load({ db, paths: [folder], strict: true })).rejects.toThrow(/a\.csv, line 2/);
  });
});

slowTest(
  'any sequence of added, changed and removed files gives what reading all of them gives',
  async () => {
    const races = fc.constantFrom(...Object.keys(DATES));
    // Each file has its own driver, so that files of one session never conflict.
    const lapFiles = [
      ['a/monza.csv', 'NOR'],
      ['a/baku.csv', 'PIA'],
      ['a/deep/laps.csv', 'VER'],
      ['b/laps.csv', 'LEC'],
    ];
    const edit = fc.oneof(
      ...lapFiles.map(([name, driver]) =>
        fc
          .tuple(races, fc.integer({ min: 2, max: 4 }))
          .map(([race, count]) => [[name, laps(race, [driver], count)]]),
      ),
      fc
        .tuple(fc.constantFrom('a/monza_weather.csv', 'b/weather.csv'), fc.nat(40))
        .map(([name, degrees]) => [[name, weather(degrees)]]),
      fc
        .constantFrom(...lapFiles.map(([name]) => name), 'a/monza_weather.csv', 'b/weather.csv')
        .map((name) => [[name, null]]),
      fc.constant(history),
    );
    const FACTS = 'SELECT * FROM laps_flat ORDER BY ALL';
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 4 }),
        async (steps) => {
          const folder = newFolder({ 'kept.csv': laps('spa', ['HAM'], 2) });
          const [unchanged, whole] = [newDb(), newDb()];
          for (const [at, edits] of steps.entries()) {
            for (const [name, text] of edits.flat()) put(folder, name, text);
            await load({ db: unchanged, paths: [folder] });
            if (at > 0) await change(whole, 'DELETE FROM load_input');
            await load({ db: whole, paths: [folder] });
          }
          expect(await sql(unchanged, FACTS)).toEqual(await sql(whole, FACTS));
        },
      ),
      { numRuns: 12 },
    );
  },
);

onBothDatabases('a large load', (engine) => {
  test('gives, a season at a time, what one part gives', async () => {
    const files = Object.fromEntries(
      generateSeasons({ seasons: 2, racesPerSeason: 1, isWhole: true }),
    );
    const [header, ...rows] = Object.keys(files)
      .filter((name) => name.endsWith('laps.csv'))
      .flatMap((name, at) => {
        const lines = files[name].trimEnd().split('\n').slice(Math.sign(at));
        delete files[name];
        return lines;
      });
    const folder = newFolder({
      ...files,
      'laps.csv': `${[header, ...rows.reverse()].join('\n')}\n`,
    });
    appendFileSync(join(folder, 'laps.csv'), 'D01,too short\n');
    const outcomes = [];
    for (const largeBytes of [0, Infinity]) {
      const db = newDb(engine);
      const { rowsRead, rowsLoaded, sessions, issues } = await load({
        db,
        paths: [folder],
        largeBytes,
      });
      const { fact_lap, fact_result, fact_stint } = await dump(db);
      const laps = await sql(
        db,
        'SELECT * FROM laps_flat ORDER BY season, session, driver, lap_number',
      );
      outcomes.push([
        rowsRead,
        rowsLoaded,
        sessions,
        issues,
        [fact_lap, fact_result, fact_stint].map(({ length }) => length),
        laps,
      ]);
    }
    expect(outcomes[0]).toEqual(outcomes[1]);
    expect(outcomes[0][3]).toHaveLength(1);
  });
});

slowTest('input that would not fit in memory is refused', async () => {
  const rows = lapsCsv(madeUpLaps({}, { laps: 500 })).replace(/^.*\n/, '');
  const folder = newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) + rows.repeat(300) });
  expect(
    await f1dw(['etl', folder], { env: { NODE_OPTIONS: '--max-old-space-size=100' } }),
  ).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line \d+: from here on, the input would not fit in memory/),
  });
});
