import { expect, inject, test } from 'vitest';
import { CHROMIUM } from '../support/browser.js';
import { describeWith } from '../support/index.ts';
import { card, choose, drawn, go, rowsOf, useDashboard } from './pages.ts';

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
      .locator('.swatch')
      .evaluateAll((all) => all.map(({ style }) => style.background));
    expect(new Set(colours).size).toBe(3);
    expect((await rowsOf(card(page, 'Where the time went'))).flat()).toContain('C11');

    await channels.locator('svg').hover({ position: { x: 300, y: 100 } });
    await map.locator('.cursor').waitFor();
    const corner = map.locator('text', { hasText: /^C5$/ });
    await corner.hover();
    await channels.getByRole('columnheader', { name: /^\d+ m$/ }).waitFor();

    await map.locator('path').first().dispatchEvent('click');
    await map.locator('path[opacity="0.2"]').first().waitFor({ state: 'attached' });
    expect(await drawn(page, 'Over the lap')).not.toContain('C5');
    await channels.getByRole('button', { name: 'Whole lap' }).click();
    await channels.getByText('C5', { exact: true }).waitFor();

    await choose(page, 'Session', 'race');
    expect(await page.locator('.notice').innerText()).toMatch(
      /no traces of the race of .* 2025 .*made-up demo does not have/,
    );
    await go(page, 'Season');
    expect(await rowsOf(card(page, 'Teams by class of corner'))).toHaveLength(10);
  });
});
