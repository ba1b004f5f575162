// Seeing what a load would do, finding what an earlier one did wrong, and taking it out.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { fastf1Csv, madeUpLaps } from '../support/fixtures.ts';
import {
  change,
  column,
  dump,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  stored,
} from '../support/index.ts';

const laps = (count) =>
  fastf1Csv(madeUpLaps({ date: null }, { drivers: ['NOR', 'PIA'], laps: count }));
const timing = newFolder({
  '2024_Zandvoort_R.csv': laps(4),
  '2024_Monza_R.csv': laps(3),
  '2024_Monza_Q.csv': laps(2),
});
const history = newFolder(
  calendarDump([
    [2024, 15, 'Dutch Grand Prix', '2024-08-25'],
    [2024, 16, 'Italian Grand Prix', '2024-09-01'],
  ]),
);
const ALL = [
  '2024 15 Dutch Grand Prix race 8',
  '2024 16 Italian Grand Prix qualifying 4',
  '2024 16 Italian Grand Prix race 6',
];
const faults = async (db) =>
  (await check(db)).verdicts
    .filter(({ violations }) => violations > 0)
    .map(({ details, check }) => details?.join() ?? check);

onBothDatabases('undoing', (engine) => {
  async function loaded(paths = [timing, history]) {
    const db = newDb(engine);
    await load({ db, paths });
    return db;
  }

  test('remove shows what will go, needs --yes, keeps results, and a load brings the laps back', async () => {
    const db = await loaded();
    const args = ['remove', '--season', '2024', '--grand-prix', 'Monza', '--db', db];
    const unconfirmed = await f1dw(args);
    expect(unconfirmed).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/qualifying.*2024_Monza_Q\.csv/),
      stderr: expect.stringMatching(/2 sessions with 10 laps, add --yes/),
    });
    expect(await stored(db)).toEqual(ALL);

    expect((await f1dw([...args, '--yes'])).code).toBe(0);
    expect([await stored(db), await faults(db)]).toEqual([[ALL[0]], []]);
    expect(await column(db, 'SELECT COUNT(*) FROM fact_result')).toEqual([2]);
    await load({ db, paths: [timing, history] });
    expect([await stored(db), await faults(db)]).toEqual([ALL, []]);
  });

  test('remove takes one kind, or a season with all that only it used', async () => {
    const db = await loaded([timing]);
    await remove({ db, season: 2024, session: 'race' });
    expect(await stored(db)).toEqual([ALL[1]]);
    await expect(remove({ db, season: 2024, grandPrix: 'Dutch' })).rejects.toThrow(
      /Of 2024 it has: Italian Grand Prix/,
    );
    await remove({ db, season: 2024 });
    expect([await column(db, 'SELECT COUNT(*) FROM dim_session'), await faults(db)]).toEqual([
      [0],
      [],
    ]);
  });

  test('a dry run tells what each file would become and replace, and changes nothing', async () => {
    const db = await loaded();
    const before = await dump(db);
    const next = newFolder({ '2024_Italy_race.csv': laps(5), '2024_Baku_FP2.csv': laps(1) });
    const { code, stdout } = await f1dw(['etl', next, '--dry-run', '--db', db]);
    expect(stdout).toMatch(
      /2024_Italy_race\.csv +2024 +16 +Italian Grand Prix +race +10 +replace 6 laps from .*2024_Monza_R\.csv/,
    );
    expect(stdout).toMatch(
      /2024_Baku_FP2\.csv +2024 +17 +Azerbaijan Grand Prix +practice_2 +2 +add/,
    );
    expect([code, await dump(db)]).toEqual([0, before]);
  });

  // The first release stored sessions under whatever they were called.
  test('check finds one race under two names, and remove takes out the wrong one', async () => {
    const db = await loaded([timing]);
    await change(db, "UPDATE dim_grand_prix SET name = 'Monza' WHERE name = 'Dutch Grand Prix'");
    await change(db, 'UPDATE dim_session SET calendar = NULL, round = NULL, race_date = NULL');
    expect(await faults(db)).toEqual([
      expect.stringMatching(/"Monza" \(race\) and "Italian Grand Prix" \(race\) are one session/),
    ]);
    await remove({ db, season: 2024, grandPrix: 'Monza' });
    expect([(await stored(db)).length, await faults(db)]).toEqual([2, []]);
  });

  test('check finds two races with one round and two latest tables, and the history mends both', async () => {
    const db = await loaded();
    await change(db, 'UPDATE dim_session SET round = 15');
    await change(db, 'UPDATE fact_standing SET is_latest = TRUE');
    expect(await faults(db)).toEqual([
      expect.stringMatching(/round 15 is "Dutch Grand Prix" and "Italian Grand Prix"/),
      expect.stringMatching(/2024: an older dump/),
    ]);
    await load({ db, paths: [history] });
    expect([await stored(db), await faults(db)]).toEqual([ALL, []]);
  });
});

test('a dry run makes no warehouse', async () => {
  const db = newDb();
  const { timedSessions } = await load({ db, paths: [timing], dryRun: true });
  expect([timedSessions.length, existsSync(db)]).toEqual([3, false]);
});
