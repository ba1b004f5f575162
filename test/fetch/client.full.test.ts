import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { fetchSeasons } from '../../fetch/fetch-seasons.ts';
import { CachedHttp } from '../../fetch/upstream/cached-http.ts';
import { Host } from '../../fetch/upstream/host.ts';
import { mirrorHosts } from '../../fetch/upstream/hosts.ts';
import { f1dw, newDb, newFolder, sql } from '../support/index.ts';
import { startMirror } from '../support/mirror-server.ts';
import { jolpicaPage, mirrorFiles, result, schedule, SESSION } from '../support/made-up-feed.ts';

const TIMING = `${SESSION}/TimingData.jsonStream`;
const RESULTS = 'jolpica/ergast/f1/2023/1/results.json';
const FILES = mirrorFiles();
const without = (pattern) =>
  Object.fromEntries(Object.entries(FILES).filter(([path]) => !pattern.test(path)));
const written = (out, name = 'laps.csv') =>
  readFileSync(join(out, '2023/test-grand-prix/race', name), 'utf8');
const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.name);

async function fetchFrom(
  mirror,
  { out = newFolder(), hosts = mirrorHosts(mirror.url), refresh, ...request } = {},
) {
  const stale = [];
  const upstream = new CachedHttp({
    hosts,
    cache: join(out, '.cache'),
    refresh,
    timeoutMs: 1000,
    backOffMs: 10,
    warn: (message) => stale.push(message),
  });
  const summary = await fetchSeasons(upstream, {
    seasons: [2023],
    kinds: ['race'],
    out,
    withTelemetry: true,
    source: 'archive',
    refresh,
    ...request,
  }).finally(() => upstream.close());
  return { ...summary, out, stale };
}

test('a session becomes eight files that load as they are', async () => {
  const { out, warnings, failures } = await fetchFrom(await startMirror(FILES));
  expect([warnings, failures, readdirSync(join(out, '2023/test-grand-prix/race')).length]).toEqual([
    [],
    [],
    8,
  ]);
  const db = newDb();
  expect(await load({ db, paths: [out], strict: true })).toMatchObject({
    rowsLoaded: { fact_lap: 6 },
    warnings: [],
  });
  const star =
    'fact_lap JOIN dim_driver USING (driver_key) JOIN dim_grand_prix USING (grand_prix_key) JOIN dim_session USING (session_key)';
  expect(
    await sql(db, `SELECT * FROM ${star} WHERE code = 'BBB' AND lap_number_key = 1`),
  ).toMatchObject([
    {
      lap_time_ms: 92_000,
      position: 2,
      tyre_life_laps: 4,
      avg_speed_kph: 200,
      brake_pct: expect.closeTo(24, 0),
      drs_pct: expect.closeTo(10.75, 1),
      track_temp_c: 31.5,
      ergast_id: 'bbb',
      circuit: 'Test Ring',
      total_laps: 3,
      lap_length_m: 5083,
      start_utc: '2023-03-19 15:00:00',
      round: 1,
    },
  ]);
});

test('the cache spares a second run, serves as a mirror, and yields to --refresh', async () => {
  const files = { ...FILES };
  const mirror = await startMirror(files);
  const { out } = await fetchFrom(mirror);
  mirror.requests.length = 0;
  files[RESULTS] = files[RESULTS].replace('Test Ring', 'Revised Ring');
  await fetchFrom(mirror, { out });
  expect(mirror.requests).toEqual([]);

  const copy = newFolder();
  expect((await f1dw(['fetch', '2023', '--mirror', join(out, '.cache'), '--out', copy])).code).toBe(
    0,
  );
  expect(written(copy)).toBe(written(out));

  delete files[`${SESSION}/WeatherData.jsonStream`];
  expect((await fetchFrom(mirror, { out, refresh: true })).stale).toEqual([
    expect.stringMatching(/WeatherData.*copy in the cache/),
  ]);
  expect([written(out, 'grand_prix.csv').includes('Revised Ring'), written(out)]).toEqual([
    true,
    written(copy),
  ]);
});

const cutOff = (response) =>
  response
    .writeHead(200, { 'content-length': 5000 })
    .write(FILES[TIMING].slice(0, 300), () => response.destroy());
const MISBEHAVIOURS = [
  [
    '403',
    (response) => response.writeHead(403).end(),
    /403.*not published yet.*blocked.*copy the folder/,
    1,
  ],
  ['404', (response) => response.writeHead(404).end(), /404/, 1],
  ['429', (response) => response.writeHead(429).end(), /429, too many requests/, 4],
  ['503', (response) => response.writeHead(503).end(), /503/, 4],
  ['a lost connection', cutOff, /cut off/, 4],
  ['half a file', (response) => response.end(FILES[TIMING].slice(0, 300)), /cut off/, 4],
  ['HTML', (response) => response.end('<!doctype html><title>Log in</title>'), /HTML page/, 1],
  ['silence', () => {}, /timed out/, 4],
  [
    'a redirect to another server',
    async (response) => response.writeHead(302, { location: (await startMirror(FILES)).url }).end(),
    /302/,
    1,
  ],
  [
    'a gzip bomb',
    (response) =>
      response
        .writeHead(200, { 'content-encoding': 'gzip' })
        .end(Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20))))),
    /larger than the limit/,
    1,
  ],
];

test.each(MISBEHAVIOURS)(
  '%s fails its session by name, after bounded retries, and the rest goes on',
  async (_, answer, reason, attempts) => {
    const second = Object.entries(FILES).map(([path, text]) => [
      path.replaceAll('03-19', '03-26').replace('Test_', 'Next_'),
      text,
    ]);
    const files = {
      ...Object.fromEntries(second),
      'schedule/schedule_2023.json': schedule('Test Grand Prix', 'Next Grand Prix'),
    };
    const mirror = await startMirror(
      files,
      ({ path, response }) => path === TIMING && (answer(response), true),
    );
    const summary = await fetchFrom(mirror);
    expect(summary.failures).toEqual([
      expect.stringMatching(/^2023 Test Grand Prix \(round 1\), race: /),
    ]);
    expect(summary.failures[0]).toMatch(reason);
    expect(mirror.requests.filter(({ path }) => path === TIMING)).toHaveLength(attempts);
    expect(summary.written).toMatchObject([{ laps: 6 }]);
    expect([
      readdirSync(join(summary.out, '2023')).filter((weekend) =>
        existsSync(join(summary.out, '2023', weekend, 'race')),
      ),
      filesUnder(summary.out).filter((name) => name.endsWith('.partial')),
    ]).toEqual([['next-grand-prix'], []]);
  },
);

test('Retry-After is waited out, and a very long one ends the asking', async () => {
  const limited = (seconds) =>
    startMirror(
      FILES,
      ({ path, attempt, response }) =>
        path === RESULTS &&
        attempt === 1 &&
        response.writeHead(429, { 'retry-after': seconds }).end(),
    );
  const [brief, long] = [await limited(1), await limited(3600)];
  expect((await fetchFrom(brief)).warnings).toEqual([]);
  const [first, second] = brief.requests.filter(({ path }) => path === RESULTS);
  expect(second.atMs - first.atMs).toBeGreaterThanOrEqual(990);
  expect((await fetchFrom(long)).warnings).toEqual([
    expect.stringMatching(/race: .*Jolpica.*429/),
    expect.stringMatching(/results: .*429/),
  ]);
  expect(long.requests.filter(({ path }) => path.startsWith('jolpica'))).toHaveLength(1);
});

test('Jolpica is paged, paced and told who asks', async () => {
  const mirror = await startMirror({
    ...FILES,
    [RESULTS]: jolpicaPage({ Results: [result(1, 'AAA')] }, { limit: 1 }),
    [`${RESULTS}@limit=100&offset=1`]: jolpicaPage({ Results: [result(2, 'BBB')] }, { limit: 100 }),
  });
  expect(written((await fetchFrom(mirror)).out, 'drivers.csv')).toContain(
    'BBB,Test,Driver BBB,1992-01-01',
  );
  const asked = mirror.requests.filter(({ path }) => path.startsWith('jolpica'));
  expect([
    asked.length,
    asked[2].atMs - asked[0].atMs >= 500,
    asked[0].headers['user-agent'],
  ]).toEqual([5, true, expect.stringMatching(/^f1-warehouse\//)]);
});

test("an hour's quota is not exceeded", async () => {
  const host = new Host(
    { url: '', userAgent: '', spacingMs: 0, quota: { requests: 2, withinMs: 3_600_000 } },
    0,
    () => {},
  );
  for (const attempt of [async () => {}, async () => {}]) await host.request(attempt);
  await expect(host.request(async () => {})).rejects.toThrow(/no request for 60 minutes/);
});

test('the fallback mirror stands in for a blocked archive', async () => {
  const [blocked, fallback] = [
    await startMirror({}, ({ response }) => response.writeHead(403).end()),
    await startMirror(FILES),
  ];
  const hosts = mirrorHosts(fallback.url);
  hosts.livetiming.unshift(...mirrorHosts(blocked.url).livetiming);
  expect(await fetchFrom(fallback, { hosts })).toMatchObject({
    written: [{ laps: 6 }],
    warnings: [],
  });
  expect(blocked.requests).toHaveLength(9);
});

test('without Jolpica, weather, race control and telemetry the laps are written, and a later run fills them in', async () => {
  const files = without(/jolpica|Weather|RaceControl|CarData/);
  const mirror = await startMirror(files);
  const { out, warnings, failures } = await fetchFrom(mirror);
  expect([warnings.length, failures]).toEqual([4, []]);
  expect(written(out)).toMatch(
    /^AAA,Test Team,Test Grand Prix,1\.0,,SOFT,,,1,2023-03-19 15:00:00,NaT,NaT,.*,Sin datos,NaT,NaT,1\.0,nan,/m,
  );
  Object.assign(files, FILES);
  await fetchFrom(mirror, { out });
  expect(written(out)).toBe(written((await fetchFrom(mirror)).out));
});

test('telemetry can be skipped, and what has not been run is not asked for', async () => {
  const mirror = await startMirror({
    ...FILES,
    'schedule/schedule_2023.json': schedule('Test Grand Prix', 'Next Grand Prix'),
  });
  expect(
    await fetchFrom(mirror, { withTelemetry: false, nowMs: Date.UTC(2023, 2, 22) }),
  ).toMatchObject({ notYetRun: 1, warnings: [], failures: [] });
  expect(mirror.requests.filter(({ path }) => /CarData|Next/.test(path))).toEqual([]);
});

const index = (Path) =>
  `\ufeff${JSON.stringify({ Meetings: [{ Name: 'Test Grand Prix', Sessions: [{ Name: 'Race', StartDate: '2023-03-19T18:00:00', GmtOffset: '03:00:00', Path }] }] })}`;
const moved = Object.fromEntries(
  Object.entries(FILES).map(([path, text]) => [path.replace('_Race', '_Moved'), text]),
);

test.each([
  [
    'TimingDataF1 for TimingData',
    { ...without(/TimingData/), [TIMING.replace('TimingData', 'TimingDataF1')]: FILES[TIMING] },
  ],
  [
    "the index's folder for the schedule's",
    {
      ...moved,
      'livetiming/static/2023/Index.json': index(
        '2023/2023-03-19_Test_Grand_Prix/2023-03-19_Moved/',
      ),
    },
  ],
  [
    'the index for the schedule',
    { ...without(/schedule/), 'livetiming/static/2023/Index.json': index() },
  ],
  [
    'Jolpica for the schedule',
    {
      ...without(/schedule/),
      'jolpica/ergast/f1/2023.json': jolpicaPage({
        round: '1',
        raceName: 'Test Grand Prix',
        time: '15:00:00Z',
      }),
    },
  ],
])('%s gives the same laps', async (_, files) => {
  expect(written((await fetchFrom(await startMirror(files))).out)).toBe(
    written((await fetchFrom(await startMirror(FILES))).out),
  );
});

test('no upstream name leads out of the output folder', async () => {
  const files = {
    'schedule/schedule_2023.json': schedule('/../../../../../escaped'),
    'livetiming/static/2023/Index.json': index('../../../../escaped/'),
  };
  const mirror = await startMirror(
    files,
    ({ path, response }) => path.endsWith('.jsonStream') && response.end(FILES[TIMING]),
  );
  const parent = newFolder();
  const { failures } = await fetchFrom(mirror, { out: join(parent, 'a/b/out') });
  expect([failures, filesUnder(parent).sort()]).toEqual([
    [expect.stringMatching(/not a usable path/)],
    ['Index.json', 'schedule_2023.json'],
  ]);
});

test('the command goes through the proxy, and exits with 1 after a failure', async () => {
  const [mirror, proxy] = [await startMirror(FILES), await startMirror({})];
  const tunnels = [];
  proxy.server.on('connect', (request, socket) => {
    tunnels.push(request.url);
    const onward = connect(Number(new URL(mirror.url).port), '127.0.0.1', () =>
      socket.write('HTTP/1.1 200 OK\r\n\r\n'),
    );
    socket
      .on('error', () => {})
      .pipe(onward.on('error', () => {}))
      .pipe(socket);
  });
  const cwd = newFolder();
  const { code, stderr } = await f1dw(['fetch', '2022-2023', '--mirror', mirror.url], {
    cwd,
    env: { http_proxy: proxy.url, no_proxy: '', NO_PROXY: '' },
  });
  expect([
    code,
    tunnels[0],
    existsSync(join(cwd, 'data/2023/test-grand-prix/race/laps.csv')),
  ]).toEqual([1, new URL(mirror.url).host, true]);
  expect(stderr).toMatch(/Failed: 2022: no calendar/);
});
