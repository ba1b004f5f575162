import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps, SIDE_FILES } from '../support/fixtures.ts';
import { newDb, newFolder } from '../support/index.ts';

let cubes, app;
beforeAll(async () => {
  const db = newDb();
  await load({
    db,
    paths: [newFolder({ ...SIDE_FILES, 'laps.csv': lapsCsv(madeUpLaps({ team: '=1+1, "São"' })) })],
  });
  cubes = await openCubes({ db });
  app = await createApp(cubes);
});
afterAll(() => cubes.close());

const QUERY = '/api/cubes/laps/query';
const data = async (url) => (await app.inject(url)).json().data;

test('rows have the columns that are asked for', async () => {
  const url = '/api/cubes/laps/rows';
  const expected = [{ lap_number: 4, round: 2, driver: 'BBB' }];
  expect(
    await data(`${url}?columns=lap_number,round,driver&order=-lap_number,-driver&limit=1`),
  ).toEqual(expected);
  const payload = {
    columns: ['lap_number', 'round', 'driver'],
    order: ['-lap_number', '-driver'],
    limit: 1,
  };
  expect((await app.inject({ method: 'POST', url, payload })).json().data).toEqual(expected);
  expect((await app.inject(`${url}?columns=nothing`)).statusCode).toBe(400);
});

test('a query can be a URL or a body', async () => {
  const expected = [
    { driver: 'BBB', pace: 90.37, lap_count: 4 },
    { driver: 'AAA', pace: 90.12, lap_count: 4 },
  ];
  expect(
    await data(
      `${QUERY}?measures=pace,lap_count&by=driver&season=2023&grand_prix=Test Grand Prix&order=-pace`,
    ),
  ).toEqual(expected);
  const payload = {
    measures: ['pace', 'lap_count'],
    by: ['driver'],
    order: ['-pace'],
    where: [{ or: ['season=2023', { member: 'round', values: [9] }] }],
  };
  expect((await app.inject({ method: 'POST', url: QUERY, payload })).json().data).toEqual(expected);
});

test.each([
  ['driver=AAA&driver=BBB', 8],
  ['lap_number>2', 4],
  ['lap_number>=2', 6],
  ['where=driver!=AAA', 4],
  ['format=sprint', 8],
  ['format=testing', 0],
  ['team==1%2B1, "Sao"', 8],
])('the URL filter %s leaves %i laps', async (filter, count) =>
  expect(await data(`${QUERY}?measures=lap_count&${filter}`)).toEqual([{ lap_count: count }]),
);

test('the model, members, rows, KPIs and status have routes', async () => {
  expect((await data('/api/cubes'))[0].measures).toContainEqual(
    expect.objectContaining({ name: 'pace', unit: 's', title: 'Pace' }),
  );
  expect(await data('/api/cubes/laps/members/driver?search=b')).toEqual([{ driver: 'BBB' }]);
  expect(await data('/api/cubes/laps/rows?driver=AAA&measure=pace')).toHaveLength(3);
  expect(await data('/api/kpis/teammate-gap?season=2023&by=driver')).toMatchObject([
    { delta: -0.25 },
    { delta: 0.25 },
  ]);
  expect((await app.inject('/api/status')).json()).toMatchObject({
    is_demo: false,
    update_command: expect.stringMatching(/^f1dw update --db \S+$/),
    issue_count: 0,
    issues_command: expect.stringMatching(/^f1dw check --issues/),
  });
  expect((await app.inject('/health')).json()).toEqual({ status: 'ok' });
  expect(Object.keys((await app.inject('/docs/json')).json().paths)).toContain(
    '/api/cubes/{cube}/query',
  );
});

test('CSV carries the warnings of the JSON in a header, whatever their text', async () => {
  const url = `${QUERY}?measures=lap_count&team=${encodeURIComponent('Nö 車\r\nX: y')}`;
  const { warnings } = (await app.inject(url)).json();
  const { headers } = await app.inject(`${url}&format=csv`);
  expect(warnings).not.toEqual([]);
  expect(JSON.parse(headers['x-warnings'])).toEqual(warnings);
});

test('CSV has the mark that Excel needs, and no formula', async () => {
  const url = `${QUERY}?measures=teammate_delta_min,brake_avg&by=team`;
  const expected = '\ufeffteam,teammate_delta_min,brake_avg\r\n"\'=1+1, ""São""",-0.25,\r\n';
  expect((await app.inject(`${url}&format=csv`)).body).toBe(expected);
  expect((await app.inject({ url, headers: { accept: 'text/csv' } })).body).toBe(expected);
  expect((await app.inject(`${QUERY}?by=driver&limit=1&format=csv`)).headers['x-truncated']).toBe(
    'true',
  );
});

test('an ETag spares the body', async () => {
  const url = `${QUERY}?measures=pace`;
  const { etag } = (await app.inject(url)).headers;
  expect(await app.inject({ url, headers: { 'if-none-match': etag } })).toMatchObject({
    statusCode: 304,
    body: '',
  });
});

const post = (payload) => ({
  method: 'POST',
  url: QUERY,
  payload,
  headers: { 'content-type': 'application/json' },
});

test.each([
  [`${QUERY}?measures=pase`, 400, /Did you mean "pace"/],
  [`${QUERY}?measures=pace&sesaon=2023`, 400, /Did you mean "season"/],
  [`${QUERY}?measures=pace&limit=1000000`, 400, /limit/],
  ['/api/cubes/lap/query?measures=pace', 400, /Did you mean "laps"/],
  ['/api/kpis/brakes?season=2023', 400, /Did you mean "braking"/],
  ['/api/kpis/pace', 400, /season/],
  ['/api/%zz', 400, /not a valid url/],
  ['/api/nothing', 404, /no such route/],
  [post({ measures: ['pace'], filter: [] }), 400, /no parameter "filter"/],
  [post('{"measures":'), 400, /JSON/],
  [post({ measures: ['x'.repeat(70_000)] }), 413, /64 KiB/],
  [
    post(`{"by":["team"],"where":[${'{"not":'.repeat(7000)}1${'}'.repeat(7000)}]}`),
    400,
    /deeper than the limit/,
  ],
])('bad request %# gets its status and its reason', async (request, status, message) => {
  const reply = await app.inject(request);
  expect([reply.statusCode, reply.json().error]).toEqual([status, expect.stringMatching(message)]);
});

describe('who may ask', () => {
  const statusOf = async (settings, url, headers) =>
    (await (await createApp(cubes, settings)).inject({ url, headers })).statusCode;

  test.each([
    ['/api/cubes', undefined, 401],
    ['/%61pi/cubes', undefined, 401],
    ['/api/cubes', 'Bearer wrong', 401],
    ['/api/cubes', 'Bearer secret', 200],
    ['/cubejs-api/v1/meta', 'undefined', 403],
    ['/cubejs-api/v1/meta', 'secret', 200],
    ['/health', undefined, 200],
  ])('with a token set, %s with %s gets %i', async (url, authorization, status) => {
    expect(await statusOf({ token: 'secret' }, url, authorization && { authorization })).toBe(
      status,
    );
  });

  test('without one, a foreign host name is refused unless the server is open', async () => {
    expect(await statusOf({}, '/api/cubes', { host: 'elsewhere.example' })).toBe(403);
    expect(await statusOf({ isOpen: true }, '/api/cubes', { host: 'elsewhere.example' })).toBe(200);
  });

  test('only listed origins get CORS, and their preflight needs no token', async () => {
    const listed = await createApp(cubes, { token: 'secret', corsOrigins: ['https://a.example'] });
    const allowed = async (server, origin) =>
      (
        await server.inject({
          method: 'OPTIONS',
          url: QUERY,
          headers: { origin, 'access-control-request-method': 'POST' },
        })
      ).headers['access-control-allow-origin'];
    expect([
      await allowed(listed, 'https://a.example'),
      await allowed(listed, 'https://b.example'),
      await allowed(app, 'https://a.example'),
    ]).toEqual(['https://a.example', undefined, undefined]);
  });
});

test('the weekends say which of their sessions are loaded', async () => {
  const { weekends } = (await app.inject('/api/weekends')).json();
  expect(weekends.filter(({ timed }) => timed.length > 0)).toMatchObject([
    { season: 2023, grand_prix: 'Test Grand Prix', timed: ['race'], official: [], traced: [] },
  ]);
  expect(weekends.at(-1)).toMatchObject({ round: 22, date: '2023-11-26', timed: [] });
});
