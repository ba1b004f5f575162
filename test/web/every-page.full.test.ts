// Every page, on a warehouse with the holes that users' have: whole seasons beside single sessions.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { CHROMIUM } from '../support/browser.js';
import { describeReal, describeWith, f1dw, newDb, newFolder, realData } from '../support/index.ts';
import { go, PAGES, useDashboard } from './pages.ts';
import { expectAccessible, expectSound } from './soundness.ts';

const OF_WEEKEND = PAGES.slice(0, PAGES.indexOf('Live'));

const SESSIONS = [
  [1951, 'French', 'race', 'shared drives'],
  [1976, 'Canadian', 'practice_2', 'no timing'],
  [1997, 'European', 'qualifying', 'a driver struck from the table'],
  [2012, 'Spanish', 'race', 'official laps alone'],
  [2018, 'Azerbaijan', 'race', 'a season of one race'],
  [2021, 'Belgian', 'race', 'one lap behind the safety car'],
  [2022, 'Monaco', 'race', 'rain, and no telemetry'],
  [2023, 'Australian', 'race', 'three red flags'],
  [2023, 'Dutch', 'qualifying', 'traces without laps'],
  [2024, 'Qatar', 'sprint', 'a live recording'],
  [2025, 'São Paulo', 'sprint_qualifying', 'no official result'],
  [2025, 'Austrian', 'practice_3', 'practice'],
  [2026, 'Australian', 'race', 'no time for lap 1'],
  [2023, 'all', 'race', 'a whole season'],
];

describeWith('Chromium', CHROMIUM)('the dashboard', () => {
  const open = useDashboard();

  describeReal('on a warehouse with holes', () => {
    const db = newDb();
    beforeAll(async () => {
      const cwd = newFolder();
      for (const season of ['2018', '2025', '2026']) {
        const from = ['--source', 'archive', '--no-telemetry', '--mirror', realData('mirror')];
        await f1dw(['fetch', season, '--session', 'all', ...from], { cwd });
      }
      copyFileSync(inject('everything').duckdb, db);
      const others = ['ergast', 'f1db', 'live/timestamped/2024-qatar-sprint.txt'];
      await load({ db, paths: [join(cwd, 'data'), ...others.map((path) => realData(path))] });
    });

    test.each(SESSIONS)('is sound for %i %s %s, with %s', async (season, name, session) => {
      const link = new URLSearchParams({ season, grand_prix: name, session });
      for (const title of [...OF_WEEKEND, 'Season', 'KPIs']) {
        const page = await open(db, `?page=${title.toLowerCase()}&${link}`);
        expect(await page.textContent('h1')).toMatch(title === 'KPIs' ? title : `${season} `);
        await expectSound(page, db);
        await page.close();
      }
    });

    test('is sound on the pages that are of no weekend', async () => {
      const { data: reports } = await (
        await fetch(new URL('/api/reports', (await open(db, '?page=live')).url()))
      ).json();
      for (const link of [
        ...reports.map(({ name }) => `page=history&report=${name}`),
        'page=season&season=1955',
        'page=driver&name=Michael Schumacher',
        'page=driver&name=Piastri',
        'page=team&name=McLaren',
        'page=explore',
        'page=data',
        'page=live',
      ]) {
        const page = await open(db, `?${link}`);
        await expectSound(page, db);
        await page.close();
      }
    });

    test.each([
      ['light', 1280],
      ['dark', 390],
    ])('is accessible in the %s theme, %i px wide', async (theme, width) => {
      const link = '?page=race&season=2023&grand_prix=Australian&team=Mercedes';
      const page = await open(db, link, { width });
      if (theme === 'dark') await page.getByRole('button', { name: 'Dark theme' }).click();
      for (const name of PAGES) {
        await go(page, name);
        await expectAccessible(page);
        expect
          .soft([name, await page.evaluate('document.documentElement.scrollWidth')])
          .toEqual([name, width]);
      }
    });
  });
});
