import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { answerAsParquet } from '../../cube/export/parquet.ts';
import { CUBES } from '../../cube/model/cubes.ts';
import { openCubes } from '../../cube/open.ts';
import { parquetOf } from '../../warehouse/parquet.ts';
import { HOSTILE_NAMES, lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import { dbWith, F1DW, newFolder, onBothDatabases } from '../support/index.ts';
import { f1dwBytes, readParquet } from '../support/parquet.ts';

const folder = newFolder({
  ...SIDE_FILES,
  'laps.csv': lapsCsv(madeUpLaps({ team: '=1+1, "São"' })),
});

const QUESTION = {
  measures: ['lap_count', 'pace', 'pit_time_avg'],
  by: ['date', 'season', 'team', 'deleted'],
};
const TYPES = {
  date: 'DATE',
  season: 'BIGINT',
  team: 'VARCHAR',
  deleted: 'BOOLEAN',
  lap_count: 'BIGINT',
  pace: 'DOUBLE',
  pit_time_avg: 'DOUBLE',
};

test('rows keep their order, their unknown values and any text, across batches', async () => {
  const rows = Array.from({ length: 5000 }, (_, index) => ({
    'a "name"': index % 7 === 0 ? null : HOSTILE_NAMES[index % HOSTILE_NAMES.length],
    total: index % 3 === 0 ? null : 2 ** 40 - index,
    day: index % 5 === 0 ? null : '1950-05-13',
  }));
  const columns = [
    { name: 'a "name"', type: 'VARCHAR' },
    { name: 'total', type: 'BIGINT' },
    { name: 'day', type: 'DATE' },
  ];
  expect((await readParquet(await parquetOf(columns, rows))).rows).toEqual(rows);
});

describe('every cube of the demo', () => {
  let cubes;
  beforeAll(async () => (cubes = await openCubes({ db: inject('demo').duckdb }, [], true)));
  afterAll(() => cubes.close());

  test.each(Object.values(CUBES))('$name has the same values in Parquet', async (cube) => {
    const all = [
      await cubes.query(cube.name, { measures: Object.keys(cube.measures), by: ['date.month'] }),
      await cubes.rows(cube.name, { limit: 200 }),
    ];
    for (const answer of all)
      expect((await readParquet(await answerAsParquet(answer, {}))).rows).toEqual(answer.data);
  });

  test('a place is whole, as is the best of them, but their mean and points are not', async () => {
    const typesOf = async (answer) => (await readParquet(await answerAsParquet(answer, {}))).types;
    const measures = ['grid_min', 'grid_avg', 'points', 'wins', 'race_time_min'];
    expect(await typesOf(await cubes.query('results', { measures }))).toEqual({
      grid_min: 'BIGINT',
      grid_avg: 'DOUBLE',
      points: 'DOUBLE',
      wins: 'BIGINT',
      race_time_min: 'DOUBLE',
    });
    expect(await typesOf(await cubes.rows('laps', { limit: 0 }))).toMatchObject({
      lap_number: 'BIGINT',
      lap_time: 'DOUBLE',
    });
  });
});

onBothDatabases('query --format parquet', (engine) => {
  let args;
  beforeAll(async () => {
    const db = await dbWith(folder, engine);
    args = ['query', 'laps', '--db', db, '--engine', 'database', '--format', 'parquet'];
    args.push('--measures', QUESTION.measures.join(), '--by', QUESTION.by.join());
  });

  test('has true types and unaltered text, and leaves no file behind', async () => {
    const TMPDIR = newFolder();
    expect(await readParquet(f1dwBytes(args, { env: { TMPDIR } }).stdout)).toEqual({
      types: TYPES,
      rows: [
        {
          date: '2023-03-19',
          season: 2023,
          team: '=1+1, "São"',
          deleted: false,
          lap_count: 8,
          pace: 90.245,
          pit_time_avg: null,
        },
      ],
    });
    expect(readdirSync(TMPDIR).filter((name) => name.startsWith('f1dw-'))).toEqual([]);
  });

  test('keeps the columns of an empty answer, and tells why it is empty', async () => {
    const { stdout, stderr } = f1dwBytes([...args, '--where', 'season=2019']);
    expect(await readParquet(stdout)).toEqual({ types: TYPES, rows: [] });
    expect(stderr).toMatch(/^Warning: .*2019/);
  });

  test('marks subtotals', async () => {
    const { types, rows } = await readParquet(f1dwBytes([...args, '--subtotals']).stdout);
    expect(types).toEqual({ ...TYPES, is_total: 'BOOLEAN', depth: 'BIGINT' });
    expect(rows.at(-1)).toMatchObject({ date: null, lap_count: 8, is_total: true, depth: 0 });
  });

  test('names the remedy if there is no temporary folder', () => {
    expect(f1dwBytes(args, { env: { TMPDIR: join(newFolder(), 'gone') } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('TMPDIR'),
    });
  });
});

onBothDatabases('sql --format parquet', (engine) => {
  let db;
  beforeAll(async () => (db = await dbWith(folder, engine)));
  const ask = (select) => f1dwBytes(['sql', select, '--db', db, '--format', 'parquet']);

  test.each([
    [2023, 1],
    [2019, 0],
  ])("has the database's types for %i, which has %i rows", async (season, count) => {
    const { stdout } = ask(`SELECT date, team, deleted, COUNT(*) AS laps, SUM(lap_number) AS total,
      MAX(pit_time_s) AS pit_s, 1.5 AS half, 9007199254740993 AS large,
      TIMESTAMP '2023-03-19 15:00:01' AS moment
      FROM laps_flat WHERE season = ${season} GROUP BY date, team, deleted`);
    const { types, rows } = await readParquet(stdout);
    expect(Object.values(types).join(' ')).toBe(
      'DATE VARCHAR BOOLEAN BIGINT BIGINT DOUBLE DOUBLE BIGINT TIMESTAMP',
    );
    const row = {
      date: '2023-03-19',
      laps: 8,
      total: 20,
      pit_s: null,
      half: 1.5,
      moment: '2023-03-19 15:00:01',
    };
    expect(rows).toMatchObject(Array(count).fill(row));
  });

  test('keeps every digit, and columns whose names are numbers or differ only in case', async () => {
    const { stdout } = ask('SELECT 9007199254740993 AS a, 2 AS A, 3');
    const { rows } = await readParquet(stdout, 'CAST(#1 AS VARCHAR) AS x, #2 AS y, #3 AS z');
    expect(rows).toEqual([{ x: '9007199254740993', y: 2, z: 3 }]);
  });

  test('refuses an integer of more than 64 bits, with the remedy', () => {
    expect(ask('SELECT 99999999999999999999 AS huge')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Cast it to a double'),
    });
  });
});

test.each(['query', 'sql'])(
  '%s refuses to write Parquet to a terminal, before it does any work',
  (command) => {
    const asTerminal = 'data:text/javascript,process.stdout.isTTY=true';
    const args = ['--import', asTerminal, F1DW, command, 'laps', '--format', 'parquet'];
    expect(spawnSync(process.execPath, args, { cwd: newFolder(), encoding: 'utf8' })).toMatchObject(
      {
        status: 1,
        stdout: '',
        stderr: expect.stringContaining('> answer.parquet'),
      },
    );
  },
);

describe('format=parquet', () => {
  const QUERY = '/api/cubes/laps/query';
  const URL = `${QUERY}?measures=${QUESTION.measures}&by=${QUESTION.by}`;
  let cubes, app;
  beforeAll(async () => {
    cubes = await openCubes({ db: await dbWith(folder) });
    app = await createApp(cubes);
  });
  afterAll(() => cubes.close());
  const read = async (request) => readParquet((await app.inject(request)).rawPayload);

  test.each([
    { url: `${URL}&format=parquet` },
    { url: URL, headers: { accept: 'application/vnd.apache.parquet' } },
    { url: `${QUERY}?format=parquet`, method: 'POST', payload: QUESTION },
  ])('gives the rows of the JSON: %j', async (request) => {
    const { data } = (await app.inject(URL)).json();
    expect(await read(request)).toEqual({ types: TYPES, rows: data });
  });

  test.each([
    ['rows?format=parquet&format=sprint', 8],
    ['rows?format=testing&format=parquet', 0],
    ['members/driver?format=parquet', 2],
    ['query?measures=pace&by=driver&subtotals=true&format=parquet', 3],
  ])('%s has %i rows', async (path, count) => {
    expect((await read(`/api/cubes/laps/${path}`)).rows).toHaveLength(count);
  });

  test('tells of warnings and of a cut in headers, as CSV does', async () => {
    const headers = async (path) => (await app.inject(`/api/cubes/laps/${path}`)).headers;
    expect(await headers('rows?limit=1&format=parquet')).toMatchObject({
      'content-type': 'application/vnd.apache.parquet',
      'content-disposition': 'attachment; filename="f1-warehouse.parquet"',
      'x-truncated': 'true',
    });
    expect((await headers('rows?season=2019&format=parquet'))['x-warnings']).toContain('2019');
  });

  test.each([`${QUERY}?measures=nothing&`, '/api/kpis/pace?season=2023&'])(
    'fails as JSON for %s',
    async (url) => {
      const reply = await app.inject(`${url}format=parquet`);
      expect([reply.statusCode, reply.json().type]).toEqual([400, 'UserError']);
    },
  );
});
