import { expect, inject, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { CHROMIUM } from '../support/browser.js';
import { HOSTILE_NAMES, lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { describeWith, newDb, newFolder } from '../support/index.ts';
import { card, drawn, go, PAGES, useDashboard } from './pages.ts';

describeWith('Chromium', CHROMIUM)('the dashboard', () => {
  const open = useDashboard();

  test('Race tells the story, and Season ranks crews, starters and passers', async () => {
    const page = await open(inject('demo').duckdb, '?page=race&season=2025');
    expect(await card(page, 'The story').innerText()).toMatch(/won for .* on the grid/);
    expect(await card(page, 'Timeline').innerText()).toMatch(/Lap \d+\s.*5 s penalty/);
    expect(await drawn(page, 'The start')).toContain('Places won at the start');
    await go(page, 'Season');
    for (const title of ['Pit crews', 'The start', 'Overtakes'])
      expect((await drawn(page, title)).length).toBeGreaterThan(10);
  });

  test('labels the demo, which fills every chart, in either theme', async () => {
    const page = await open(inject('demo').duckdb);
    expect(await page.getByRole('note').innerText()).toMatch(/Demo data.*made up/);
    await page.getByRole('button', { name: 'Dark theme' }).click();
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(
      'rgb(13, 15, 20)',
    );
    for (const name of PAGES.filter((title) => title !== 'Live' && title !== 'Data')) {
      await go(page, name);
      expect([name, await page.locator('.notice').allInnerTexts()]).toEqual([name, []]);
      if (name === 'Practice') await go(page, 'Race');
    }
  });

  test('asks for the token', async () => {
    const page = await open(inject('demo').duckdb, '', { token: 'secret' });
    for (const [token, expected] of [
      ['wrong', /not accepted/],
      ['secret', /Race trace/],
    ]) {
      await page.getByLabel('Token').fill(token);
      await page.keyboard.press('Enter');
      await page.getByText(expected).waitFor();
    }
    expect(page.url()).not.toContain('secret');
  });

  test('shows odd names as text, in tooltips too', async () => {
    const [db, markup] = [newDb(), '<img src=x onerror=alert(1)>'];
    await load({
      db,
      paths: [
        newFolder({
          'laps.csv': lapsCsv(madeUpLaps({ team: markup, grandPrix: HOSTILE_NAMES[4] })),
        }),
      ],
    });
    const page = await open(db, '?page=speed');
    await card(page, 'Longest straight')
      .locator('svg path[transform]')
      .first()
      .hover({ force: true });
    await card(page, 'Longest straight').locator('b', { hasText: markup }).waitFor();
    for (const name of PAGES) await go(page, name);
    await page.getByLabel('Find a driver, team or race').fill('img');
    await page.getByRole('listbox').getByRole('option').click();
    await page.getByRole('heading', { name: markup }).waitFor();
    await go(page, 'Pace');
    expect([
      await page.textContent('h1'),
      await page.locator('main img, main script').count(),
    ]).toEqual([`2023 ${HOSTILE_NAMES[4]}`, 0]);
  });
});
