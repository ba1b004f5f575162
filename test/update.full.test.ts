import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, inject, test } from 'vitest';
import { serve } from '../api/server.ts';
import { memoize } from '../common/collections.ts';
import { check } from '../etl/check/check.ts';
import { CHROMIUM, launchBrowser, settled } from './support/browser.js';
import { column, describeWith, f1dw, newDb, newFolder, one, realData } from './support/index.ts';
import { mirrorFiles } from './support/made-up-feed.ts';
import { MADE_UP_SERVICES } from './support/made-up-openf1.ts';
import { officialRace } from './support/official.ts';
import { recorded, recordedRaces } from './support/openf1.ts';
import { startStandIn } from './support/stand-in.ts';

const update = (server, cwd, ...args) => f1dw(['update', ...args, '--mirror', server.url], { cwd });
const sourcesIn = (cwd) =>
  column(join(cwd, 'warehouse.duckdb'), 'SELECT source FROM dim_session ORDER BY round');

test('update replaces the demo under a running server, and then has nothing to do', async () => {
  const [cwd, services] = [newFolder(), await startStandIn(MADE_UP_SERVICES)];
  copyFileSync(inject('demo').duckdb, join(cwd, 'warehouse.duckdb'));
  const server = await serve({ db: join(cwd, 'warehouse.duckdb'), host: '127.0.0.1', port: 0 });
  try {
    const runs = await Promise.all([update(services, cwd, '2023'), update(services, cwd, '2023')]);
    expect(runs.map(({ code }) => code)).toEqual([0, 0]);
    expect(
      runs.filter(({ stdout }) => /8 laps in .*, from OpenF1[^]*telemetry in/.test(stdout)),
    ).toHaveLength(1);
    const answer = await fetch(
      `${server.url}/api/cubes/laps/query?measures=lap_count,speed_avg&by=source`,
    );
    expect((await answer.json()).data).toEqual([
      { source: 'openf1', lap_count: 16, speed_avg: 200 },
    ]);
  } finally {
    await server.close();
  }
  services.requests.length = 0;
  expect(await update(services, cwd)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^The input is unchanged/),
    stderr: expect.stringMatching(/^Updating 2023\./),
  });
  expect(services.asked(/^(openf1|jolpica.ergast.f1.2023)/)).toEqual([]);
});

test("with no seasons and no data it takes this year's and last year's, and loads no demo if they fail", async () => {
  const [cwd, services, year] = [
    newFolder(),
    await startStandIn({ files: {} }),
    new Date().getUTCFullYear(),
  ];
  const { code } = await update(services, cwd);
  expect([code, existsSync(join(cwd, 'warehouse.duckdb'))]).toEqual([1, false]);
  expect(services.asked(/^schedule/).map(({ path }) => Number(/\d+/.exec(path)))).toEqual([
    year - 1,
    year,
  ]);
});

test('what the warehouse has from the archive outlives the loss of data/, unless a source is named', async () => {
  const files = { ...mirrorFiles(), ...MADE_UP_SERVICES.files };
  const [cwd, open, closed] = [
    newFolder(),
    await startStandIn({ ...MADE_UP_SERVICES, files }),
    await startStandIn(MADE_UP_SERVICES),
  ];
  const round1 = ['2023', '--round', '1', '--no-telemetry'];
  await update(open, cwd, ...round1);
  rmSync(join(cwd, 'data'), { recursive: true });
  mkdirSync(join(cwd, 'data'));
  expect((await update(closed, cwd, ...round1)).stderr).toMatch(
    /keeps the race .* richer source.*--source openf1/,
  );
  expect(await sourcesIn(cwd)).toEqual(['archive']);
  await update(closed, cwd, ...round1, '--source', 'openf1');
  expect(await sourcesIn(cwd)).toEqual(['openf1']);
});

describeWith('F1_TEST_DATA and Chromium', process.env.F1_TEST_DATA && CHROMIUM)(
  'npm run update',
  () => {
    /** The real schedule, cut down to the races that were recorded. */
    function scheduleOf(season) {
      const columns = JSON.parse(
        readFileSync(realData('mirror/schedule', `schedule_${season}.json`)),
      );
      const isRecorded = ([, round]) =>
        recordedRaces().some((race) => race.season === season && race.round === round);
      const round_number = Object.fromEntries(
        Object.entries(columns.round_number).filter(isRecorded),
      );
      return [`schedule/schedule_${season}.json`, JSON.stringify({ ...columns, round_number })];
    }

    test('loads the 32 recorded races with the archive closed, and the dashboard shows them', async () => {
      const official = memoize((race) => officialRace(...race.split(' ')));
      const services = await startStandIn({
        files: Object.fromEntries([2023, 2024, 2025, 2026].map(scheduleOf)),
        openf1: (name, key) => recorded(key ?? '.', name),
        official: (season, round) => official(`${season} ${round}`),
      });
      const db = newDb();
      const flags = ['--no-telemetry', '--mirror', services.url, '--out', newFolder(), '--db', db];
      const { stderr } = await promisify(execFile)(
        'npm',
        ['run', 'update', '2023-2026', '--', ...flags],
        {
          shell: process.platform === 'win32',
        },
      );
      const sentMs = services.asked(/^openf1/).map(({ atMs }) => atMs);
      console.log(
        `${sentMs.length} requests to OpenF1, ${services.asked(/^jolpica/).length} to Jolpica`,
      );
      expect([
        stderr.match(/401/g).length,
        services.asked(/^livetiming/).length,
        sentMs.length < 50,
      ]).toEqual([1, 1, true]);
      expect(sentMs.slice(30).filter((ms, earlier) => ms - sentMs[earlier] < 60_000)).toEqual([]);
      expect(await one(db, "SELECT COUNT(*) FROM dim_session WHERE source = 'openf1'")).toEqual([
        32,
      ]);
      const bahrain = "season = 2023 AND round = 1 AND driver = 'VER'";
      expect(
        await one(
          db,
          `SELECT ROUND(AVG(lap_time_s), 3), COUNT(*) FROM laps_flat WHERE ${bahrain} AND lap_kind = 'clean'`,
        ),
      ).toEqual([97.455, 49]);
      expect(
        await one(
          db,
          `SELECT ROUND(SUM(lap_time_s), 3), SUM(is_stop::INT) FROM laps_flat WHERE ${bahrain}`,
        ),
      ).toEqual([5636.736, 2]);
      expect((await check(db)).verdicts.filter(({ violations }) => violations > 0)).toEqual([]);

      const [server, browser] = [
        await serve({ db, host: '127.0.0.1', port: 0 }),
        await launchBrowser(),
      ];
      try {
        const page = await browser.newPage();
        for (const [name, blank] of Object.entries({
          pace: [],
          // The grid comes with the results, which Jolpica has not given.
          race: ['The start'],
          teammates: [],
          tyres: [],
          speed: ['Average speed', 'Braking', 'DRS'],
        })) {
          await page.goto(`${server.url}/?page=${name}&season=2024&grand_prix=Italian+Grand+Prix`);
          await settled(page);
          expect(await page.locator('h1').innerText()).toBe('2024 Italian Grand Prix');
          expect(await page.locator('.card:has(.notice) h2').allInnerTexts()).toEqual(blank);
        }
        const { data } = await (await fetch(`${server.url}/api/kpis/pace?season=2024`)).json();
        expect(data.filter(({ status }) => status === 'no_data')).toEqual([]);
      } finally {
        await Promise.all([browser.close(), server.close()]);
      }
    }, 600_000);
  },
);
