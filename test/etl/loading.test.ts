import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import {
  change,
  column,
  dbWith,
  dump,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  one,
  slowTest,
  sql,
} from '../support/index.ts';

const first = madeUpLaps();
const second = madeUpLaps(
  { grandPrix: 'Other Grand Prix', date: '2023-03-05 15:00:00' },
  { drivers: ['000', 'BBB'] },
);
const folderOf = (...races) => newFolder({ ...SIDE_FILES, 'laps.csv': lapsCsv(...races) });
const FIRST = folderOf(first);

onBothDatabases('a load', (engine) => {
  test('builds the star from the six files, and logs them', async () => {
    const [db, folder] = [newDb(engine), folderOf(first)];
    expect(await load({ db, paths: [folder] })).toMatchObject({
      rowsRead: 8,
      rowsLoaded: { fact_lap: 8 },
      issues: [],
      warnings: [],
    });
    const star = await dump(db);
    expect(star.dim_driver[0]).toMatchObject({
      code: 'AAA',
      full_name: 'Tést Drïver Š',
      date_of_birth: '1990-01-26',
    });
    expect(star.dim_grand_prix).toMatchObject([
      { circuit: 'Test Ring', country: 'USA', location: 'São Teste', lap_length_m: 5000.5 },
    ]);
    expect(star.dim_session).toMatchObject([
      { season: 2023, round: 2, kind: 'race', schedule_key: 20230319, format_key: 2 },
    ]);
    expect(star.fact_lap[1]).toMatchObject({
      lap_time_ms: 90_110,
      teammate_lap_delta_ms: -250,
      lap_kind: 'clean',
      brake_pct: null,
    });
    expect(await column(db, 'SELECT paths FROM load_session')).toEqual([join(folder, 'laps.csv')]);
    expect(await one(db, 'SELECT COUNT(*) FROM load_file')).toEqual([6]);
  });

  test('needs laps alone, and learns the rest later', async () => {
    const db = newDb(engine);
    await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(first) })] });
    expect(
      await one(
        db,
        'SELECT full_name, circuit, round FROM dim_driver, dim_grand_prix, dim_session',
      ),
    ).toEqual([null, null, null]);
    const before = await dump(db);
    await load({ db, paths: [folderOf(first)] });
    const after = await dump(db);
    expect(after.dim_driver.map((row) => [row.driver_key, row.nationality])).toEqual([
      [1, 'Testish'],
      [2, 'Testish'],
    ]);
    expect(after.dim_grand_prix).toMatchObject([
      { grand_prix_key: before.dim_grand_prix[0].grand_prix_key, circuit: 'Test Ring' },
    ]);
  });

  test('replaces whole sessions, leaves the others, and keeps keys', async () => {
    const db = await dbWith(FIRST, engine);
    const before = await dump(db);
    expect((await load({ db, paths: [folderOf(second)] })).sessions).toEqual({
      added: 1,
      replaced: 0,
      unchanged: 0,
    });
    const summary = await load({ db, paths: [folderOf(first, second.slice(0, 7))] });
    expect(summary.sessions).toEqual({ added: 0, replaced: 1, unchanged: 1 });
    const after = await dump(db);
    expect(after.fact_lap.slice(0, 8)).toEqual(before.fact_lap);
    expect(after.fact_lap).toHaveLength(15);
    expect(after.dim_driver.map(({ code }) => code)).toEqual(['AAA', 'BBB', '000']);
  });

  test('skips unchanged input, but not once another load has replaced it', async () => {
    const [db, paths] = [newDb(engine), [folderOf(first)]];
    await load({ db, paths });
    expect((await load({ db, paths })).isUnchanged).toBe(true);
    expect(await one(db, 'SELECT COUNT(*) FROM load_log')).toEqual([1]);
    await load({ db, paths: [folderOf(first.slice(1))] });
    expect((await load({ db, paths })).sessions.replaced).toBe(1);
  });

  test('holds exactly the input after a rebuild, under the same keys', async () => {
    const db = newDb(engine);
    await load({
      db,
      paths: [
        folderOf(first, second, madeUpLaps({ date: '2021-05-02', compound: 'WET' }, { laps: 9 })),
      ],
    });
    const kept = await sql(
      db,
      'SELECT * FROM fact_lap WHERE schedule_key = 20230305 ORDER BY 2, 3',
    );
    await load({ db, paths: [folderOf(second)], rebuild: true });
    expect(await sql(db, 'SELECT * FROM fact_lap ORDER BY 2, 3')).toEqual(kept);
    const sizes = Object.fromEntries(
      Object.entries(await dump(db)).map(([name, rows]) => [name, rows.length]),
    );
    expect(sizes).toMatchObject({
      dim_driver: 2,
      dim_session: 1,
      dim_grand_prix: 1,
      dim_tyre: 2,
      dim_lap_number: 4,
      dim_schedule: 366,
    });
  });

  test('enforces its keys', async () => {
    const db = await dbWith(FIRST, engine);
    await expect(change(db, 'UPDATE fact_lap SET team_key = 99')).rejects.toThrow(/foreign key/i);
    await expect(change(db, 'INSERT INTO fact_lap SELECT * FROM fact_lap')).rejects.toThrow(
      /duplicate/i,
    );
  });

  test('records each bad cell and row, and loads the rest', async () => {
    const laps = madeUpLaps((driver, lap) =>
      driver === 'AAA'
        ? [{ speedLsKph: 'fast' }, { driver: null }, { lapNumber: null }, {}][lap - 1]
        : {},
    );
    const [db, folder] = [
      newDb(engine),
      folderOf(laps, { ...laps[7], lapTimeMs: 99_999 }, laps[6]),
    ];
    await expect(load({ db, paths: [folder], strict: true })).rejects.toThrow(
      /laps\.csv, line 2: column Speed_LS: "fast" is not a number/,
    );
    expect(await load({ db, paths: [folder] })).toMatchObject({
      rowsRead: 10,
      rowsLoaded: { fact_lap: 6 },
    });
    const { issues, sessions } = await check(db);
    expect(issues.map((issue) => [issue.line_number, issue.kind, issue.column_name])).toEqual([
      [2, 'unreadable_cell', 'Speed_LS'],
      [3, 'set_aside', 'Driver'],
      [4, 'set_aside', 'Lap_Number'],
      [10, 'set_aside', 'Lap_time'],
      [11, 'repeat', null],
    ]);
    expect(sessions).toMatchObject([{ rows_read: 10, laps: 6, set_aside: 3, unreadable_cells: 1 }]);
    expect(await one(db, 'SELECT COUNT(speed_ls_kph), MAX(lap_time_ms) FROM fact_lap')).toEqual([
      5, 90_380,
    ]);
    await expect(load({ db, paths: [folder], strict: true })).rejects.toThrow(/--strict/);

    await load({ db, paths: [folderOf(first)] });
    expect((await check(db)).issues).toEqual([]);
  });

  test('leaves the warehouse as it was when a file cannot be read', async () => {
    const db = await dbWith(FIRST, engine);
    const before = await dump(db);
    await expect(load({ db, paths: [folderOf(second), 'absent.csv'] })).rejects.toThrow(
      /Cannot read absent\.csv: there is no such file/,
    );
    expect(await dump(db)).toEqual(before);
  });

  test('is checked: tampering shows', async () => {
    const db = await dbWith(FIRST, engine);
    await change(db, 'DELETE FROM fact_lap WHERE driver_key = 1 AND lap_number_key = 2');
    await change(
      db,
      'UPDATE fact_lap SET is_sector1_filled = TRUE, sector1_ms = 0 WHERE driver_key = 1 AND lap_number_key = 3',
    );
    const { code, stdout } = await f1dw(['check', '--db', db]);
    expect([code, stdout.match(/^FAILED/gm).length]).toEqual([1, 4]);
  });

  slowTest('with no data is of the demo, which real data replaces and then keeps out', async () => {
    const db = newDb(engine);
    expect((await f1dw(['etl', '--db', db])).stderr).toMatch(/demo data.*made up.*update/);
    const [laps, rain, safetyCars, untimed, stints] = await one(
      db,
      'SELECT COUNT(*), MAX(weather_key), SUM(CASE WHEN track_status_key = 4 THEN 1 END), COUNT(*) - COUNT(lap_time_ms), MAX(stint) FROM fact_lap',
    );
    expect([laps > 15_000, rain, safetyCars > 100, untimed > 10, stints]).toEqual([
      true,
      2,
      true,
      true,
      4,
    ]);

    const fresh = await dbWith(FIRST, engine);
    await load({ db, paths: [FIRST] });
    expect(await dump(db)).toEqual(await dump(fresh));
    expect(await f1dw(['etl', '--db', db, '--rebuild'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/holds real data/),
    });
    expect(await dump(db)).toEqual(await dump(fresh));
  });
});

test('by default, data/ goes into warehouse.duckdb', async () => {
  const cwd = newFolder({ 'data/2023/laps.csv': lapsCsv(first) });
  expect((await f1dw(['etl'], { cwd })).stdout).toMatch(/1 session added[^]*Rows read +8\n/);
  expect(existsSync(join(cwd, 'warehouse.duckdb'))).toBe(true);
});

test.each([
  ['a night race that starts on the next UTC day', { date: '2023-03-20 06:00:00' }, 20230319],
  ['practice, two days before', { date: '2023-03-17 11:30:00', session: 'practice_1' }, 20230317],
])('%s belongs to the nearest weekend', async (_, changes, day) => {
  const db = newDb();
  await load({ db, paths: [folderOf(madeUpLaps(changes))] });
  expect(await one(db, 'SELECT schedule_key, round, format_key FROM dim_session')).toEqual([
    day,
    2,
    2,
  ]);
});

test('two people with one code are two drivers', async () => {
  const db = newDb();
  const drivers =
    'Broadcast_Name,Name,Last_Name,dateOfBirth\nAAA,Test,Elder,1970-01-01\nAAA,Test,Younger,1999-01-01\n';
  const laps = lapsCsv(
    ['2012-03-18', '2023-03-19'].flatMap((date) => madeUpLaps({ date }, { drivers: ['AAA'] })),
  );
  await load({ db, paths: [newFolder({ 'drivers.csv': drivers, 'laps.csv': laps })] });
  expect(await column(db, 'SELECT label FROM dim_driver ORDER BY first_season')).toEqual([
    'AAA (Test Elder)',
    'AAA',
  ]);
});

test('a Grand Prix is one row per circuit, whatever its accents', async () => {
  const db = newDb();
  const weekend = (year, grandPrix, circuit) => ({
    [`${year}/laps.csv`]: lapsCsv(madeUpLaps({ date: `${year}-06-01`, grandPrix })),
    [`${year}/grand_prix.csv`]: `Name,Circuit_Name\n${grandPrix},${circuit}\n`,
  });
  const files = {
    ...weekend(2021, 'Teste Grand Prix', 'Old Ring'),
    ...weekend(2022, 'Testé Grand Prix', 'Öld Ring'),
    ...weekend(2023, 'Teste Grand Prix', 'New Ring'),
  };
  await load({ db, paths: [newFolder(files)] });
  expect(await sql(db, 'SELECT name, circuit FROM dim_grand_prix ORDER BY grand_prix_key')).toEqual(
    [
      { name: 'Testé Grand Prix', circuit: 'Öld Ring' },
      { name: 'Testé Grand Prix', circuit: 'New Ring' },
    ],
  );
});
