// What every card does: it keeps its view in the link, outlives the server, and can be saved.
import { readFileSync } from 'node:fs';
import { expect, inject, onTestFinished, test } from 'vitest';
import { serve } from '../../api/server.ts';
import { load } from '../../etl/load.ts';
import { CHROMIUM, launchBrowser, settled } from '../support/browser.js';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { describeWith, newDb, newFolder } from '../support/index.ts';
import { card, choose, drawn, go, rowsOf, useDashboard } from './pages.ts';

async function saved(page, title, format) {
  await card(page, title).getByLabel(`Save ${title}`).press('Enter');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    card(page, title).getByRole('button', { name: format }).press('Enter'),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

describeWith('Chromium', CHROMIUM)('a card', () => {
  const open = useDashboard();
  const demo = () => inject('demo').duckdb;
  const linkOf = (page) => Object.fromEntries(new URL(page.url()).searchParams);

  test('is as it was left when its link is opened again, and tabs keep only the weekend', async () => {
    const page = await open(demo());
    const weekend = linkOf(page);
    expect(Object.keys(weekend)).toEqual(['page', 'season', 'grand_prix', 'session']);
    const pace = card(page, 'Race pace');
    await pace.getByRole('button', { name: 'Table' }).click();
    for (let presses = 2; presses > 0; presses--)
      await pace.getByRole('button', { name: 'Driver' }).click();
    const again = await open(demo(), new URL(page.url()).search);
    const drivers = (await rowsOf(card(again, 'Race pace'))).map(([driver]) => driver);
    expect(drivers.slice(0, 3)).toEqual(['D20', 'D19', 'D18']);

    await go(page, 'Practice');
    expect(linkOf(page)).toEqual({ ...weekend, page: 'practice', session: 'practice_1' });
    await go(page, 'Race');
    await go(page, 'Pace');
    expect(linkOf(page)).toEqual({ ...weekend, page: 'pace' });
  });

  test('keeps its numbers under a filter, and ignores a name that is not in the field', async () => {
    const all = await drawn(await open(demo(), '?page=race'), 'Race pace');
    const page = await open(demo(), '?page=race&driver=D07&team=Nobody');
    expect(await drawn(page, 'Race pace')).toEqual(all);
    expect(await card(page, 'Classification').locator('tr.chosen').count()).toBe(1);
    expect(await page.locator('main > .warning').innerText()).toContain('does not have Nobody');
    expect(await page.locator('.notice').count()).toBe(0);
  });

  test('is saved as PNG and SVG with its title and credit, and as CSV', async () => {
    const db = newDb();
    const laps = madeUpLaps({ team: '=1+1', grandPrix: '<b>& Grand Prix' });
    await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(laps) })] });
    const page = await open(db, '?page=teammates');
    const title = 'Gap between teammates';

    const svg = await saved(page, title, 'SVG');
    expect(svg.name).toBe('2023-b-grand-prix-race-gap-between-teammates.svg');
    const texts = await page.evaluate((text) => {
      const picture = new globalThis.DOMParser().parseFromString(text, 'image/svg+xml');
      return [...picture.querySelectorAll('text, parsererror')].map((one) => one.textContent);
    }, svg.bytes.toString());
    expect([texts[0], texts[1], texts.at(-1)]).toEqual([
      title,
      '2023 <b>& Grand Prix · Race',
      'Data: Formula 1. Made with f1-warehouse.',
    ]);
    expect(texts.join()).toContain('BBB');

    const { bytes: png } = await saved(page, title, 'PNG');
    const widthPx = Number(/width="(\d+)"/.exec(svg.bytes)[1]);
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 2 * widthPx]);

    const csv = (await saved(page, title, 'CSV')).bytes.toString();
    expect(csv).toMatch(/^\ufeff.*team.*\r\n.*'=1\+1,/);
  });

  test('keeps its figures while the server is away, says so, and catches up', async () => {
    const start = (port) => serve({ db: demo(), host: '127.0.0.1', port });
    let server = await start(0);
    const browser = await launchBrowser();
    onTestFinished(() => Promise.all([browser.close(), server.close()]));
    const page = await browser.newPage();
    await page.goto(`${server.url}/?page=tyres`);
    await settled(page);
    const before = await drawn(page, 'Strategy');

    await server.close();
    await choose(page, 'Season', '2024');
    await card(page, 'Strategy').getByText('This is out of date.').waitFor();
    expect(await drawn(page, 'Strategy')).toEqual(before);

    server = await start(Number(new URL(server.url).port));
    await page.locator('.failure').last().waitFor({ state: 'detached' });
    await settled(page);
    expect(await drawn(page, 'Strategy')).not.toEqual(before);
  });
});
