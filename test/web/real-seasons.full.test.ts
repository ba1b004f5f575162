import { expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { describeReal, describeWith } from '../support/index.ts';
import { card, choose, drawn, go, PAGES, rowsOf, useDashboard } from './pages.ts';

describeWith('Chromium', CHROMIUM)('the dashboard', () => {
  const open = useDashboard();

  describeReal('on the real seasons', () => {
    const db = inject('seasons').duckdb;
    const BAHRAIN = '?season=2023&grand_prix=Bahrain Grand Prix';

    test('opens on the latest race, and has Russell 8th in Bahrain over all laps', async () => {
      const page = await open(db);
      await go(page, 'Pace');
      expect([
        await page.textContent('h1'),
        await page.getByRole('img', { name: /as a chart/ }).count(),
      ]).toEqual(['2023 Abu Dhabi Grand Prix', 5]);
      await choose(page, 'Grand Prix', 'Bahrain');
      expect(await drawn(page, 'Lap time')).toEqual(expect.arrayContaining(['1  VER', '1:37.455']));
      expect(await drawn(page, 'Lap by lap')).toContain('VSC');
      await choose(page, 'Laps', 'All laps');
      await page.reload();
      await settled(page);
      expect(await drawn(page, 'Lap time')).toContain('8  RUS');
    });

    test('carries the filters between pages, and has Monaco 44% hard', async () => {
      const page = await open(db, '?season=2023&grand_prix=Monaco Grand Prix');
      await go(page, 'Tyres');
      await card(page, 'Laps per compound').getByRole('button', { name: 'Table' }).press('Enter');
      expect((await rowsOf(card(page, 'Laps per compound')))[0]).toEqual(['HARD', '44.0', '667']);
      await page.goBack();
      expect(await card(page, 'Lap time').count()).toBe(1);
    });

    test('takes a team from the keyboard', async () => {
      const page = await open(db, `${BAHRAIN}&page=teammates`);
      await page.getByLabel('Teams: All').focus();
      for (const key of ['Enter', 'Tab', 'Tab', 'Space', 'Escape']) await page.keyboard.press(key);
      await settled(page);
      expect(page.url()).toContain('team=AlphaTauri');
      expect(await drawn(page, 'Gap between teammates')).toEqual(
        expect.arrayContaining(['DEV · behind TSU', '+0.716']),
      );
    });

    test('draws every report, and borrows positions from the results', async () => {
      const page = await open(
        inject('everything').duckdb,
        '?page=history&report=constructor-dominance&from=1990&to=1999',
      );
      expect((await rowsOf(card(page, 'Constructor dominance')))[0].slice(0, 5)).toEqual([
        '1',
        'Williams',
        '5',
        '47',
        '61',
      ]);
      expect(await drawn(page, 'Wins')).toEqual(expect.arrayContaining(['Williams', '61']));
      await choose(page, 'To', '2012');
      for (const report of await page
        .getByLabel('Report', { exact: true })
        .locator('option')
        .allTextContents()) {
        await choose(page, 'Report', report);
        expect([report, await page.getByRole('img', { name: /as a chart/ }).count()]).toEqual([
          report,
          2,
        ]);
      }
      await go(page, 'Race');
      expect(await drawn(page, 'Positions')).toContain('VER');
    });

    test('tells a race, its qualifying and its season', async () => {
      const page = await open(inject('everything').duckdb, `${BAHRAIN}&page=race`);
      const classification = await rowsOf(card(page, 'Classification'));
      expect([classification[2].slice(0, 6), classification[18].slice(0, 3)]).toEqual([
        ['3', 'Fernando Alonso', '+38.637', '5', '2', 'S-H-H'],
        ['DNF', 'Charles Leclerc', 'Engine'],
      ]);
      expect(await drawn(page, 'Race pace')).toEqual(
        expect.arrayContaining(['1  VER', '20  PIA', 'Raw pace']),
      );
      expect(await drawn(page, 'Laps per track status')).toEqual(
        expect.arrayContaining(['75', '100']),
      );
      expect(await page.getByLabel('Laps', { exact: true }).count()).toBe(0);
      await go(page, 'Qualifying');
      expect(await drawn(page, 'Gap to pole')).toEqual(
        expect.arrayContaining(['3  LEC', '+0.292']),
      );
      await go(page, 'Season');
      expect(
        (await rowsOf(card(page, "Teammates' duels"))).map((row) => row.slice(1, 3)),
      ).toContainEqual(['ALB', '22 – 0']);
    });

    test('has a forecast for the weekend, and says how far to trust it', async () => {
      const page = await open(inject('everything').duckdb, `${BAHRAIN}&page=qualifying`);
      expect((await rowsOf(card(page, 'Forecast')))[0].slice(0, 2)).toEqual([
        'Max Verstappen',
        '1',
      ]);
      expect(await card(page, 'Forecast').innerText()).toMatch(
        /official grid.*since 2024 it has been no better/,
      );
    });

    test('keeps the names at the ends of lines apart', async () => {
      const page = await open(inject('everything').duckdb, '?page=season&season=2023');
      const tops = [];
      for (const code of ['ALO', 'LEC', 'NOR', 'SAI'])
        tops.push((await card(page, "Drivers' championship").getByText(code).boundingBox()).y);
      expect(Math.min(...tops.slice(1).map((top, above) => top - tops[above]))).toBeGreaterThan(10);
    });

    test('shows an old race from its official laps, and says when a link leads to nothing', async () => {
      const old = await open(inject('everything').duckdb, '?season=2012');
      expect([await old.textContent('h1'), await drawn(old, 'Race trace')]).toEqual([
        '2012 Brazilian Grand Prix',
        expect.arrayContaining(['BUT']),
      ]);
      for (const [query, said] of [
        ['?season=2012', /no results of the 20 races of 2012/],
        ['?season=2023&grand_prix=Atlantis', /There has been no Grand Prix of that name/],
        [
          `${BAHRAIN}&page=pace&session=sprint`,
          /There has been no sprint at the Bahrain Grand Prix in 2023/,
        ],
      ]) {
        const page = await open(db, query);
        expect([
          await page.locator('.notice').innerText(),
          await page.locator('main svg').count(),
        ]).toEqual([expect.stringMatching(said), 0]);
        await choose(page, 'Season', '2022');
        expect(await page.textContent('h1')).toMatch(/^2022 /);
      }
    });

    test('says what is missing, and draws nothing for it', async () => {
      const page = await open(db, '?page=speed&season=2022');
      expect([await card(page, 'Braking').innerText(), await drawn(page, 'Braking')]).toEqual([
        expect.stringMatching(/no telemetry/),
        [],
      ]);
    });

    test('has the races behind a KPI a click away', async () => {
      const page = await open(db, '?page=kpis');
      await page
        .getByRole('row', { name: /Aston Martin/ })
        .getByRole('button')
        .first()
        .click();
      expect((await rowsOf(card(page, 'Aston Martin: Pace')))[0].slice(0, 2)).toEqual([
        'Bahrain Grand Prix',
        '-2.416',
      ]);
    });

    test.each([
      ['a race', ''],
      ['a whole season', '?grand_prix=all&laps=all'],
    ])('holds on a phone on every page, for %s', async (_, query) => {
      const page = await open(inject('everything').duckdb, query, { width: 360 });
      for (const name of PAGES) {
        await go(page, name);
        expect([name, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
          name,
          360,
        ]);
      }
    });
  });
});
