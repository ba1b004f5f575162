import { copyFileSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect, inject, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { groupBy } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { openCubes } from '../../cube/open.ts';
import { draftTitle } from '../../cube/title/title.ts';
import { FACTS } from '../../schema/star.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  change,
  column,
  dbWith,
  describeReal,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  realData,
} from '../support/index.ts';

async function opened(db, work) {
  const cubes = await openCubes({ db, timeoutSeconds: 600 });
  return work(cubes).finally(() => cubes.close());
}
const title = (db, query) => opened(db, (cubes) => cubes.title(query));
const contenders = ({ data }) =>
  data.filter((row) => row.can_win).map((row) => row.driver ?? row.team);

/** A copy of a warehouse without some tables' rows of some sessions. */
async function without(name, tables, where) {
  const db = newDb();
  copyFileSync(inject(name).duckdb, db);
  const sessions = `SELECT session_key FROM dim_session WHERE ${where}`;
  const deletes = tables.map((table) => `DELETE FROM ${table} WHERE session_key IN (${sessions})`);
  await change(db, deletes.join(';'));
  return db;
}
const OFFICIAL = ['fact_result', 'fact_standing'];

const demoSeason = async () =>
  (await column(inject('demo').duckdb, 'SELECT MAX(season) FROM dim_session'))[0];

onBothDatabases('the title race of the demo', (engine) => {
  test.each([false, true])('is certain only once it is settled (teams: %s)', async (teams) => {
    const query = { season: await demoSeason(), teams, everyRound: true };
    const { data, outlook, warnings } = await title(inject('demo')[engine], query);
    const rounds = [...groupBy(data, ({ round }) => round).values()];
    expect(rounds.length).toBeGreaterThan(2);
    for (const rows of rounds) {
      const open = rows.filter((row) => row.can_win);
      expect(sum(open.map((row) => row.title_pct))).toBeCloseTo(100);
      expect(sum(rows.map((row) => row.title_pct))).toBeCloseTo(100);
      expect(rows.some((row) => row.title_pct === 100)).toBe(open.length === 1);
    }
    const [first] = data;
    expect(first.max_points - first.points).toBe((rounds.length - 1) * (teams ? 43 : 25));
    expect([outlook.state, warnings]).toEqual(['settled', []]);
  });
});

test('the command, the route and the library agree, whatever later rounds are loaded', async () => {
  const season = await demoSeason();
  const db = await without('demo', OFFICIAL, `season = ${season} AND round > 2`);
  const answer = await title(inject('demo').duckdb, { season, round: 2 });
  const run = await f1dw(['title', '--season', `${season}`, '--format', 'json', '--db', db]);
  expect(JSON.parse(run.stdout)).toEqual(answer.data);
  expect(run.stderr).toContain(answer.outlook.text);
  await opened(db, async (cubes) => {
    const app = await createApp(cubes);
    const get = async (query) => (await app.inject(`/api/title?season=${season}&${query}`)).json();
    expect(await get('teams=false')).toEqual(answer);
    expect((await get('every_round=true')).data.filter(({ round }) => round === 2)).toMatchObject(
      answer.data,
    );
    expect((await get('round=3')).reason.message).toMatch(/^No results of round 3/);
    expect((await get('round=99')).reason.code).toBe('did_not_exist');
    expect((await get('round=0')).error).toMatch(/round/);
  });
});

test('without standings it adds up the results, and says so', async () => {
  const query = { season: await demoSeason(), round: 3 };
  const answer = await title(await without('demo', ['fact_standing'], 'true'), query);
  expect(answer.data).toEqual((await title(inject('demo').duckdb, query)).data);
  expect(answer.warnings).toEqual([expect.stringMatching(/^No standings of rounds 1 to 3 /)]);
});

test('a missing round is bridged by a later table, and declined without one', async () => {
  const query = { season: await demoSeason(), round: 3 };
  const db = await without('demo', OFFICIAL, 'round = 2');
  const pointsOf = ({ data }) => data.map(({ points }) => points);
  const answer = await title(db, query);
  expect(pointsOf(answer)).toEqual(pointsOf(await title(inject('demo').duckdb, query)));
  expect(answer.warnings).toEqual([expect.stringMatching(/round 2 .* a tie on points/)]);
  await change(db, 'DELETE FROM fact_standing');
  expect((await title(db, query)).reason.message).toMatch(/needs results of round 2,/);
});

test.each([
  ['2023', /No official results of 2023 .*f1dw update history/],
  ['1988', /from 1991/],
])('the command fails for %s with the reason', async (season, reason) => {
  const db = await dbWith(newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) }));
  expect(await f1dw(['title', '--season', season, '--db', db])).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(reason),
  });
});

describeReal('the title race', () => {
  const real = (query) => title(inject('f1db').duckdb, query);

  test('is settled at the race that F1DB marks, in every season from 1991', async () => {
    const files = unzipSync(readFileSync(realData('f1db', 'f1db-csv.zip')));
    const [, bytes] = Object.entries(files).find(([name]) => name.endsWith('f1db-races.csv'));
    const races = parse(strFromU8(bytes), { columns: true }).filter(({ year }) => year >= 1991);
    const marked = {};
    const found = {};
    await opened(inject('f1db').duckdb, async (cubes) => {
      for (const [year, own] of groupBy(races, (race) => race.year))
        for (const who of ['drivers', 'constructors']) {
          const query = { season: Number(year), teams: who !== 'drivers', everyRound: true };
          const { answer } = await cubes.ask((reader) => draftTitle(reader, query));
          const open = groupBy(
            answer.data.filter((row) => row.can_win),
            ({ round }) => `${round}`,
          );
          found[`${year} ${who}`] = [...open].find(([, rows]) => rows.length === 1)?.[0];
          marked[`${year} ${who}`] = own.find(
            (race) => race[`${who}ChampionshipDecider`] === 'true',
          )?.round;
        }
    });
    expect(Object.keys(found).length).toBeGreaterThanOrEqual(70);
    expect(found).toEqual(marked);
  }, 120_000);

  test('after Japan 2023 only two could win, and three points in Qatar would do', async () => {
    const answer = await real({ season: 2023, round: 16 });
    expect(contenders(answer)).toEqual(['VER', 'PER']);
    expect(answer.data[1]).toMatchObject({ points: 223, max_points: 403, title_pct: 0.1 });
    expect(answer.outlook.needs).toEqual([{ rival: 'PER', margin: -31, may_tie: false }]);
  });

  test("Qatar's sprint settled it, before the race was run", async () => {
    const where = "season = 2023 AND (round > 17 OR round = 17 AND kind = 'race')";
    const answer = await title(await without('f1db', OFFICIAL, where), { season: 2023 });
    expect(answer).toMatchObject({
      after: { round: 17, session: 'sprint' },
      outlook: { state: 'settled', leader: 'VER' },
      warnings: [],
    });
    expect(answer.data[0]).toMatchObject({ points: 407, max_points: 579, title_pct: 100 });
  });

  test('four could win the last race of 2010', async () => {
    const { data } = await real({ season: 2010, round: 18 });
    expect(data.filter((row) => row.can_win).map((row) => row.driver_name)).toEqual([
      'Fernando Alonso',
      'Mark Webber',
      'Sebastian Vettel',
      'Lewis Hamilton',
    ]);
  });

  test('Schumacher could win 1997 until he was excluded, and McLaren never can in 2007', async () => {
    expect((await real({ season: 1997, round: 16 })).data[0]).toMatchObject({
      points: 78,
      can_win: true,
    });
    expect((await real({ season: 1997 })).data.at(-1)).toMatchObject({
      points: 78,
      can_win: false,
    });
    const answer = await real({ season: 2007, round: 5, teams: true });
    expect(contenders(answer)).not.toContain('McLaren');
    expect(answer.warnings).toEqual([expect.stringMatching(/^McLaren was excluded.* round 1 on/)]);
  });

  test.each([
    [2014, 17],
    [2021, 9],
  ])('%i after round %i is the same without any later session', async (season, round) => {
    const later = `season > ${season} OR season = ${season} AND round > ${round}`;
    const db = await without(
      'f1db',
      [...FACTS.map(({ name }) => name), 'load_session', 'load_uneventful', 'dim_session'],
      later,
    );
    for (const teams of [false, true])
      expect(await title(db, { season, teams })).toEqual(await real({ season, round, teams }));
  });
});
