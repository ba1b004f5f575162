import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { HOSTILE_NAMES, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { answers, dbWith, describeReal, describeWith, newFolder, sql } from '../support/index.ts';
import { card, choose, drawn, go, rowsOf, useDashboard } from './pages.ts';
import { expectAccessible, expectSound } from './soundness.ts';

const pivot = (page) => card(page, 'Pivot table');
const table = async (page) =>
  (await rowsOf(pivot(page))).map((row) => row.map((cell) => cell.replace(' ›', '')));
const group = (page, name) => page.getByRole('group', { name, exact: true });
const filters = (page) => group(page, 'Filters').locator('.chip > :first-child').allInnerTexts();
const copyable = (page, name) => group(page, name).locator('code').textContent();

async function press(page, name, role = 'button') {
  await page.getByRole(role, { name, exact: true }).click();
  await settled(page);
}

async function filterFrom(page, member, from) {
  await press(page, 'Add filter');
  await group(page, 'members').getByRole('button', { name: member, exact: true }).click();
  await page.getByLabel('From', { exact: true }).fill(from);
  await press(page, 'Apply');
}

async function csvOf(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    press(page, 'Download CSV'),
  ]);
  return parse(readFileSync(await download.path()), { bom: true });
}

describeWith('Chromium', CHROMIUM)('Explore', () => {
  const open = useDashboard();
  const demo = inject('demo').duckdb;
  const explore = (db, query, options) => open(db, `?page=explore&${query}`, options);

  test('sorts by a column and by totals, keeps the top, and has it all in the link', async () => {
    const page = await explore(
      demo,
      'cube=results&rows=team&columns=season&measures=points&where=',
    );
    const ranking = async (...where) =>
      (await answers(demo, 'results', { by: ['team'], where, order: ['-points'] })).flat();
    const teams = async () => (await table(page)).map(([team]) => team);
    const total = (await table(page)).at(-1);

    await press(page, 'Points, 2025');
    expect(await teams()).toEqual([...(await ranking('season=2025')), 'Total']);
    await press(page, 'Points, Total');
    await choose(page, 'Show', '3');
    await choose(page, 'Chart as', 'bars');
    const top = [...(await ranking()).slice(0, 3), 'Total'];
    expect([await teams(), (await table(page)).at(-1)]).toEqual([top, total]);
    expect(await pivot(page).innerText()).toMatch(
      /top 3 of 10 rows, by Points\. Totals also count/,
    );
    expect(await card(page, 'The same question').innerText()).toContain('also give the rows');

    await pivot(page).locator('td button').first().click();
    await settled(page);
    const shown = await page.locator('main').innerText();
    expect(shown).toContain('Rows behind the cell');
    await page.reload();
    await settled(page);
    expect(await page.locator('main').innerText()).toBe(shown);
    for (let step = 0; step < 3; step++) await page.goBack();
    await settled(page);
    expect(await teams()).toEqual([...(await ranking()), 'Total']);
  });

  test('sorts groups by their subtotals, and filters rows by their figure over all columns', async () => {
    const page = await explore(
      demo,
      'cube=results&columns=season&measures=points&where=&order=-points',
    );
    const ask = (by, ...where) =>
      answers(demo, 'results', { measures: ['points'], by, where, order: ['-points'] });
    const subtotals = (await table(page)).filter(([, driver]) => driver === 'Total');
    expect(subtotals.map((row) => [row[0], Number(row.at(-1).replace(',', ''))])).toEqual(
      await ask(['team']),
    );

    await choose(page, 'Subtotals', 'no');
    const best = (await table(page)).slice(0, 4);
    await filterFrom(page, 'Points', best[3].at(-1));
    expect(await table(page)).toEqual(best);
  });

  test('draws a long answer in parts, after sorting all of it, and saves all of it', async () => {
    const query = 'rows=driver&rows=lap_number&columns=&measures=lap_count&subtotals=no&where=';
    const page = await explore(demo, `${query}&order=-lap_number`);
    const by = ['driver', 'lap_number'];
    const all = await answers(demo, 'laps', {
      measures: ['lap_count'],
      by,
      order: ['-lap_number'],
    });
    const rows = all.map((row) => row.map(String));
    expect(await table(page)).toEqual(rows.slice(0, 100));
    expect(await pivot(page).innerText()).toContain(
      `100 of ${all.length.toLocaleString('en')} rows`,
    );
    await press(page, 'Show more rows');
    expect(await table(page)).toEqual(rows.slice(0, 400));
    expect(await csvOf(page)).toEqual([['Driver', 'Lap', 'Laps'], ...rows]);
  });

  test('freezes labels and headings, fits a phone, and passes axe in both themes', async () => {
    const query = 'columns=lap_number&measures=pace&cell=pace&cell_where=lap_number=5';
    const page = await explore(demo, query, { width: 390 });
    const box = pivot(page).locator('.scroll');
    await box.evaluate((element) => element.scrollTo(900, 200));
    const frame = await box.boundingBox();
    const label = await box.locator('tbody tr:nth-child(10) th').last().boundingBox();
    const heading = await box.locator('thead').boundingBox();
    expect([label.x >= frame.x, label.x + label.width < 260, heading.y]).toEqual([
      true,
      true,
      frame.y,
    ]);

    for (const next of ['Dark theme', 'Light theme']) {
      await press(page, 'Lap kind: clean');
      await expectAccessible(page, 'main');
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
      await press(page, next);
    }
  });

  test('works by keyboard alone', async () => {
    const page = await explore(demo, 'rows=driver&columns=&measures=lap_count&where=');
    const focused = () => page.locator(':focus').innerText();
    async function keys(...names) {
      for (const name of names) {
        await (/^[A-Z]/.test(name) ? page.keyboard.press(name) : page.keyboard.type(name));
        await settled(page);
      }
    }
    await page.getByRole('button', { name: 'Add filter' }).focus();
    await keys('Enter', 'driver', 'Enter', 'd02', 'Enter', 'd03', 'Enter', 'Escape');
    expect([await filters(page), await focused()]).toEqual([['Driver: D02, D03'], 'Add filter']);

    await keys('Tab', 'Tab', 'Enter', 'Enter');
    const rows = await table(page);
    expect(rows.map(([driver]) => driver)).toEqual(['D03', 'D02', 'Total']);
    await keys('ArrowDown', 'ArrowRight', 'Enter');
    expect(await card(page, 'Rows behind the cell').innerText()).toContain('Driver: D03.');
    await keys('Escape');
    expect([await card(page, 'Rows behind the cell').count(), await focused()]).toEqual([
      0,
      rows[0][1],
    ]);
    await keys('Tab');
    expect(await pivot(page).locator(':focus').count()).toBe(0);
  });

  test('shows the weekend as filters, leaves them out of a new question, and hands the weekend on', async () => {
    const [[season, grandPrix]] = await answers(demo, 'laps', { by: ['season', 'grand_prix'] });
    const page = await open(demo, `?page=race&season=${season}&grand_prix=${grandPrix}`);
    await go(page, 'Explore');
    expect(await filters(page)).toEqual([
      `Season: ${season}`,
      `Grand Prix: ${grandPrix}`,
      'Session: race',
      'Lap kind: clean',
    ]);
    await choose(page, 'Cube', 'Results');
    await page.reload();
    await settled(page);
    expect(await filters(page)).toEqual([]);
    await go(page, 'Race');
    expect(await page.textContent('h1')).toBe(`${season} ${grandPrix}`);
  });

  test.each([
    ['filters=none', []],
    ['filters=season&season=2025&team=X', ['Season: 2025']],
    [
      'season=2025&grand_prix=all&laps=all&driver=D01&driver=D02&drill=stint==1&drill=tyre==SOFT',
      ['Season: 2025', 'Session: race', 'Driver: D01, D02', 'Stint: 1', 'Tyre: SOFT'],
    ],
  ])("reads release 1.1.0's link %s", async (query, expected) => {
    const page = await explore(demo, query);
    expect([await filters(page), (await table(page)).at(-1)[0]]).toEqual([expected, 'Total']);
  });

  test("gives the cube's reason for what is blank, in words", async () => {
    const why = 'None of these timed laps with lap kind clean has a value for pit-lane time, mean.';
    for (const measures of ['measures=pit_time_avg', 'measures=pace&measures=pit_time_avg']) {
      const page = await explore(demo, measures);
      expect(await pivot(page).innerText()).toContain(why);
      await press(page, 'Remove Lap kind: clean');
      expect(await pivot(page).innerText()).not.toContain('None of these');
    }

    const page = await explore(demo, 'measures=lap_count&where=lap_count>=1000000');
    expect(await pivot(page).locator('.notice').innerText()).toContain(
      'nothing has laps of at least 1000000',
    );
  });

  test('opens every cube with figures or a reason, and with no raw name', async () => {
    const page = await explore(demo, '');
    for (const cube of await page.getByLabel('Cube').locator('option').allTextContents()) {
      await choose(page, 'Cube', { label: cube });
      await press(page, 'Add filter');
      await expectSound(page, demo);
      expect(
        await pivot(page).locator('td button, .notice:not(.failure)').count(),
        cube,
      ).toBeGreaterThan(0);
      await page.keyboard.press('Escape');
    }
  });

  test("keeps users' text as text in filters, the CSV, the URL and the SQL", async () => {
    const laps = HOSTILE_NAMES.map((team, at) => madeUpLaps({ team }, { drivers: [`AA${at}`] }));
    const db = await dbWith(newFolder({ 'laps.csv': lapsCsv(...laps) }));
    const teams = (await answers(db, 'laps', { by: ['team'] })).flat();
    const page = await explore(db, 'rows=team&columns=&measures=lap_count&subtotals=no&where=');
    await press(page, 'Add filter');
    await group(page, 'members').getByRole('button', { name: 'Team', exact: true }).click();
    await choose(page, 'Keep', 'exclude');
    const leftOut = [HOSTILE_NAMES[0], HOSTILE_NAMES[1], HOSTILE_NAMES[7]];
    for (const team of leftOut) await press(page, team, 'checkbox');
    await press(page, 'Done');

    const kept = teams.filter((team) => !leftOut.includes(team));
    const rows = kept.map((team) => ({ team, lap_count: 4 }));
    expect((await csvOf(page)).slice(1)).toEqual(
      kept.map((team) => [team.replace(/^=/, "'="), '4']),
    );
    expect((await (await fetch(await copyable(page, 'API URL'))).json()).data).toEqual(rows);
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await group(page, 'SQL').getByRole('button', { name: 'Copy' }).click();
    await page.getByText('Copied.').waitFor();
    expect(await sql(db, await page.evaluate('navigator.clipboard.readText()'))).toEqual(rows);
  });

  describeReal('on the real seasons', () => {
    const BAHRAIN = 'season=2023&grand_prix=Bahrain Grand Prix';
    const db = inject('everything').duckdb;

    test('has wins by driver one choice away', async () => {
      const page = await explore(db, '');
      await choose(page, 'Cube', 'Results');
      const [first, second] = await table(page);
      expect([first[0], second.slice(0, 2)]).toEqual([
        'Lewis Hamilton',
        ['Michael Schumacher', '91'],
      ]);
      expect(await drawn(page, 'Chart')).toEqual(expect.arrayContaining(['Alain Prost', '51']));
    });

    test('has pit time by team since 2011 a few clicks away, and then season by season', async () => {
      const page = await explore(db, '');
      await choose(page, 'Cube', 'Pit stops');
      await filterFrom(page, 'Season', '2011');
      const expected = await answers(db, 'pit_stops', {
        measures: ['pit_time_median'],
        by: ['team'],
        where: ['season>=2011'],
        order: ['pit_time_median'],
      });
      expect(
        (await table(page)).slice(0, -1).map(([team, time]) => [team, parseFloat(time)]),
      ).toEqual(expected.map(([team, time]) => [team, expect.closeTo(time, 2)]));
      expect(await copyable(page, 'Command')).toContain("--by team --where 'season>=2011'");

      await press(page, 'Add columns');
      await press(page, 'Season');
      expect(await drawn(page, 'Chart')).toEqual(expect.arrayContaining(['2011', '2023']));
    });

    test("opens release 1.1.0's tables, and drills through and down", async () => {
      const results = await explore(db, `${BAHRAIN}&cube=results`);
      expect(await table(results)).toContainEqual(['Red Bull Racing', 'VER', '25', '1']);

      const page = await explore(inject('seasons').duckdb, BAHRAIN);
      const verstappen = pivot(page).getByRole('row', { name: /VER/ });
      await verstappen.getByRole('button', { name: '1:37.455' }).click();
      await settled(page);
      expect(await rowsOf(card(page, 'Rows behind the cell'))).toHaveLength(49);
      await verstappen.getByRole('button', { name: 'VER' }).click();
      await settled(page);
      expect((await table(page)).map((row) => row[2])).toEqual(['1', '2', '3', 'Total', '', '']);
    });
  });
});
