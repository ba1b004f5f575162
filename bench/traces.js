import { cpSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { fetchSeasons } from '../dist/fetch/fetch-seasons.js';
import { folderUpstream } from '../dist/fetch/upstream/folder.js';
import { openWarehouse, withWarehouse } from '../dist/warehouse/open.js';
import { serveAndConnect } from './client.js';
import { alternate, F1DW, ms, report, runProcess, timed } from './harness.js';
import { mariadb, realData, scratch, SIZES } from './inputs.js';
import { asUrl, QUERIES } from './queries.js';

const MEXICO = [
  'mirror',
  'livetiming',
  'static',
  '2025',
  '2025-10-26_Mexico_City_Grand_Prix',
  '2025-10-25_Qualifying',
];
const megabytes = (file) => statSync(file).size / 1e6;

function parseStreams() {
  for (const topic of ['CarData.z', 'Position.z']) {
    for (const line of readFileSync(realData(...MEXICO, `${topic}.jsonStream`), 'utf8')
      .slice(1)
      .trimEnd()
      .split('\r\n'))
      JSON.parse(inflateRawSync(Buffer.from(line.slice(12), 'base64')).toString());
  }
}

async function fetching() {
  const [mirror, out] = [realData('mirror'), join(scratch, 'mexico')];
  const request = {
    seasons: [2025],
    round: 20,
    kinds: ['qualifying'],
    out,
    withTelemetry: true,
    traces: 'best',
    nowMs: Infinity,
  };
  const times = await alternate(9, {
    floor: () => timed(parseStreams),
    ours: () => timed(() => fetchSeasons(folderUpstream(mirror), request)),
  });
  report(
    "Mexico's laps and best-lap traces / parsing both streams",
    times.ours / times.floor,
    {},
    `${ms(times.ours)} / ${ms(times.floor)}`,
  );
  const run = (command, ...args) =>
    runProcess(
      F1DW,
      command,
      ...'2025 --round 20 --session qualifying --mirror'.split(' '),
      mirror,
      '--out',
      out,
      ...args,
    );
  report('Its peak memory, MB', (await run('fetch')).peakMb, { atMost: 300 });
  report(
    'With the load into a new warehouse, MB',
    (await run('update', '--db', join(scratch, 'mexico.duckdb'))).peakMb,
    {},
  );
}

/** Mexico's qualifying stands in for two sessions of every weekend of 2025. */
function seasonMirror() {
  const mirror = join(scratch, 'traced-mirror');
  cpSync(realData('mirror', 'schedule'), join(mirror, 'schedule'), { recursive: true });
  const schedule = JSON.parse(readFileSync(join(mirror, 'schedule', 'schedule_2025.json'), 'utf8'));
  for (const [row, name] of Object.entries(schedule.event_name).filter(
    ([at]) => schedule.round_number[at] > 0,
  )) {
    const dayOf = (session) => schedule[`session${session}_date`][row].slice(0, 10);
    const event = join(
      mirror,
      'livetiming',
      'static',
      '2025',
      `${dayOf(5)}_${name}`.replaceAll(' ', '_'),
    );
    mkdirSync(event, { recursive: true });
    for (const session of [1, 4])
      symlinkSync(
        realData(...MEXICO),
        join(event, `${dayOf(session)}_${schedule[`session${session}`][row]}`.replaceAll(' ', '_')),
        'junction',
      );
  }
  return mirror;
}

async function answering() {
  const [out, plain, traced] = ['traced', 'untraced.duckdb', 'traced.duckdb'].map((name) =>
    join(scratch, name),
  );
  await runProcess(
    F1DW,
    'fetch',
    '2025',
    '--session',
    'qualifying,practice_1',
    '--mirror',
    seasonMirror(),
    '--out',
    out,
  );
  const lapsOnly = join(scratch, 'untraced');
  cpSync(out, lapsOnly, { recursive: true, filter: (path) => !/traces-best/.test(path) });
  const loads = [
    await runProcess(F1DW, 'etl', SIZES.usual(), lapsOnly, '--db', plain),
    await runProcess(F1DW, 'etl', SIZES.usual(), out, '--db', traced),
  ];

  const warehouse = await openWarehouse(traced);
  warehouse.staysOpen = true;
  const query = (sql) => warehouse.read((db) => db.query(sql));
  const laps =
    await query(`SELECT f.*, d.code, g.name, s.kind FROM fact_trace f JOIN dim_driver d USING (driver_key) JOIN dim_session s USING (session_key)
    JOIN dim_grand_prix g ON g.grand_prix_key = f.grand_prix_key ORDER BY f.session_key, f.driver_key`);
  report(
    `What ${laps.length} traces add to the warehouse, kB each`,
    (1000 * (megabytes(traced) - megabytes(plain))) / laps.length,
    {},
    `and ${ms((loads[1].ms - loads[0].ms) / laps.length)} each to the load, which peaks at ${Math.round(loads[1].peakMb)} MB`,
  );

  const server = await serveAndConnect(traced);
  // A new pair each time, so that the cache cannot answer.
  const pairOf = (round) =>
    [0, 1].map(
      (next) => laps[((round * 20) % laps.length) + ((2 * Math.floor(round / 48) + next) % 20)],
    );
  const ask = (trace) => (round) => {
    const [a, b] = pairOf(round);
    const search = new URLSearchParams({
      a: a.code,
      b: b.code,
      season: 2025,
      grand_prix: a.name,
      session: a.kind,
      trace,
    });
    return timed(() => server.get(`/api/compare?${search}`));
  };
  const times = await alternate(150, {
    bare: (round) => {
      const [a, b] = pairOf(round);
      return timed(() =>
        query(
          `SELECT * FROM fact_trace_point WHERE session_key = ${a.session_key} AND driver_key IN (${a.driver_key}, ${b.driver_key})`,
        ),
      );
    },
    stretches: ask(false),
    steps: ask(true),
  }).finally(() => Promise.all([server.stop(), warehouse.close()]));
  for (const [name, what] of [
    ['stretches', 'A comparison'],
    ['steps', 'With trace=true'],
  ])
    report(
      `${what} over HTTP / a bare read of its rows`,
      times[name] / times.bare,
      { atMost: 3 },
      `${ms(times[name])} / ${ms(times.bare)}`,
    );
  return { plain, traced };
}

async function beside({ plain, traced }) {
  const start = (db) => async () => {
    let server;
    const startMs = await timed(async () => (server = await serveAndConnect(db)));
    await server.stop();
    return startMs;
  };
  const starts = await alternate(7, { plain: start(plain), traced: start(traced) });
  report(
    "The server's start with traces / without",
    starts.traced / starts.plain,
    { atMost: 1.1 },
    `${ms(starts.traced)} / ${ms(starts.plain)}`,
  );
  const servers = [await serveAndConnect(plain), await serveAndConnect(traced)];
  const [without, including] = servers.map(
    (server) => () => timed(() => server.askAfresh(asUrl(QUERIES[0]))),
  );
  const times = await alternate(300, { without, including }).finally(() =>
    Promise.all(servers.map((server) => server.stop())),
  );
  report(
    'A lap query with traces / without',
    times.including / times.without,
    { atMost: 1.1 },
    `${ms(times.including)} / ${ms(times.without)}`,
  );
}

/** No recorded Grand Prix has car data. A sprint's laps are like a race's. */
async function sizes() {
  const out = join(scratch, 'china');
  await runProcess(
    F1DW,
    ...'fetch 2026 --round 2 --session sprint --traces all --mirror'.split(' '),
    realData('mirror'),
    '--out',
    out,
  );
  const folder = join(out, '2026', 'chinese-grand-prix', 'sprint');
  const url = await mariadb();
  for (const [name, db] of [
    ['DuckDB', join(scratch, 'china.duckdb')],
    ...(url ? [['MariaDB', `${url}/china`]] : []),
  ]) {
    const query = (sql) =>
      withWarehouse(db, (warehouse) => warehouse.read((reader) => reader.query(sql)));
    async function size() {
      if (name === 'DuckDB') return megabytes(db);
      await query('ANALYZE TABLE fact_trace_point, fact_corner, fact_trace');
      const [{ bytes }] = await query(
        'SELECT SUM(data_length + index_length) AS bytes FROM information_schema.tables WHERE table_schema = DATABASE()',
      );
      return bytes / 1e6;
    }
    await runProcess(F1DW, 'etl', join(folder, 'laps.csv'), '--db', db);
    const beforeMb = await size();
    const load = await runProcess(F1DW, 'etl', join(folder, 'traces-all.csv.gz'), '--db', db);
    const [{ n }] = await query('SELECT COUNT(*) AS n FROM fact_trace');
    report(
      `All ${n} traces of a sprint in ${name}, kB each`,
      (1000 * ((await size()) - beforeMb)) / n,
      {},
      `loaded in ${ms(load.ms)} and ${Math.round(load.peakMb)} MB, from ${megabytes(join(folder, 'traces-all.csv.gz')).toFixed(2)} MB`,
    );
  }
}

export async function run() {
  if (!realData(...MEXICO))
    return console.log('skipped: it needs the recorded feeds in F1_TEST_DATA');
  await fetching();
  await beside(await answering());
  await sizes();
}
