import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect, inject, test } from 'vitest';
import { readCompetitors } from '../../cube/competitors.ts';
import { openCubes } from '../../cube/open.ts';
import { entriesOf } from '../../web/search/entries.ts';
import { searchAmong } from '../../web/search/rank.ts';
import { CHROMIUM, settled } from '../support/browser.js';
import { describeReal, describeWith, realData } from '../support/index.ts';
import { card, drawn, rowsOf, useDashboard } from './pages.ts';

describeWith('Chromium', CHROMIUM)('the search, and the pages of drivers and teams', () => {
  const open = useDashboard();

  test('is a combobox that finds a race from the keyboard', async () => {
    const page = await open(inject('demo').duckdb, '?page=history');
    const { weekends } = await page.evaluate("fetch('api/weekends').then((reply) => reply.json())");
    const [{ season, grand_prix }] = weekends;
    const box = page.getByRole('combobox', { name: 'Find a driver, team or race' });
    await box.fill(grand_prix);
    await page.getByRole('listbox').getByRole('option').nth(1).waitFor();
    await box.press('ArrowDown');
    expect([
      await box.getAttribute('aria-expanded'),
      await box.getAttribute('aria-activedescendant'),
    ]).toEqual([
      'true',
      await page.getByRole('listbox').getByRole('option', { selected: true }).getAttribute('id'),
    ]);
    await box.press('Escape');
    expect(await box.getAttribute('aria-expanded')).toBe('false');
    await box.fill(`${grand_prix} ${season}`);
    await box.press('Enter');
    await page.getByRole('heading', { name: `${season} ${grand_prix}` }).waitFor();
    expect(page.url()).toContain('page=race');
  });

  test('says that a request failed, and not that nobody is loaded, until it succeeds', async () => {
    const page = await open(inject('demo').duckdb, '?page=driver&name=D01', { mayFail: true });
    await page.route(/competitors/, (route) => route.abort());
    await page.reload();
    await page.getByLabel('Find a driver, team or race').fill('d02');
    await page.getByRole('search').getByText('The server does not answer. Trying again…').waitFor();
    expect(await page.locator('main').innerText()).not.toContain('loaded');
    await page.unrouteAll();
    await page.getByRole('listbox').getByRole('option').waitFor();
    await card(page, 'Season by season').locator('tbody').waitFor();
  });

  describeReal('on the real seasons', () => {
    const BAHRAIN = '?season=2023&grand_prix=Bahrain Grand Prix';

    test('leads from the search box, a table and a chart to drivers and teams', async () => {
      const page = await open(inject('f1db').duckdb, `${BAHRAIN}&page=qualifying`);
      await card(page, 'Gap to pole').getByText(/LEC/).click();
      await page.getByRole('heading', { name: 'Charles Leclerc' }).waitFor();
      await page.getByLabel('Find a driver, team or race').fill('m schum');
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

describeReal("the search, on the sources' own names", () => {
  const rowsIn = (text) => parse(text, { columns: true });

  test('finds every driver first by a usual name, and nearly all by the name at birth', async () => {
    const cubes = await openCubes({ db: inject('f1db').duckdb });
    const competitors = await cubes.ask(readCompetitors).finally(() => cubes.close());
    const search = searchAmong(entriesOf(competitors));
    const file = 'f1db-drivers.csv';
    const zip = unzipSync(readFileSync(realData('f1db', 'f1db-csv.zip')), {
      filter: ({ name }) => name === file,
    });
    const drivers = rowsIn(strFromU8(zip[file])).flatMap((row) =>
      competitors.drivers
        .filter(({ other_names }) => other_names.includes(row.id))
        .map(({ member }) => ({ ...row, member })),
    );
    const missed = (column, shown) =>
      drivers
        .filter(
          (row) =>
            !search(row[column])
              .slice(0, shown)
              .some(({ target }) => target.name === row.member),
        )
        .map((row) => row[column]);
    expect(drivers.length).toBeGreaterThan(850);
    expect(missed('name', 1)).toEqual([]);
    expect(missed('fullName', 10).length).toBeLessThan(drivers.length / 50);
  });
});
