import { expect, onTestFinished, test } from 'vitest';
import { startHub, until } from '../live/support.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.js';
import { describeWith, F1DW, newFolder } from '../support/index.ts';
import { feed } from '../support/live-hub.js';
import { between, endOf, madeUpRace, snapshotAfter, utcAt } from '../support/made-up-live.ts';
import { startServer } from '../support/servers.js';

describeWith('Chromium', CHROMIUM)('the Live page', () => {
  /** From an empty folder, as `f1dw serve` with `args`. */
  async function open(...args) {
    const [server, browser] = await Promise.all([
      startServer([F1DW, 'serve', '--port', '0', ...args], { cwd: newFolder() }),
      launchBrowser(),
    ]);
    onTestFinished(() => Promise.all([browser.close(), server.stop()]));
    const [page, faults] = [await browser.newPage(), []];
    page.setDefaultTimeout(0);
    for (const event of ['pageerror', 'dialog'])
      page.on(event, (fault) => faults.push(String(fault)));
    page.on('response', (reply) => reply.status() >= 400 && faults.push(reply.url()));
    await page.goto(`${server.url}/?page=live`);
    const card = (name) => page.getByRole('region', { name, exact: true });
    const shows = (name, text) => card(name).getByText(text).first().waitFor({ state: 'attached' });
    const order = async () =>
      (await card('Order').locator('tbody tr').allInnerTexts()).map((row) =>
        row.split('\t').map((cell) => cell.trim()),
      );
    return { server, page, faults, card, shows, order };
  }

  test('follows a session by itself, and tells when the feed is lost and when the server is', async () => {
    const race = madeUpRace();
    let connection;
    const hub = await startHub((own) =>
      (connection = own).send(own.reply(snapshotAfter(between(race, 0, 20)))),
    );
    const { server, page, faults, card, shows, order } = await open('--live', '--url', hub.url);
    await shows('Status', 'Not started');

    const nowS = endOf(2, 3) + 5;
    const gaps = {
      GapToLeader: '+3.000',
      IntervalToPositionAhead: { Value: '+3.000' },
      InPit: true,
    };
    await connection.send(
      ...between(race, 20, nowS).map(feed),
      feed(['TimingData', { Lines: { 2: gaps } }, utcAt(nowS)]),
      feed([
        'RaceControlMessages',
        { Messages: { 1: { Message: '<script>alert(1)</script>' } } },
        utcAt(nowS),
      ]),
      feed(['TrackStatus', { Status: '4' }, utcAt(nowS)]),
    );
    await shows('Status', 'Safety car');
    expect(await card('Status').innerText()).toMatch(/Lap 4 of 6[^]*Last heard \d+ s ago/);
    // The page is drawn anew when the first laps reach the empty warehouse, which may be just now.
    await expect.poll(order, { timeout: 60_000 }).toEqual([
      ['1', 'AAA', '', 'S3', '', '', '1:31.300', '–', '–'],
      ['2', 'BBB', 'In pit', 'S3', '+3.000', '+3.000', '1:32.300', '–', '–'],
    ]);
    await shows('Race control', '<script>alert(1)</script>');
    await shows('Race trace', 'BBB');

    connection.socket.terminate();
    await page.getByRole('alert').getByText('The feed is lost').waitFor();
    expect(await order()).toHaveLength(2);
    expect(faults).toEqual([]);
    expect(await server.stop()).toBe(0);
    await page.getByRole('alert').getByText('The server does not answer').waitFor();
  });

  test('during a replay of the made-up race, draws the trace and the corrected pace to its end', async () => {
    const { page, faults, card, shows, order } = await open('--demo', '--speed', '900');
    await shows('Status', 'Played to its end');
    await card('Race trace').getByRole('button', { name: 'Table' }).click();
    await until(
      async () => (await card('Race trace').locator('td', { hasText: /^65$/ }).count()) > 1,
    );
    await shows('Race pace', 'Corrected pace');
    expect(await order()).toHaveLength(20);
    expect(await page.locator('.banner').innerText()).toContain('made up');
    expect(faults).toEqual([]);
  });
});
