import { expect, onTestFinished, test } from 'vitest';
import { startHub, until } from '../live/support.ts';
import { CHROMIUM, launchBrowser } from '../support/browser.js';
import { describeWith, F1DW, f1dw, newFolder } from '../support/index.ts';
import { feed } from '../support/live-hub.js';
import { madeUpQualifying, QUALIFYING_AT } from '../support/made-up-qualifying.ts';
import {
  between,
  endOf,
  madeUpRace,
  recorded,
  snapshotAfter,
  utcAt,
} from '../support/made-up-live.ts';
import { startServer } from '../support/servers.js';
import { rowsOf } from './pages.ts';
import { expectAccessible } from './soundness.ts';

describeWith('Chromium', CHROMIUM)('the Live page', () => {
  /** Runs `f1dw serve` with `args`, by default in an empty folder. */
  async function open(args, { cwd = newFolder(), query = '?page=live', width = 1280 } = {}) {
    const [server, browser] = await Promise.all([
      startServer([F1DW, 'serve', '--port', '0', ...args], { cwd }),
      launchBrowser(),
    ]);
    onTestFinished(() => Promise.all([browser.close(), server.stop()]));
    const [page, faults] = [await browser.newPage({ viewport: { width, height: 900 } }), []];
    page.setDefaultTimeout(0);
    for (const event of ['pageerror', 'dialog'])
      page.on(event, (fault) => faults.push(String(fault)));
    page.on('response', (reply) => reply.status() >= 400 && faults.push(reply.url()));
    await page.goto(`${server.url}/${query}`);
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
    const { server, page, faults, card, shows, order } = await open(['--live', '--url', hub.url]);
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

  /** A feed that has sent `messages` up to `fromS`, and sends on when it is told to. */
  async function startFeed(messages, fromS) {
    let connection;
    let sentS = fromS;
    const hub = await startHub((own) =>
      (connection = own).send(own.reply(snapshotAfter(between(messages, 0, fromS)))),
    );
    async function playTo(seconds) {
      await connection.send(...between(messages, sentS, seconds).map(feed));
      sentS = seconds;
    }
    return { args: ['--live', '--url', hub.url], playTo };
  }

  test('shows a sprint qualifying part by part, on a phone', async () => {
    const { args, playTo } = await startFeed(madeUpQualifying({ name: 'Sprint Qualifying' }), 107);
    const { page, faults, card, shows, order } = await open(args, { width: 390 });
    await shows('Status', 'Not started');
    await playTo(QUALIFYING_AT.flagOfQ1);
    await shows('Order', 'Drop zone · cut-off 1:25.150');
    await playTo(QUALIFYING_AT.q2Announced);
    await shows('Status', 'Waiting for SQ2');
    expect(await card('Status').innerText()).not.toContain('Chequered flag');
    await playTo(QUALIFYING_AT.twoTimesInQ2);
    await shows('Order', '1:24.020');
    expect((await order()).slice(1, 3).map((row) => row.slice(1, 7))).toEqual([
      ['C2', 'In pit', '1:25.020', '1:24.020', '', '+0.010'],
      ['C3', 'In pit', '1:25.030', '–', '', '–'],
    ]);
    await playTo(Infinity);
    await shows('Status', 'Over');
    const lines = (await order()).flatMap((row, at) => (row.length === 1 ? [[at, row[0]]] : []));
    expect(lines).toEqual([
      [10, 'Knocked out in SQ2'],
      [16, 'Knocked out in SQ1'],
    ]);
    expect(await page.locator('.fastest').allInnerTexts()).toEqual([
      '1:25.010',
      '1:24.010',
      '1:23.010',
    ]);
    for (const name of ['Now', 'SQ3']) {
      const { x, width } = await page.getByRole('columnheader', { name }).boundingBox();
      expect(x + width).toBeLessThan(390);
    }
    expect(faults).toEqual([]);
  });

  test('outlasts a server that is killed during a replay, and recovers when it is back', async () => {
    const cwd = newFolder({ 'race.txt': recorded(madeUpRace({ laps: 60 })) });
    const replay = (speed) => ['--replay', 'race.txt', '--speed', speed];
    const { server, page, card, shows, order } = await open(replay('50'), { cwd });
    await shows('Race trace', 'BBB');
    let loads = 0;
    page.on('load', () => loads++);

    process.kill(server.pid, 'SIGKILL');
    const outOfDate = card('Status').getByRole('alert').getByText('out of date');
    await outOfDate.waitFor();
    expect((await order()).map(([, driver]) => driver)).toEqual(['AAA', 'BBB']);
    expect(await card('Race trace').locator('svg text').allTextContents()).toContain('BBB');
    expect(await card('Status').innerText()).not.toContain('Over');

    const { port } = new URL(server.url);
    const again = await startServer([F1DW, 'serve', '--port', port, ...replay('max')], { cwd });
    onTestFinished(() => again.stop());
    await shows('Status', 'Played to its end');
    expect(await card('Status').innerText()).toContain('Lap 60 of 60');
    await card('Race trace').getByRole('button', { name: 'Table' }).click();
    await card('Race trace')
      .locator('td', { hasText: /^60$/ })
      .first()
      .waitFor({ state: 'attached' });
    await page.getByText('out of date').first().waitFor({ state: 'detached' });
    expect(loads).toBe(0);
  });

  test('is what a tab at / shows from before lap 1, and never goes back to loading', async () => {
    const { args, playTo } = await startFeed(madeUpRace(), 20);
    const { page, faults, card, shows } = await open(args, { query: '' });
    await shows('Status', 'Not started');
    // A chart may load when it first appears, but not again, and the screen itself never.
    await page.evaluate(() => {
      const { document, MutationObserver } = globalThis;
      const shown = new Set();
      globalThis.flashes = [];
      const look = () => {
        const cards = [...document.querySelectorAll('main section')];
        const ready = cards.filter(({ innerText }) => !innerText.includes('Loading…'));
        const names = ready.map(({ ariaLabel }) => ariaLabel);
        globalThis.flashes.push(...[...shown].filter((name) => !names.includes(name)));
        for (const name of names) shown.add(name);
      };
      look();
      new MutationObserver(look).observe(document.body, {
        childList: true,
        characterData: true,
        subtree: true,
      });
    });
    for (const lap of [1, 2, 3, 4]) {
      await playTo(endOf(2, lap) + 5);
      await shows('Status', `Lap ${lap + 1} of 6`);
    }
    await shows('Race trace', 'BBB');
    await card('Race trace').getByRole('button', { name: 'Table' }).click();
    await card('Race trace').locator('td', { hasText: /^4$/ }).first().waitFor();
    expect(await page.evaluate(() => globalThis.flashes)).toEqual([]);
    expect(faults).toEqual([]);
  });

  test('asks for the chances once a lap, and in a replay of a stored race only from the laps on the screen', async () => {
    const race = madeUpRace({ laps: 20 });
    const cwd = newFolder({ 'race.txt': recorded(race) });
    await f1dw(['etl', 'race.txt'], { cwd });
    const { args, playTo } = await startFeed(race, 20);
    const { page, faults, card, shows } = await open(args, { cwd, width: 390 });
    const asked = [];
    page.on('request', (request) => {
      const { pathname, searchParams } = new URL(request.url());
      if (pathname === '/api/forecast')
        asked.push(`${searchParams.get('lap')} of ${searchParams.get('laps')}`);
    });
    await playTo(endOf(2, 5) + 5);
    await shows('Chances', 'end of lap 5.');
    asked.length = 0;
    for (const lap of [6, 7]) {
      await playTo(endOf(2, lap) + 5);
      await shows('Chances', `end of lap ${lap}.`);
    }
    expect(asked).toEqual(['6 of 20', '7 of 20']);
    const [leader, second] = await rowsOf(card('Chances'));
    expect([leader.slice(0, 2), second.slice(0, 2)]).toEqual([
      ['1', 'AAA'],
      ['2', 'BBB'],
    ]);
    expect(Number(leader[2])).toBeGreaterThan(Number(second[2]));
    expect(Number(leader[2])).toBeLessThan(100);
    expect(leader.slice(-2)).toEqual([expect.stringMatching(/^Laps? \d/), 'P2, behind BBB']);
    await expectAccessible(page);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);

    await playTo(Infinity);
    await shows('Chances', 'The race is over.');
    expect(faults).toEqual([]);
  });

  test('during a replay of the made-up race, draws the trace and the corrected pace to its end', async () => {
    const { page, faults, card, shows, order } = await open(['--demo', '--speed', '900']);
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
