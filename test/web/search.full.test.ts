import { expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { describeReal, describeWith } from '../support/index.ts';
import { card, drawn, rowsOf, useDashboard } from './pages.ts';

describeWith('Chromium', CHROMIUM)('the search, and the pages of drivers and teams', () => {
  const open = useDashboard();

  describeReal('on the real seasons', () => {
    const BAHRAIN = '?season=2023&grand_prix=Bahrain Grand Prix';

    test('leads from the search box, a table and a chart to drivers and teams', async () => {
      const page = await open(inject('f1db').duckdb, `${BAHRAIN}&page=qualifying`);
      await card(page, 'Gap to pole').getByText(/LEC/).click();
      await page.getByRole('heading', { name: 'Charles Leclerc' }).waitFor();
      await page.getByLabel('Find a driver or a team').fill('m schum');
      await page.getByRole('option', { name: /Michael Schumacher/ }).waitFor();
      await page.keyboard.press('Enter');
      await page.getByRole('heading', { name: 'Michael Schumacher' }).waitFor();
      await settled(page);
      expect((await card(page, 'Honours').locator('dd').allInnerTexts()).slice(0, 6)).toEqual([
        '7',
        '91',
        '155',
        '68',
        '77',
        '306',
      ]);
      expect((await rowsOf(card(page, 'Season by season')))[5].slice(0, 5)).toEqual([
        '2004',
        'Ferrari',
        'Champion',
        '18',
        '13',
      ]);
      await card(page, 'Teams').getByRole('link', { name: 'Benetton' }).click();
      await page.getByRole('heading', { name: 'Benetton' }).waitFor();
      await settled(page);
      expect(await card(page, 'Lineage').innerText()).toMatch(
        /50 wins[^]*Toleman 1981–1985[^]*Renault 2002–2011, 2016–2020[^]*Alpine/,
      );
      expect(await page.locator('footer').innerText()).toMatch(/F1DB, under CC BY 4\.0/);
    });

    test("marks a part of a career, shows a driver's pace, and says when a name is not loaded", async () => {
      const { duckdb } = inject('everything');
      const old = await open(duckdb, '?page=driver&name=Michael Schumacher', { width: 360 });
      expect([
        await card(old, 'Honours').locator('dd').nth(4).innerText(),
        await old.evaluate('document.documentElement.scrollWidth'),
      ]).toEqual(['21†', 360]);
      const page = await open(duckdb, '?page=driver&name=VER');
      expect((await rowsOf(card(page, 'Teammates'))).map(([name]) => name)).toContain(
        'Sergio Pérez',
      );
      expect(await drawn(page, 'Pace in races')).toContain('2023 Red Bull Racing');
      expect(
        await (await open(duckdb, '?page=team&name=Nobody')).locator('.notice').innerText(),
      ).toMatch(/No team “Nobody”/);
    });
  });
});
