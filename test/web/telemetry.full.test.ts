import { readFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { CHROMIUM, settled } from '../support/browser.js';
import { describeWith } from '../support/index.ts';
import { card, choose, drawn, go, rowsOf, useDashboard } from './pages.ts';

const keyOf = async (page) =>
  (await page.locator('.track-map .key').allTextContents()).map((text) => text.slice(0, 3));
const inLink = (page, name) => new URL(page.url()).searchParams.getAll(name);
const corners = async (page) =>
  (await drawn(page, 'Over the lap')).filter((text) => /^C\d+$/.test(text));

async function saved(page, title, format) {
  await page.getByLabel(`Save ${title}`).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    card(page, title).getByRole('button', { name: format }).click(),
  ]);
  return readFileSync(await download.path(), 'latin1');
}

describeWith('Chromium', CHROMIUM)('the Telemetry page', () => {
  const open = useDashboard();

  test('Telemetry lays laps over each other, with one cursor and one zoom for the channels and the map', async () => {
    const page = await open(
      inject('demo').duckdb,
      '?page=telemetry&lap=D01&lap=D02&lap=D05&lap=ZZZ',
    );
    const [channels, map] = [card(page, 'Over the lap'), card(page, 'Who is quicker where')];
    expect(await card(page, 'Laps').innerText()).toContain('This session has no trace of ZZZ.');
    expect(await drawn(page, 'Over the lap')).toEqual(
      expect.arrayContaining(['Speed (km/h)', 'Gap (s)', 'Throttle (%)', 'Brake', 'Gear', 'C1']),
    );
    const colours = await map
      .locator('.key rect')
      .evaluateAll((all) => all.map((one) => one.getAttribute('fill')));
    expect(new Set(colours).size).toBe(3);
    expect((await rowsOf(card(page, 'Where the time went'))).flat()).toContain('C11');

    await channels.locator('svg').hover({ position: { x: 300, y: 100 } });
    await map.locator('.cursor').waitFor();
    const corner = map.locator('text', { hasText: /^C5$/ });
    await corner.hover({ force: true });
    await channels.getByRole('columnheader', { name: /^\d+ m$/ }).waitFor();

    await map.locator('path').first().dispatchEvent('click');
    await map.locator('path[opacity="0.2"]').first().waitFor({ state: 'attached' });
    await expect.poll(() => corners(page)).not.toContain('C5');
    await choose(page, 'Zoom', 'Whole lap');
    await expect.poll(() => corners(page)).toContain('C5');

    await choose(page, 'Session', 'race');
    expect(await page.locator('.notice').innerText()).toMatch(
      /no traces of the race of .* 2025 .*made-up demo does not have/,
    );
    await go(page, 'Season');
    expect(await rowsOf(card(page, 'Teams by class of corner'))).toHaveLength(10);
  });

  test('keeps its laps, and a zoom from the keyboard, through a reload and a change of theme', async () => {
    const page = await open(inject('demo').duckdb, '?page=telemetry');
    expect(inLink(page, 'lap')).toEqual(await keyOf(page));
    expect(inLink(page, 'lap')).toHaveLength(2);
    await page.getByLabel('Zoom', { exact: true }).pressSequentially('C5');
    await expect.poll(() => corners(page)).not.toContain('C1');
    const zoomed = await corners(page);
    expect(zoomed).toContain('C5');
    await page.getByRole('button', { name: 'Dark theme' }).click();
    await settled(page);
    expect(await corners(page)).toEqual(zoomed);
    await page.reload();
    await settled(page);
    await expect.poll(() => corners(page)).toEqual(zoomed);
    await page.getByLabel('Grand Prix', { exact: true }).press('ArrowUp');
    await expect.poll(() => inLink(page, 'zoom')).toEqual([]);
  });

  test('puts a turn of the wheel in the link, and ignores a zoom that is none', async () => {
    const page = await open(inject('demo').duckdb, '?page=telemetry&zoom=900-20');
    expect(await page.getByLabel('Zoom', { exact: true }).inputValue()).toBe('');
    await card(page, 'Over the lap')
      .locator('svg')
      .hover({ position: { x: 300, y: 100 } });
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -400);
    await expect
      .poll(() => page.getByLabel('Zoom', { exact: true }).inputValue())
      .toMatch(/^\d+-\d+$/);
  });

  test.each([
    [['D02'], ['D01', 'D05']],
    [['D01'], ['D02', 'D05']],
    [['D02', 'D05'], ['D01']],
  ])('leaves out %s if it cannot be compared, and shows %s', async (odd, shown) => {
    const page = await open(inject('demo').duckdb, '?page=telemetry&lap=D01&lap=D02&lap=D05', {
      mayFail: true,
    });
    await page.route(
      ({ searchParams: asked }) => ['a', 'b'].some((side) => odd.includes(asked.get(side))),
      (route) => route.fulfill({ status: 400, json: { error: 'One has left the track.' } }),
    );
    await page.reload();
    await settled(page);
    expect(await keyOf(page)).toEqual(shown);
    expect(await card(page, 'Over the lap').innerText()).toContain('One has left the track.');
  });

  test('adds a lap once its failed request succeeds, and can have no lap at all', async () => {
    const page = await open(inject('demo').duckdb, '?page=telemetry&lap=D01&lap=D02&lap=D05', {
      mayFail: true,
    });
    await page.route(/b=D02/, (route) => route.abort());
    await page.reload();
    await page.getByText('Trying again').waitFor();
    expect(await keyOf(page)).toEqual(['D01', 'D05']);
    await page.unrouteAll();
    await expect.poll(() => keyOf(page), { timeout: 20_000 }).toEqual(['D01', 'D02', 'D05']);

    await page.getByLabel(/^Compare: /).click();
    for (const lap of [/^D01/, /^D02/, /^D05/])
      await page.getByRole('checkbox', { name: lap, checked: true }).click();
    await page.reload();
    await settled(page);
    expect([await page.locator('.notice').innerText(), await keyOf(page)]).toEqual([
      'No lap is chosen.',
      [],
    ]);
  });

  test('brings the channels into view when the map zooms them on a phone', async () => {
    const page = await open(inject('demo').duckdb, '?page=telemetry', { width: 390 });
    await page.locator('.track-map').evaluate((map) => map.scrollIntoView());
    await page.locator('.stretch').nth(3).dispatchEvent('click');
    const { y } = await card(page, 'Over the lap').locator('svg').boundingBox();
    expect([y > 0 && y < 450, await page.evaluate('document.documentElement.scrollWidth')]).toEqual(
      [true, 390],
    );
  });

  test('saves the channels and the map with their title, key and credit, and the figures', async () => {
    const page = await open(inject('demo').duckdb, '?page=telemetry&lap=D01&lap=D02');
    for (const title of ['Over the lap', 'Who is quicker where']) {
      expect(await saved(page, title, 'SVG')).toMatch(
        new RegExp(`${title}[^]*D02[^<]*, \\d:\\d\\d[^]*Demo data`),
      );
      expect(await saved(page, title, 'PNG')).toMatch(/^.PNG/);
    }
    expect(await saved(page, 'Over the lap', 'CSV')).toMatch(
      /lap,distance_m,speed_kph,gap,throttle_pct,brake,gear\r\nD01[^]*\nD02/,
    );
    expect(await saved(page, 'Who is quicker where', 'CSV')).toMatch(
      /x_m,y_m,stretch,quickest[^]*,C5,/,
    );
    expect(await saved(page, 'Where the time went', 'CSV')).toMatch(
      /stretch,corner_class,d02\w*_time_lost,d01\w*_speed_kph[^]*To C1,straight/,
    );
  });
});
