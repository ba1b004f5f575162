// Files that people have saved from OpenF1 and Jolpica, and tables as JSON and Parquet.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { csvText } from '../../common/csv-text.ts';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { withConnection } from '../../warehouse/duckdb/duckdb-connection.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  column,
  describeReal,
  dump,
  newDb,
  newFolder,
  onBothDatabases,
  one,
  realData,
  sql,
} from '../support/index.ts';
import { madeUpOpenf1 } from '../support/made-up-openf1.ts';

const TABLES = ['laps', 'stints', 'pit', 'race_control', 'weather', 'drivers', 'car_data'];
const bothSessions = (name) =>
  TABLES.includes(name) ? [1, 2].flatMap((key) => madeUpOpenf1(name, key)) : madeUpOpenf1(name);
const asCsv = (rows, pad = '') => {
  const names = Object.keys(rows[0]).reverse();
  const cell = (value) =>
    Array.isArray(value) ? JSON.stringify(value) : `${pad}${value ?? ''}${pad}`;
  return csvText(
    [names, ...rows.map((row) => names.map((name) => row[name]))].map((row) => row.map(cell)),
  );
};
const saved = (write, names = [...TABLES, 'sessions', 'meetings']) =>
  newFolder(Object.fromEntries(names.map((name) => write(name, bothSessions(name)))));
const asJson = (name, rows) => [`${name}.json`, JSON.stringify(rows)];

async function loaded(paths, options = {}, db = newDb()) {
  return { db, ...(await load({ db, paths: [paths].flat(), strict: true, ...options })) };
}

async function parquetOf(select, name = 'laps.parquet') {
  const file = join(newFolder(), name);
  const instance = await openInstance(':memory:');
  await withConnection(instance, (db) =>
    db.query(`COPY (${select}) TO '${file}' (FORMAT parquet)`),
  );
  instance.closeSync();
  return file;
}

onBothDatabases("OpenF1's tables", (engine) => {
  test('of two sessions load with tyres, stops, status, weather, deletions and telemetry', async () => {
    const { db, warnings } = await loaded(saved(asJson), {}, newDb(engine));
    expect(warnings).toEqual([expect.stringMatching(/only estimates lap 1/)]);
    const laps =
      "SELECT * FROM laps_flat WHERE grand_prix = 'Next Grand Prix' AND driver = 'BBB' ORDER BY lap_number";
    expect(await sql(db, laps)).toMatchObject([
      {
        lap_time_s: null,
        date: '2023-03-26',
        driver_name: 'Test Driver BBB',
        team: 'Test Team',
        source: 'openf1',
      },
      { lap_time_s: 92.2, pit_time_s: 22.5, tyre: 'SOFT', avg_speed_kph: 200, position: 2 },
      { lap_kind: 'pit_out', tyre: 'HARD', speed_s1_kph: 252, track_temp_c: 31.5 },
      { track_status: 'VSC' },
    ]);
    expect(
      await one(db, 'SELECT COUNT(*), SUM(CASE WHEN deleted THEN 1 END) FROM laps_flat'),
    ).toEqual([16, 2]);
  });
});

describe("OpenF1's tables", () => {
  test.each([
    ['CSV, with its columns in another order', (name, rows) => [`${name}.csv`, asCsv(rows)]],
    ['CSV padded with spaces', (name, rows) => [`${name}.csv`, asCsv(rows, '  ')]],
    [
      'indented JSON, in a folder each',
      (name, rows) => [`${name}/all.json`, JSON.stringify(rows, null, 2)],
    ],
    [
      'a JSON object on each line',
      (name, rows) => [`${name}.jsonl`, rows.map((row) => JSON.stringify(row)).join('\n')],
    ],
    [
      "Python's JSON, with NaN",
      (name, rows) => [`${name}.json`, JSON.stringify(rows).replaceAll(':null', ': NaN')],
    ],
  ])('are the same as %s', async (_, write) => {
    expect(await dump((await loaded(saved(write))).db)).toEqual(
      await dump((await loaded(saved(asJson))).db),
    );
  });

  test('need nothing but the laps', async () => {
    const folder = newFolder({ 'laps.json': JSON.stringify(madeUpOpenf1('laps', 1)) });
    const { db } = await loaded(folder, { grandPrix: 'Test Grand Prix', session: 'race' });
    expect(
      await one(
        db,
        'SELECT COUNT(*), COUNT(deleted), SUM(CASE WHEN is_stop THEN 1 END) FROM laps_flat',
      ),
    ).toEqual([8, 0, 1]);
  });

  test('account for the row of the way back to the pits', async () => {
    const coolDown = {
      session_key: 1,
      driver_number: 1,
      lap_number: 5,
      date_start: '2023-03-19T15:06:05+00:00',
    };
    const folder = saved((name, rows) =>
      asJson(name, name === 'laps' ? [...rows, coolDown] : rows),
    );
    const { db, rowsRead, rowsLoaded, issues } = await loaded(folder);
    expect([rowsRead, rowsLoaded.fact_lap, issues]).toMatchObject([
      17,
      16,
      [{ kind: 'not_a_lap', line: 17 }],
    ]);
    expect((await check(db)).verdicts.filter(({ violations }) => violations > 0)).toEqual([]);
  });

  test('give way to the same session from the archive, and say so', async () => {
    const archived = newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) });
    const { db, warnings } = await loaded([saved(asJson), archived]);
    expect(warnings).toContainEqual(
      expect.stringMatching(/Test Grand Prix, .*laps.csv is taken.*from OpenF1.*passed over/),
    );
    expect(
      await column(db, 'SELECT COUNT(speed_fl_kph) FROM laps_flat GROUP BY date ORDER BY date'),
    ).toEqual([8, 0]);
  });

  test('that are cut off are refused by name', async () => {
    const folder = newFolder({
      'laps.json': JSON.stringify(madeUpOpenf1('laps', 1), null, 1).slice(0, 500),
    });
    await expect(loaded(folder)).rejects.toThrow(
      /laps.json, line \d+: the JSON is damaged or cut off/,
    );
  });
});

describeReal("OpenF1's recorded tables", () => {
  test('load as they were saved: a race with telemetry, and a qualifying', async () => {
    const tablesOf = (key, ...more) =>
      [...TABLES.slice(0, -1), ...more].map((name) => realData('openf1', key, `${name}.json.gz`));
    const { db } = await loaded([
      ...tablesOf('11234', 'car_data_16', 'location_16'),
      ...tablesOf('9161', 'position'),
      ...['sessions', 'meetings'].map((name) => realData('openf1', `${name}.json.gz`)),
    ]);
    const sessions =
      'SELECT grand_prix, session, COUNT(*) AS laps, MAX(lap_number) AS last, MAX(qualifying_part) AS parts FROM laps_flat GROUP BY ALL ORDER BY 1';
    expect(await sql(db, sessions)).toMatchObject([
      { grand_prix: 'Australian Grand Prix', session: 'race', last: 58, parts: null },
      { grand_prix: 'Singapore Grand Prix', session: 'qualifying', parts: 3 },
    ]);
    expect(
      await column(db, 'SELECT DISTINCT driver FROM laps_flat WHERE avg_speed_kph > 0'),
    ).toEqual(['LEC']);
  });
});

test.each([
  'season,round,grand_prix,constructor,driver,lap,position,time\n2023,1,Test,Test Team,AAA,2,1,1:36.250\n',
  'season,raceName,number,driverId,position,time\n2023,Test,2,AAA,1,0 days 00:01:36.250000\n',
])('laps flattened from the Ergast API load: %j', async (text) => {
  const { db, warnings } = await loaded(newFolder({ 'laps.csv': text }));
  expect(await sql(db, 'SELECT * FROM laps_flat')).toMatchObject([
    { lap_number: 2, lap_time_s: 96.25, position: 1, session: 'race', source: 'jolpica' },
  ]);
  expect(warnings.filter((warning) => /does not name/.test(warning))).toEqual([]);
});

describe('Parquet', () => {
  const lapsWith = (time, date = "TIMESTAMP '2023-03-19 15:02:00'") =>
    `SELECT 'Test' AS EventName, 'Race' AS Session, 'AAA' AS Driver, 2.0 AS LapNumber, ${time} AS LapTime, ${date} AS LapStartDate, NULL::BIGINT AS PitInTime`;

  test.each([
    ['nanoseconds', '96250000000'],
    ['microseconds', '96250000'],
    ['milliseconds', '96250', '1679238120000'],
    ['seconds', '96.25::FLOAT', "TIMESTAMPTZ '2023-03-19 18:02:00+03'"],
    ['an interval', 'INTERVAL 96250 MILLISECOND', "TIMESTAMP_NS '2023-03-19 15:02:00'"],
    ['text', "'0 days 00:01:36.250000'"],
  ])('has its lap times read from %s', async (_, time, date) => {
    const { db } = await loaded(await parquetOf(lapsWith(time, date), 'laps [1].parquet'));
    expect(
      await one(
        db,
        'SELECT lap_time_ms, start_utc FROM fact_lap JOIN dim_session USING (session_key)',
      ),
    ).toEqual([96_250, '2023-03-19 15:02:00']);
  });

  test('gives what the same table gives as CSV', async () => {
    const csv = join(newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) }), 'laps.csv');
    expect(await dump((await loaded(await parquetOf(`FROM '${csv}'`))).db)).toEqual(
      await dump((await loaded(csv)).db),
    );
  });

  test('that is cut off is refused by name', async () => {
    const file = await parquetOf(lapsWith('96250'));
    writeFileSync(file, readFileSync(file).subarray(0, 200));
    await expect(loaded(file)).rejects.toThrow(
      /laps.parquet: the Parquet data is damaged or cut off/,
    );
  });
});
