// The files that people have: workbooks, JSON in every form, TracingInsights' folders, and what lies beside them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { openInstance } from '../../warehouse/duckdb/driver.ts';
import { plainCsv } from '../support/fixtures.ts';
import {
  answers,
  column,
  f1dw,
  newDb,
  newFolder,
  one,
  slowTest,
  stored,
} from '../support/index.ts';
import { workbook } from '../support/workbook.ts';
import { samples } from '../traces/made-up.ts';

const NAMES = ['Driver', 'LapNumber', 'LapTime', 'Compound'];
const ROWS = ['NOR', 'RUS'].flatMap((driver, behind) =>
  [1, 2, 3].map((lap) => [driver, lap, (84_100 + 300 * behind + lap) / 1000, 'SOFT']),
);
const TIMES_MS = [84_101, 84_102, 84_103, 84_401, 84_402, 84_403];
const CSV = plainCsv(NAMES.join(), ROWS);
const MONZA = '2024 16 Italian Grand Prix';

async function loaded(files, name = '', options = {}) {
  const db = newDb();
  return { db, ...(await load({ db, paths: [join(newFolder(files), name)], ...options })) };
}
const timesIn = (db) => column(db, 'SELECT lap_time_ms FROM fact_lap ORDER BY 1');
const refusalOf = (name, content) =>
  loaded({ [name]: content }, name).catch(({ message }) => message);

describe('JSON', () => {
  const records = ROWS.map((row) => Object.fromEntries(NAMES.map((name, at) => [name, row[at]])));
  const columns = (shape) =>
    Object.fromEntries(NAMES.map((name, at) => [name, shape(ROWS.map((row) => row[at]))]));

  test.each(
    Object.entries({
      columns: columns((cells) => ({ ...cells })),
      lists: columns((cells) => cells),
      index: { ...records },
      split: { columns: NAMES, index: [0, 1, 2, 3, 4, 5], data: ROWS },
      table: { schema: { fields: NAMES.map((name) => ({ name })) }, data: records },
      polars: { columns: NAMES.map((name, at) => ({ name, values: ROWS.map((row) => row[at]) })) },
      wrapped: { note: 'a "quoted" [{ \\', laps: records },
    }),
  )('is read in the form %s, on one line or many', async (_, document) => {
    for (const indent of [0, 2]) {
      const { db } = await loaded(
        { '2024_Monza_race.json': JSON.stringify(document, null, indent) },
        '',
        { strict: true },
      );
      expect(await timesIn(db)).toEqual(TIMES_MS);
    }
  });

  const wide = Object.fromEntries(Array.from({ length: 600 }, (_, at) => [`c${at}`, 1]));
  test.each([
    [
      JSON.stringify([{ ...records[0], ...wide }, ...Array(100_000).fill({})]),
      /limit of 500 columns/,
    ],
    [
      `[{"Driver":"NOR","LapNumber":1,"LapTime":84,"x":${'['.repeat(9000)}${']'.repeat(9000)}}]`,
      /limit of 32 levels/,
    ],
    [
      JSON.stringify([records[0], { ...records[1], x: 'x'.repeat(2e6) }]),
      /line 2: .*limit of 65,536/,
    ],
    [JSON.stringify(columns((cells) => cells)).slice(0, -9), /damaged or cut off/],
  ])('past a limit is refused by name, also in a folder (%#)', async (text, reason) => {
    expect(await refusalOf('big.json', text)).toMatch(reason);
    await expect(loaded({ 'big.json': text, '2024_Monza_race.csv': CSV })).rejects.toThrow(
      /big\.json/,
    );
  });
});

test('Parquet with cells past the limit is refused before they are read', async () => {
  const file = join(newFolder(), 'long.parquet');
  const instance = await openInstance(':memory:');
  await (
    await instance.connect()
  ).run(
    `COPY (SELECT 'NOR' AS Driver, i AS LapNumber, 84 AS LapTime, repeat('x', CASE WHEN i < 3 THEN 1 ELSE 70000 END) AS x FROM range(1, 200) t(i)) TO '${file}'`,
  );
  instance.closeSync();
  await expect(load({ db: newDb(), paths: [file] })).rejects.toThrow(
    /long\.parquet, line 3: .*65,536/,
  );
});

describe('a workbook', () => {
  const DAY_S = 86_400;
  const inDays = (firstDay) =>
    ROWS.map(([driver, lap, timeS, tyre]) => [
      driver,
      lap,
      timeS / DAY_S,
      tyre,
      firstDay + (13 * 3600 + 84.125 * lap) / DAY_S,
      lap === 2,
    ]);

  test.each([
    [false, 45_536],
    [true, 45_536 - 1462],
  ])(
    "has Excel's own times and dates, to the millisecond (from 1904: %s)",
    async (isOfMac, day) => {
      const rows = [
        ['My laps'],
        [],
        [...NAMES, 'LapStartDate', 'Deleted'],
        ...inDays(day),
        ['NOR', 4, 'slow'],
      ];
      const { db, issues } = await loaded(
        { 'a.xlsx': workbook({ Laps: rows }, { isOfMac }) },
        'a.xlsx',
      );
      expect([await stored(db), await timesIn(db)]).toEqual([
        [`${MONZA} race 7`],
        [...TIMES_MS, null],
      ]);
      expect(await one(db, 'SELECT MIN(start_of_day_ms) FROM fact_lap')).toEqual([46_884_125]);
      expect(await answers(db, 'laps', { by: ['lap_number'], where: ['deleted=true'] })).toEqual([
        [2],
      ]);
      expect(issues).toMatchObject([
        { path: expect.stringMatching(/a\.xlsx.Laps$/), line: 10, column: 'LapTime' },
      ]);
    },
  );

  test('has a file in each sheet, also within a zip, and loses the session of a sheet that goes', async () => {
    const table = [NAMES, ...ROWS];
    const zipped = (sheets) => zipSync({ '2024_Monza.xlsx': workbook(sheets) });
    const [db, folder] = [
      newDb(),
      newFolder({ 'a.zip': zipped({ Race: table, Qualifying: table, Notes: [['to do', 'x']] }) }),
    ];
    expect((await load({ db, paths: [folder] })).warnings).toEqual([
      expect.stringMatching(/Skipped .*Notes/),
    ]);
    expect(await stored(db)).toEqual([`${MONZA} qualifying 6`, `${MONZA} race 6`]);
    writeFileSync(join(folder, 'a.zip'), zipped({ Race: table }));
    await load({ db, paths: [folder] });
    expect(await stored(db)).toEqual([`${MONZA} race 6`]);
  });

  test.each([
    [(xml) => xml.replace('r="A2"', 'r="XFD2"'), /limit of 500 columns/],
    [(xml) => xml.replace('<row r="2"', '<row r="999999999"'), /not fit in memory/],
    [(xml) => xml.replace('<sheetData>', `<sheetData>${' '.repeat(2e7)}`), /inflates/],
    [(xml) => xml.slice(0, -40), /workbook is damaged/],
  ])('past a limit or damaged is refused by name (%#)', async (edit, reason) => {
    const message = await refusalOf('a.xlsx', workbook({ Race: [NAMES, ...ROWS] }, { edit }));
    expect([message, message]).toEqual([
      expect.stringContaining('a.xlsx'),
      expect.stringMatching(reason),
    ]);
  });

  test("in Excel's old format is refused, with the remedy", async () => {
    expect(await refusalOf('a.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toMatch(
      /Save it as \.xlsx/,
    );
  });
});

test("TracingInsights' folders load with teams, traces, weather and deletions", async () => {
  const json = JSON.stringify;
  const lapsOf = (time) => ({
    time,
    lap: [1, 2, 3],
    compound: ['SOFT', 'SOFT', 'SOFT'],
    lST: [0, 90, 180],
    status: ['1', '1', '1'],
  });
  const car = [...samples(90_000), { ...samples(90_000).at(-1), timeMs: 90_000 }];
  const channels = Object.entries({
    time: 'timeMs',
    speed: 'speedKph',
    throttle: 'throttle',
    gear: 'gear',
  });
  const tel = Object.fromEntries(
    channels.map(([key, name]) => [key, car.map((one) => one[name] / (key === 'time' ? 1000 : 1))]),
  );
  const files = {
    'NOR/laptimes.json': json(lapsOf([91, 90, 'None'])),
    'RUS/laptimes.json': json(lapsOf([92, 90, 90.5])),
    'RUS/2_tel.json': json({ tel: { ...tel, dataKey: '2024-Italian Grand Prix-Race-RUS-2' } }),
    'session_laptimes.json': json({ ...lapsOf([91.001, 90, 'None']), drv: ['NOR', 'NOR', 'NOR'] }),
    'drivers.json': json({
      drivers: [
        { driver: 'NOR', team: 'McLaren', dn: 4 },
        { driver: 'RUS', team: 'Mercedes', dn: 63 },
      ],
    }),
    'weather.json': json({ wT: [10, 100], wR: [false, true], wTT: [40, 35] }),
    'rcm.json': json({
      time: ['2024-09-01T13:10:00'],
      cat: ['Other'],
      msg: ['CAR 63 (RUS) TIME 1:30.500 DELETED - TRACK LIMITS AT TURN 4 LAP 3'],
    }),
  };
  const named = Object.entries(files).map(([name, text]) => [
    `2024/Italian Grand Prix/Race/${name}`,
    text,
  ]);
  const { db, warnings, issues } = await loaded(Object.fromEntries(named));
  expect([warnings, issues, await stored(db)]).toEqual([[], [], [`${MONZA} race 6`]]);
  expect(
    await answers(db, 'laps', {
      by: ['team', 'lap_number', 'weather', 'deleted'],
      measures: ['lap_time_min'],
    }),
  ).toEqual([
    ['McLaren', 1, 'Dry', false, 91.001],
    ['McLaren', 2, 'Rain', false, 90],
    ['McLaren', 3, 'Rain', false, null],
    ['Mercedes', 1, 'Dry', false, 92],
    ['Mercedes', 2, 'Rain', false, 90],
    ['Mercedes', 3, 'Rain', true, 90.5],
  ]);
  expect(
    await answers(db, 'traces', { by: ['driver', 'lap_number'], measures: ['trace_count'] }),
  ).toEqual([['RUS', 2, 1]]);
});

test('a file is known by its content, and none that is of no use blocks a folder', async () => {
  const useless = {
    'model.csv': plainCsv(
      'LapNumber,LapTime,TyreLife,Compound,TrackStatus,TrackTemp',
      Array(200).fill('1,84,1,1,1,40'),
    ),
    'README.md': `| ${NAMES.join(' | ')} |\n| NOR | 1 | 99 | HARD |\n`,
    'laps.csv.bak': CSV.replace('84.101', '99'),
    'settings.json': `{"a":${'['.repeat(50)}`,
    'words.txt': 'x'.repeat(200_000),
  };
  const { db, warnings } = await loaded({ '2024_Monza_race.xls': CSV, ...useless });
  expect(await timesIn(db)).toEqual(TIMES_MS);
  for (const name of Object.keys(useless))
    expect(warnings).toContainEqual(expect.stringContaining(name));
});

test('two races in one table are told apart by their venue, and never merged by a flag', async () => {
  const both = (name) =>
    plainCsv([...NAMES, name].join(), [
      ...ROWS.map((row) => [...row, 'Monza']),
      ...ROWS.slice(0, 3).map(([driver, lap]) => [driver, lap, 96, 'HARD', 'Sakhir']),
    ]);
  const { db } = await loaded({ 'laps.csv': both('venue') }, '', { season: 2024 });
  expect(await stored(db)).toEqual(['2024 1 Bahrain Grand Prix race 3', `${MONZA} race 6`]);
  for (const flags of [{}, { grandPrix: 'Monza' }]) {
    const { message } = await loaded({ 'laps.csv': both('whereabouts') }, '', {
      season: 2024,
      ...flags,
    }).catch((error) => error);
    expect([message.includes('--grand-prix'), message]).toEqual([
      false,
      expect.stringMatching(/different sessions.*whereabouts/),
    ]);
  }
});

test('a file that needs laps beside it is refused as what it was taken for', async () => {
  expect(await refusalOf('results.csv', 'Abbreviation,TeamName\nNOR,McLaren\n')).toMatch(
    /taken for FastF1 results, which adds to a session's laps/,
  );
});

describe('car data', () => {
  const carRows = (from, lapCount, stamp) =>
    Array.from({ length: lapCount }, (_, before) =>
      samples(90_000).map(
        ({ timeMs, speedKph, throttle }) =>
          `${stamp(from + 90_000 * before + timeMs)},${speedKph.toFixed(1)},${throttle}`,
      ),
    ).flat();

  test("on the session's clock is tied to laps without dates, by the number in its name", async () => {
    const laps = plainCsv(
      'Driver,LapNumber,LapTime,LapStartTime',
      ['NOR', 'RUS'].flatMap((driver) =>
        [1, 2, 3].map((lap) => [driver, lap, 90, 3510 + 90 * lap]),
      ),
    );
    const { db } = await loaded({ '2024_Monza_race.csv': laps });
    const car = plainCsv(
      'Time,Speed,Throttle',
      carRows(3_600_000, 3, (ms) => ms / 1000),
    );
    await load({ db, paths: [newFolder({ '2024_Monza_race/car_data_63.csv': car })] });
    expect(
      await answers(db, 'traces', { by: ['driver', 'lap_number'], measures: ['trace_count'] }),
    ).toEqual([
      ['RUS', 2, 1],
      ['RUS', 3, 1],
    ]);
  });

  test('follows --date-order, and is refused with that advice without it', async () => {
    const stamp = (ms) =>
      `02/09/2023 14:3${Math.floor(ms / 60_000)}:${((ms % 60_000) / 1000).toFixed(3).padStart(6, '0')},${ms / 1000}`;
    const rows = [`${stamp(0)},280,100`, ...carRows(1, 1, stamp)];
    const files = { 'lap_VER.csv': plainCsv('Date,Time,Speed,Throttle', rows) };
    const { db, issues } = await loaded(files, 'lap_VER.csv', { dateOrder: 'dmy' });
    expect([issues, await answers(db, 'traces', { by: ['grand_prix', 'session'] })]).toEqual([
      [],
      [['Italian Grand Prix', 'qualifying']],
    ]);
    await expect(loaded(files, 'lap_VER.csv')).rejects.toThrow(/add --date-order/);
  });

  slowTest('of every lap of a race loads in a small heap', async () => {
    const drivers = Array.from({ length: 20 }, (_, at) => `A${String.fromCharCode(65 + at)}A`);
    const lap = carRows(0, 1, (ms) => ms / 1000);
    const numbers = Array.from({ length: 30 }, (_, before) => before + 1);
    const each = (rowsOf) =>
      drivers.flatMap((driver) => numbers.flatMap((number) => rowsOf(`${driver},${number},90`)));
    const cwd = newFolder({
      '2024_Monza_race/laps.csv': plainCsv(
        'Driver,LapNumber,LapTime',
        each((head) => head),
      ),
      '2024_Monza_race/traces.csv': plainCsv(
        'Driver,LapNumber,Duration,Time,Speed,Throttle,Note',
        each((head) => lap.map((row) => `${head},${row},${'x'.repeat(30)}`)),
      ),
    });
    const { stdout } = await f1dw(['etl', '2024_Monza_race'], {
      cwd,
      env: { NODE_OPTIONS: '--max-old-space-size=80' },
    });
    expect(stdout).toMatch(/fact_trace +600/);
  });
});
