import cubeClient from '@cubejs-client/core';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { serve } from '../../api/server.ts';

let server, client;
const ours = async (query) =>
  (
    await (
      await fetch(`${server.url}/api/cubes/laps/query?${query}`, {
        headers: { authorization: 'secret' },
      })
    ).json()
  ).data;
const connect = (token, options) =>
  cubeClient(token, { apiUrl: `${server.url}/cubejs-api/v1`, ...options });
beforeAll(async () => {
  server = await serve({ db: inject('demo').duckdb, host: '127.0.0.1', port: 0, token: 'secret' });
  client = connect('secret');
});
afterAll(() => server.close());

const COUNT = { measures: ['laps.lap_count'] };

test.each(['GET', 'POST'])(
  'load by %s gives our figures as text, largest first',
  async (method) => {
    const result = await connect('secret', { method }).load({
      measures: ['laps.pace'],
      dimensions: ['laps.team'],
      total: true,
      limit: 3,
    });
    const expected = await ours('measures=pace&by=team&order=-pace&limit=3');
    expect(result.rawData()).toEqual(
      expected.map(({ team, pace }) => ({ 'laps.team': team, 'laps.pace': String(pace) })),
    );
    expect(result.totalRows()).toBe(10);
  },
);

test('a member whose order is none is not ordered by', async () => {
  const query = { ...COUNT, dimensions: ['laps.season', 'laps.team'] };
  const rows = async (order) => (await client.load({ ...query, order })).rawData();
  const expected = await rows({ 'laps.team': 'desc' });
  expect(await rows({ 'laps.season': 'none', 'laps.team': 'desc' })).toEqual(expected);
  expect(
    await rows([
      ['laps.lap_count', 'none'],
      ['laps.team', 'desc'],
    ]),
  ).toEqual(expected);
});

test('pivots are filled', async () => {
  const result = await client.load(
    { ...COUNT, dimensions: ['laps.season', 'laps.weather'], order: { 'laps.season': 'asc' } },
    { castNumerics: true },
  );
  const [dry, rain] = await ours('measures=lap_count&by=weather&season=2024');
  const pivot = { x: ['laps.season'], y: ['laps.weather', 'measures'] };
  expect(result.chartPivot(pivot)[0]).toMatchObject({
    x: '2024',
    'Dry,laps.lap_count': dry.lap_count,
    'Rain,laps.lap_count': rain.lap_count,
  });
  expect(result.tablePivot(pivot)).toHaveLength(2);
});

test('drill-down finds the laps that a measure took in', async () => {
  const filters = [{ member: 'laps.driver', operator: 'equals', values: ['d01'] }];
  const result = await client.load({
    measures: ['laps.clean_lap_count'],
    dimensions: ['laps.tyre'],
    filters,
  });
  const [cell] = result.rawData();
  const laps = (await client.load(result.drillDown({ xValues: [cell['laps.tyre']] }))).rawData();
  expect(laps).toHaveLength(Number(cell['laps.clean_lap_count']));
  expect(new Set(laps.map((lap) => `${lap['laps.driver']} ${lap['laps.lap_kind']}`))).toEqual(
    new Set(['D01 clean']),
  );
});

test('time dimensions filter, bucket and drill down', async () => {
  const result = await client.load({
    ...COUNT,
    timeDimensions: [
      { dimension: 'laps.date', granularity: 'month', dateRange: ['2025-03-01', '2025-04-30'] },
    ],
  });
  const months = await ours('measures=lap_count&by=month&season=2025&month=3,4');
  expect(result.chartPivot().map((row) => [row.x, row['laps.lap_count']])).toEqual(
    months.map((row) => [`2025-0${row.month}-01T00:00:00.000`, row.lap_count]),
  );
  expect(
    (await client.load(result.drillDown({ xValues: ['2025-03-01T00:00:00.000'] }))).rawData(),
  ).toHaveLength(months[0].lap_count);
});

test.each([
  [{ member: 'laps.position', operator: 'notEquals', values: ['1'] }, 'position!=1'],
  [{ member: 'laps.position', operator: 'equals', values: [null] }, 'position=null'],
  [{ dimension: 'laps.position', operator: 'notSet' }, 'position=null'],
  [{ member: 'laps.team', operator: 'notEndsWith', values: ['JADE'] }, 'team!=Demo Jade'],
  [
    {
      or: [
        { member: 'laps.stint', operator: 'gte', values: ['3'] },
        { member: 'laps.date', operator: 'beforeDate', values: ['2024-05-01'] },
      ],
    },
    'where=stint>=3 or date<2024-05-01',
  ],
])('filter %# is ours', async (filter, same) => {
  const [{ lap_count }] = await ours(`measures=lap_count&${same}`);
  expect([lap_count > 0, (await client.load({ ...COUNT, filters: [filter] })).rawData()]).toEqual([
    true,
    [{ 'laps.lap_count': String(lap_count) }],
  ]);
});

test('meta and sql answer', async () => {
  expect((await client.meta()).resolveMember('laps.pace', 'measures')).toMatchObject({
    shortTitle: 'Pace',
    type: 'number',
  });
  expect((await client.sql(COUNT)).sql()).toMatch(/^SELECT .*COUNT\(\*\)/);
});

test.each([
  [[COUNT, COUNT], /data blending/],
  [{ ...COUNT, segments: ['laps.clean'] }, /segments/],
  [{ ...COUNT, ungrouped: true }, /ungrouped/],
  [{ ...COUNT, surprise: 1 }, /query key "surprise"/],
  [{ ...COUNT, dimensions: ['other.team'] }, /joins between cubes/],
  [{ ...COUNT, timeDimensions: [{ dimension: 'laps.date', dateRange: 'last week' }] }, /in words/],
  [
    { ...COUNT, timeDimensions: [{ dimension: 'laps.date', granularity: 'hour' }] },
    /not by "hour"/,
  ],
  [
    { ...COUNT, timeDimensions: [{ dimension: 'laps.date', compareDateRange: ['a', 'b'] }] },
    /compareDateRange/,
  ],
  [{ measures: 'laps.pace' }, /Invalid query/],
  [{ measures: ['laps.Continue wait'] }, /no measure/],
])('unsupported query %# is refused in words', async (query, message) => {
  await expect(client.load(query)).rejects.toMatchObject({
    status: 400,
    message: expect.stringMatching(message),
  });
});

test('a wrong token is refused', async () => {
  await expect(connect('wrong').load(COUNT)).rejects.toMatchObject({ status: 403 });
});
