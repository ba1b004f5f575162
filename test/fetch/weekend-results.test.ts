import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../etl/check/check.ts';
import { load } from '../../etl/load.ts';
import { fetchSeasons } from '../../fetch/fetch-seasons.ts';
import { openUpstream } from '../../fetch/upstream/open.ts';
import { DUMP } from '../history/made-up-dump.ts';
import { RELEASE } from '../history/made-up-f1db.ts';
import {
  answers,
  column,
  describeReal,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  realData,
  sql,
} from '../support/index.ts';
import { jolpicaPage } from '../support/made-up-feed.ts';
import { startMirror } from '../support/mirror-server.ts';
import { officialRace } from '../support/official.ts';

const TEAM = { constructorId: 'red_bull', name: 'Red Bull', nationality: 'Austrian' };
const DRIVERS = [
  {
    driverId: 'younger',
    code: 'AAA',
    givenName: 'Test',
    familyName: 'Younger',
    dateOfBirth: '1999-01-01',
  },
  {
    driverId: 'other',
    code: 'BBB',
    givenName: 'Test',
    familyName: 'Other',
    dateOfBirth: '1998-01-01',
  },
];
const entries = (...more) =>
  DRIVERS.map((Driver, ahead) => ({
    position: `${ahead + 1}`,
    Driver,
    Constructor: TEAM,
    ...more[ahead],
  }));
const standings = (lists) =>
  JSON.stringify({
    MRData: { total: '2', StandingsTable: { StandingsLists: [{ round: '1', ...lists }] } },
  });

const API = 'jolpica/ergast/f1/2023/1';
const SATURDAY = {
  'schedule/schedule_2023.json': JSON.stringify({
    round_number: { 0: 1, 1: 2 },
    event_name: { 0: 'Test Grand Prix', 1: 'Night Grand Prix' },
    gmt_offset: { 0: '+00:00', 1: '+00:00' },
    session4: { 0: 'Qualifying' },
    session4_date: { 0: '2023-03-18T15:00:00' },
    session5: { 0: 'Race', 1: 'Race' },
    session5_date: { 0: '2023-03-19T15:00:00', 1: '2023-11-18T22:00:00' },
  }),
  [`${API}/qualifying.json`]: jolpicaPage({
    QualifyingResults: entries({ Q1: '1:30.000', Q3: '1:29.500' }, { Q1: '1:30.250', Q2: '' }),
  }),
};
const SUNDAY = {
  ...SATURDAY,
  [`${API}/results.json`]: jolpicaPage({
    Results: entries(
      {
        positionText: '1',
        grid: '2',
        points: '26',
        laps: '2',
        status: 'Finished',
        Time: { millis: '180210' },
        FastestLap: { rank: '1', Time: { time: '1:30.100' } },
      },
      { positionText: 'R', grid: '1', points: '0', laps: '1', status: 'Retired' },
    ),
  }),
  [`${API}/driverstandings.json`]: standings({
    DriverStandings: DRIVERS.map((Driver, ahead) => ({
      positionText: `${ahead + 1}`,
      points: ahead ? '0' : '26',
      Driver,
      Constructors: [TEAM],
    })),
  }),
  [`${API}/constructorstandings.json`]: standings({
    ConstructorStandings: [{ positionText: '1', points: '26', wins: '1', Constructor: TEAM }],
  }),
};

async function fetched(mirror, now, request = {}) {
  const { out = newFolder() } = request;
  const upstream = await openUpstream(
    { mirror: typeof mirror === 'string' ? mirror : newFolder(mirror) },
    out,
    () => {},
  );
  const summary = await fetchSeasons(upstream, {
    seasons: [2023],
    kinds: ['race'],
    nowMs: Date.parse(now),
    onlyNew: true,
    ...request,
    out,
  });
  await upstream.close();
  return { ...summary, out };
}

const results = (db) =>
  answers(db, 'results', {
    by: ['driver', 'grid', 'source'],
    measures: ['points', 'poles'],
    where: ['season=2023', 'round=1'],
  });

test('on Saturday there is qualifying, on Sunday the rest, and a week later nothing more to ask', async () => {
  const [db, { out }] = [newDb(), await fetched(SATURDAY, '2023-03-18T20:00Z')];
  await load({ db, paths: [out], strict: true });
  expect([
    await answers(db, 'qualifying', { by: ['driver'], measures: ['gap_to_pole'] }),
    await results(db),
  ]).toEqual([
    [
      ['AAA', 0],
      ['BBB', 0.75],
    ],
    [],
  ]);

  expect((await fetched(SUNDAY, '2023-03-19T20:00Z', { out })).results).toBe(1);
  await load({ db, paths: [out], strict: true });
  expect(await results(db)).toEqual([
    ['AAA', 2, 'jolpica', 26, 0],
    ['BBB', 1, 'jolpica', 0, 1],
  ]);
  expect(
    await answers(db, 'standings', {
      measures: ['driver_points', 'constructor_points', 'driver_titles'],
    }),
  ).toEqual([[26, 26, 0]]);

  expect((await fetched(SATURDAY, '2023-03-20T20:00Z', { out })).results).toBe(0);
  expect((await fetched(SUNDAY, '2023-03-28T20:00Z', { out })).results).toBe(1);
  const mirror = await startMirror(SUNDAY);
  await fetched(mirror.url, '2023-03-29T20:00Z', { out, kinds: ['sprint'] });
  expect(mirror.requests.filter(({ path }) => path.startsWith('jolpica'))).toEqual([]);
});

test('a failing service is a warning, and is asked again', async () => {
  const mirror = await startMirror(
    SUNDAY,
    ({ path, response }) => path.includes('driverstandings') && response.writeHead(400).end(),
  );
  const { out, warnings } = await fetched(mirror.url, '2023-04-01T00:00Z', {
    kinds: ['qualifying'],
    source: 'jolpica',
  });
  expect(warnings).toEqual([
    expect.stringMatching(/round 1\), results: not all were fetched.*400/),
  ]);
  expect((await fetched(SUNDAY, '2023-04-02T00:00Z', { out })).results).toBe(1);
});

onBothDatabases('a dump', (engine) => {
  test.each([
    ['after', true],
    ['before', false],
  ])('that is loaded %s them takes over, and doubles nothing', async (_, isLater) => {
    const [db, { out }] = [newDb(engine), await fetched(SUNDAY, '2023-04-01T00:00Z')];
    for (const path of isLater ? [out, newFolder(DUMP)] : [newFolder(DUMP), out])
      await load({ db, paths: [path] });
    expect(await results(db)).toEqual([
      ['AAA', null, 'ergast', 12.5, 0],
      ['BBB', 1, 'ergast', 0, 1],
    ]);
    expect(
      await answers(db, 'qualifying', { by: ['source'], measures: ['qualifying_count'] }),
    ).toEqual([['jolpica', 2]]);
    await load({ db, paths: [newFolder(RELEASE)] });
    await load({ db, paths: [out] });
    expect([
      await column(db, 'SELECT DISTINCT source FROM load_overruled'),
      (await results(db))[0][2],
    ]).toEqual([['ergast'], 'f1db']);
    expect((await check(db)).verdicts.filter(({ violations }) => violations)).toEqual([]);
  });
});

test('one more weekend does not make a load read the dump or F1DB again', async () => {
  const [db, out] = [newDb(), newFolder({ ...DUMP, ...RELEASE })];
  await load({ db, paths: [out] });
  await fetched(SUNDAY, '2023-04-01T00:00Z', { out });
  await load({ db, paths: [out] });
  expect(await column(db, 'SELECT layout FROM load_file WHERE load_id = 2')).toEqual([
    "a weekend's results",
  ]);
});

test('a row that names nobody, or somebody twice, is set aside', async () => {
  const { out } = await fetched(SUNDAY, '2023-04-01T00:00Z');
  const file = join(out, '2023/test-grand-prix/results.csv');
  const lines = readFileSync(file, 'utf8').split('\n');
  writeFileSync(
    file,
    [...lines.slice(0, 3), lines[2], lines[2].replace(',other,', ',,'), ''].join('\n'),
  );
  const { stderr } = await f1dw(['etl', file, '--db', newDb()]);
  expect(stderr).toMatch(/line 4: .*a duplicate of line 3[^]*line 5: .*names nobody/);
});

describeReal("Jolpica's recorded results", () => {
  test('are those of the dump', async () => {
    const seasons = readdirSync(realData('mirror/jolpica/ergast/f1')).filter((name) =>
      /^202[0-4]$|^201[89]$/.test(name),
    );
    const { out } = await fetched(realData('mirror'), '2026-01-01', {
      seasons: seasons.map(Number),
      kinds: ['practice_1'],
      source: 'jolpica',
    });
    const db = newDb();
    await load({ db, paths: [out], strict: true });
    const rows = await sql(
      db,
      `SELECT season, round, d.ergast_id, t.ergast_id AS team, points FROM fact_result JOIN dim_session USING (session_key)
       JOIN dim_driver d USING (driver_key) JOIN dim_team t USING (team_key) WHERE is_grand_prix`,
    );
    const differing = rows.filter(({ season, round, ergast_id, team, points }) => {
      const own = officialRace(season, round).entries.find(
        ({ driver }) => driver.driverRef === ergast_id,
      );
      return own.team.constructorRef !== team || Number(own.points) !== points;
    });
    expect([rows.length > 200, differing]).toEqual([true, []]);
  });
});
