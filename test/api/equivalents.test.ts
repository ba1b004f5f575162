import { execFile } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createConnection } from 'mysql2/promise';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../api/app.ts';
import { CUBES } from '../../cube/model/cubes.ts';
import { openCubes } from '../../cube/open.ts';
import { HOSTILE_NAMES, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { dbWith, F1DW, newFolder, onBothDatabases, slowTest, sql } from '../support/index.ts';
import { startServer } from '../support/servers.js';

const TEAMS = [...HOSTILE_NAMES, 'Pérez $HOME `id` $(id) 100% & #1', 'Perez'];
const FOLDER = newFolder({
  'laps.csv': lapsCsv(
    ...TEAMS.map((team, at) =>
      madeUpLaps({ team }, { drivers: [`AA${String.fromCharCode(65 + at)}`], laps: 2 + at }),
    ),
  ),
});

const exactly = (...texts) => texts.map((text) => JSON.stringify(text)).join();
const shell = async (script) => (await promisify(execFile)('sh', ['-c', script])).stdout;

onBothDatabases('a query as a command, a URL and SQL', (engine) => {
  let db, cubes, app, teams;
  beforeAll(async () => {
    db = await dbWith(FOLDER, engine);
    cubes = await openCubes({ db });
    app = await createApp(cubes);
    teams = (await cubes.query('laps', { by: ['team'] })).data.map(({ team }) => team);
  });
  afterAll(() => cubes.close());

  const post = (payload, cube = 'laps') =>
    app.inject({ method: 'POST', url: `/api/cubes/${cube}/equivalents`, payload });

  async function expectSameRows(query, count) {
    const { data } = await cubes.query('laps', query);
    expect(data).toHaveLength(count);
    const { command, url, sql: text, dialect } = (await post(query)).json();
    expect(dialect).toBe(engine);
    expect((await app.inject(`/${url}`)).json().data).toEqual(data);
    expect(await sql(db, text)).toEqual(data);
    const typed = command.replace(/--db URL$/, `--db ${db}`);
    const printed = await shell(`f1dw() { node '${F1DW}' "$@"; }; ${typed} --format json`);
    expect(JSON.parse(printed)).toEqual(data);
  }

  test("give the same rows, with users' text as text", () =>
    expectSameRows(
      { measures: ['lap_count'], by: ['team'], where: [`team=${exactly(...teams.slice(1))}`] },
      TEAMS.length - 1,
    ));

  test('keep exclusions, ranges, filters on measures, the order and the limit', () =>
    expectSameRows(
      {
        measures: ['lap_count', 'lap_time_median', 'pace'],
        by: ['grand_prix', 'date.month', 'team'],
        where: [
          `team!=${exactly('Perez', '🏁', null)}`,
          'date=2023-01-01..2023-12-31',
          'lap_time_median=1:30..1:31.5',
          'lap_count>=3',
        ],
        order: ['-lap_count'],
        limit: 4,
      },
      4,
    ));

  test('a quoted list is exact, and its exclusion keeps the rest', async () => {
    const teamsOf = async (filter) =>
      (await cubes.query('laps', { by: ['team'], where: [filter] })).data.map(({ team }) => team);
    for (const team of teams) {
      expect(await teamsOf(`team=${exactly(team)}`)).toEqual([team]);
      expect(await teamsOf(`team!=${exactly(team)}`)).toEqual(teams.filter((one) => one !== team));
    }
    expect(await teamsOf('team="perez"')).toEqual([]);
    expect(await teamsOf('team="Perez" or team="=1+1"')).toEqual(['=1+1', 'Perez']);
  });

  test('the SQL of every measure of every cube runs, under its own name', async () => {
    for (const [name, cube] of Object.entries(CUBES)) {
      const all = Object.keys(cube.measures);
      for (let from = 0; from < all.length; from += 12) {
        const measures = all.slice(from, from + 12);
        const [row] = await sql(db, (await post({ measures }, name)).json().sql);
        expect(Object.keys(row)).toEqual(measures);
      }
    }
  });

  test('refuse what the query would', async () => {
    const reply = await post({ measures: ['pace; rm x'] });
    expect([reply.statusCode, reply.json().error]).toEqual([
      400,
      expect.stringContaining('There is no measure'),
    ]);
  });

  if (engine === 'mysql')
    test('hold no password, and need no setting of the client', async () => {
      const query = { by: ['team'], where: [`team=${exactly(...teams)}`] };
      const { command, sql: text } = (await post(query)).json();
      expect(command).toMatch(/ --db URL$/);
      const client = await createConnection(db);
      onTestFinished(() => client.end());
      for (const mode of ['', 'NO_BACKSLASH_ESCAPES,ANSI_QUOTES,ONLY_FULL_GROUP_BY']) {
        await client.query(`SET sql_mode = '${mode}'`);
        const [rows] = await client.query(text);
        expect(rows.map(({ team }) => team)).toEqual(teams);
      }
    });
});

slowTest("a clone's command runs through npm, on the warehouse that is served", async () => {
  const db = join(newFolder(), "Jo's laps.duckdb");
  copyFileSync(await dbWith(FOLDER), db);
  const server = await startServer(['scripts/f1dw.js', 'serve', '--db', db, '--port', '0']);
  onTestFinished(() => server.stop());
  const names = TEAMS.filter((team) => /['$]/.test(team));
  const reply = await fetch(`${server.url}/api/cubes/laps/equivalents`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ by: ['team'], where: [`team=${exactly(...names)}`] }),
  });
  const { command } = await reply.json();
  expect(command).toMatch(/^npm run f1dw -- query laps /);
  const printed = await shell(`npm_config_loglevel=silent ${command} --format json`);
  expect(JSON.parse(printed).map(({ team }) => team)).toEqual(names.toSorted());
});
