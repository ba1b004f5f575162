import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { load } from '../../etl/load.ts';
import { hubAt } from '../../live/feed/hub.ts';
import { withWarehouse } from '../../warehouse/open.ts';
import { newDb, newFolder, onBothDatabases, one, stored } from '../support/index.ts';
import { feed, frame } from '../support/live-hub.js';
import {
  between,
  endOf,
  madeUpRace,
  recorded,
  sessionInfo,
  snapshotAfter,
} from '../support/made-up-live.ts';
import { setProxyVariables, startHttpProxy, startSocksProxy } from '../support/web-proxies.ts';
import { contents, follow, lapsIn, ofBoth, span, startHub, until } from './support.ts';

const RACE = madeUpRace();
const ALL = ofBoth(1, 2, 3, 4, 5, 6);
const TOKEN = 'made.up.token';

async function following(hub, { db = newDb(), patience, ...options } = {}) {
  const recordings = newFolder();
  const settings = { db, url: hub.url, recordings, once: true, hub: { backOffMs: 5, ...patience } };
  const raw = () =>
    readdirSync(recordings).map((name) => readFileSync(join(recordings, name), 'utf8'));
  return { db, recordings, raw, ...(await follow({ ...settings, ...options })) };
}

const tokensSentTo = (hub) => hub.requests.map(({ headers }) => 'authorization' in headers);

const noticeIn = (db) =>
  withWarehouse(db, async (warehouse) => JSON.parse((await warehouse.readNotice())?.text ?? '{}'));

onBothDatabases('following the feed', (engine) => {
  test('waits for the start, stores each lap as it ends, and ends with what its recording gives', async () => {
    let connection;
    const hub = await startHub(span(20, 90, (own) => (connection = own)));
    const { db, recordings, done } = await following(hub, { db: newDb(engine) });
    await until(async () => (await noticeIn(db)).board?.status === 'before');
    expect(await lapsIn(db)).toEqual([]);

    await connection.send(...between(RACE, 90, endOf(1, 2) + 1).map(feed));
    await until(async () => (await lapsIn(db)).length === 3);
    expect(await lapsIn(db)).toEqual(['AAA 1', 'AAA 2', 'BBB 1']);
    await connection.send(...between(RACE, endOf(1, 2) + 1).map(feed));
    await done;
    expect(await noticeIn(db)).toMatchObject({
      feed: 'ended',
      stored: { grand_prix: 'Test Grand Prix' },
    });

    const whole = newDb(engine);
    await load({ db: whole, paths: [recordings] });
    expect(await lapsIn(db)).toEqual(ALL);
    expect(await contents(db)).toEqual(await contents(whole));
  });
});

describe('the feed', () => {
  test('shows a bygone session first, then runs on through two, each in a file of its own', async () => {
    const shifted = (hours, info) =>
      JSON.parse(
        JSON.stringify(madeUpRace({ info })).replace(/19T1([45]):/g, (_, hour) =>
          `19T${10 + Number(hour) + hours}:`.replace(/T(\d):/, 'T0$1:'),
        ),
      );
    const practice = shifted(-8, sessionInfo('Practice 3', 7, '2023-03-19T10:00:00'));
    const sprint = shifted(-4, sessionInfo('Sprint', 8, '2023-03-19T14:00:00'));
    const hub = await startHub(({ send, reply }) =>
      send(reply(snapshotAfter(practice)), ...[...sprint, ...RACE].map(feed)),
    );
    const { db, said, raw, stop } = await following(hub, { once: false });
    await until(async () => (await lapsIn(db)).length === 24);
    await stop();
    expect(await stored(db)).toEqual([
      '2023  Test Grand Prix race 12',
      '2023  Test Grand Prix sprint 12',
    ]);
    expect(said.join('\n')).toContain('practice_3: over already. Waiting for the next session');
    expect(raw().map((text) => /"Name":"(Practice 3|Sprint|Race)"/.exec(text)[1])).toEqual([
      'Practice 3',
      'Sprint',
      'Race',
    ]);
  });

  test("may be joined when it has the new session's name on the old one's end", async () => {
    const mixed = { ...snapshotAfter(RACE), SessionInfo: sessionInfo('Sprint', 2) };
    const [[, , utc], ...rest] = RACE;
    const hub = await startHub(({ send, reply }) =>
      send(reply({ ...mixed, Heartbeat: { Utc: utc }, SessionData: {} }), ...rest.map(feed)),
    );
    const { db, done } = await following(hub);
    await done;
    expect(await stored(db)).toEqual(['2023  Test Grand Prix sprint 12']);
  });

  test('with --once is not left for the end of a session that only an earlier run heard', async () => {
    const earlier = madeUpRace({ info: sessionInfo('Sprint', 2) });
    const recordings = newFolder({ '2026-01-01T000000.000Z.txt': recorded(earlier, 20, 300) });
    const { db, done } = await following(await startHub(span(20)), { recordings });
    await done;
    expect(await stored(db)).toEqual([
      '2023  Test Grand Prix race 12',
      '2023  Test Grand Prix sprint 4',
    ]);
  });

  test('is connected and subscribed to again, and the laps that were missed are reported', async () => {
    const hub = await startHub(
      span(20, endOf(2, 1) + 5, ({ socket }) => socket.close()),
      { negotiate: 503 },
      { upgrade: 502 },
      { negotiate: 302, headers: { location: '/portal' } },
      { negotiate: 200, body: '<html>' },
      span(endOf(2, 4) + 40, endOf(2, 4) + 50, ({ send }) =>
        send({ type: 7, error: 'The cancellation token was triggered.' }),
      ),
      span(endOf(2, 4) + 55),
    );
    const { db, warned, done } = await following(hub);
    await done;
    expect(await lapsIn(db)).toEqual(ofBoth(1, 4, 5, 6));
    expect(hub.subscriptions).toHaveLength(3);
    expect(warned.map((line) => line.replace(/\. Trying again.*/, ''))).toEqual([
      'The feed is lost: the connection was closed',
      'The feed is lost: it answered 503',
      'The feed is lost: it answered 502',
      expect.stringContaining('The feed is lost: it answered 302'),
      "The feed is lost: its reply is not SignalR Core's",
      'The feed is lost: it said "The cancellation token was triggered"',
      expect.stringContaining('has lost 4 laps: laps 2 to 3 of cars 1, 2'),
    ]);
  });

  test('is left alone for twice as long after each failure, and for as long as it asks', async () => {
    const busy = { negotiate: 429, headers: { 'retry-after': '1' } };
    const hub = await startHub(
      { negotiate: 500 },
      { negotiate: 500 },
      { negotiate: 500 },
      busy,
      span(20),
    );
    await (
      await following(hub, { patience: { backOffMs: 50 } })
    ).done;
    const waitsMs = hub.attemptsMs.slice(1).map((ms, before) => ms - hub.attemptsMs[before]);
    // A slow machine only makes them longer. A timer can be a millisecond early.
    [50, 100, 200, 1000].forEach((leastMs, at) => expect(waitsMs[at]).toBeGreaterThan(leastMs - 2));
  });

  test.each([
    ['says nothing more', span(20, 300)],
    ['never answers the subscription', () => {}],
    [
      'only pings while cars are running',
      span(20, 300, ({ send, socket }) => {
        const timer = setInterval(() => send({ type: 6 }), 50);
        socket.on('close', () => clearInterval(timer));
      }),
    ],
  ])('is given up when it %s', async (_, script) => {
    const hub = await startHub(script, ...Array(50).fill(span(20)));
    const { db, warned, done } = await following(hub, { patience: { silenceMs: 400 } });
    await done;
    expect(warned.join()).toContain('it has been silent for 0.4 s');
    expect(await lapsIn(db)).toEqual(ALL);
  });

  test('may send changes before the snapshot, which is older than they are', async () => {
    const joinS = endOf(1, 3) - 1;
    const hub = await startHub(({ send, reply }) =>
      send(
        ...between(RACE, joinS, joinS + 3).map(feed),
        reply(snapshotAfter(between(RACE, 0, joinS))),
        ...between(RACE, joinS + 3).map(feed),
      ),
    );
    const { db, done } = await following(hub);
    await done;
    expect(await lapsIn(db, 'lap_time_s > 0')).toEqual([
      'AAA 3',
      'AAA 4',
      'AAA 5',
      'AAA 6',
      ...ALL.slice(7),
    ]);
  });

  test('may send damaged records, split one over two frames, and send one over the limit', async () => {
    const hub = await startHub(
      span(20, 300, async ({ send, socket }) => {
        await send(
          '{"type":1,"tar',
          'two\nlines',
          feed(['TimingData', 5, 'x']),
          { type: 99 },
          '[]',
        );
        const rest = frame(...between(RACE, 300, 400).map(feed));
        socket.send(rest.slice(0, 77));
        socket.send(rest.slice(77));
        socket.send('x'.repeat(5 * 1024 * 1024));
      }),
      span(400),
    );
    const { db, raw, warned, done } = await following(hub);
    await done;
    expect(await lapsIn(db, 'speed_s1_kph > 0 AND NOT is_speed_s1_filled')).toEqual(ALL);
    expect(warned).toEqual([
      expect.stringContaining('The feed sends damaged messages'),
      expect.stringContaining('it sent more than the limit of 4 MiB'),
    ]);
    expect(raw()[0]).toMatch(/Z \{"type":1,"tar\n\S+Z two lines\n/);
  });

  test.each([
    [{ negotiate: 401 }, undefined, /it answered 401\. The feed has needed no login so far/],
    [{ negotiate: 403 }, undefined, /it answered 403\. This address may be blocked/],
    [{ negotiate: 404 }, undefined, /it answered 404, so there is no feed at/],
    [{ negotiate: 302, headers: { location: '/elsewhere' } }, TOKEN, /it answered 302/],
    [{ upgrade: 401 }, undefined, /it answered 401\. The feed has needed no login so far/],
    [{ handshake: 'Unauthorized' }, undefined, /it said "Unauthorized"\. The feed has needed/],
  ])('that refuses (%#) is explained, and not asked again', async (script, token, explanation) => {
    const hub = await startHub(script, span(20));
    const { db, raw, done } = await following(hub, { patience: { token } });
    await expect(done).rejects.toThrow(explanation);
    expect(hub.attemptsMs).toHaveLength(1);
    const notice = await noticeIn(db);
    expect(notice).toMatchObject({ feed: 'refused', reason: expect.stringMatching(explanation) });
    expect(JSON.stringify([raw(), notice])).not.toContain(TOKEN);
  });

  test.each([
    [{ negotiate: 401 }, 'it answered 401'],
    [{ negotiate: 403 }, 'it answered 403'],
    [{ upgrade: 401 }, 'it answered 401'],
    [{ handshake: 'Unauthorized' }, 'it said "Unauthorized"'],
    [({ send }) => send({ type: 7, error: `Bad token ${TOKEN}` }), 'it said "Bad token …"'],
    [({ send, reply }) => send({ ...reply(), error: 'Access denied' }), 'it said "Access denied"'],
  ])('that refuses the token from the start (%#) is followed without it', async (script, said) => {
    const hub = await startHub(script, span(20));
    const { db, raw, warned, done } = await following(hub, { patience: { token: TOKEN } });
    await done;
    expect(await lapsIn(db)).toEqual(ALL);
    expect(warned).toEqual([expect.stringContaining(`refused the token: ${said}. The token in`)]);
    expect(tokensSentTo(hub).slice(-3)).toEqual([false, false, false]);
    expect(JSON.stringify([raw(), warned, await noticeIn(db)])).not.toContain(TOKEN);
  });

  test('that refuses the token during a race gives every lap, and means while it had car data', async () => {
    const expiryS = endOf(2, 3) + 20;
    const hub = await startHub(
      span(20, expiryS, ({ socket }) => socket.close(), madeUpRace({ withCarData: true })),
      { negotiate: 401 },
      { negotiate: 503 },
      span(expiryS),
    );
    const { db, warned, done } = await following(hub, { patience: { token: TOKEN } });
    await done;
    expect(await lapsIn(db)).toEqual(ALL);
    expect(await lapsIn(db, 'avg_speed_kph > 0')).toEqual(ofBoth(1, 2, 3));
    expect(warned.filter((line) => line.includes('F1TV_TOKEN'))).toHaveLength(1);
    expect(tokensSentTo(hub)).toEqual([...Array(5).fill(true), ...Array(5).fill(false)]);
  });

  test('that refuses with the token and without is explained as to a client that has none', async () => {
    const hub = await startHub({ negotiate: 403 }, { negotiate: 403 }, span(20));
    const { done } = await following(hub, { patience: { token: TOKEN } });
    await expect(done).rejects.toThrow('it answered 403. This address may be blocked');
    expect(tokensSentTo(hub)).toEqual([true, true, false, false]);
  });

  test('gets the token at each step, and its car data gives means and traces', async () => {
    const hub = await startHub(span(20, Infinity, undefined, madeUpRace({ withCarData: true })));
    const { db, done } = await following(hub, { patience: { token: TOKEN } });
    await done;
    expect(
      hub.requests.map(({ headers }) => [headers.authorization, headers['user-agent']]),
    ).toEqual(Array(3).fill([`Bearer ${TOKEN}`, 'BestHTTP']));
    expect(hub.subscriptions[0]).toEqual(expect.arrayContaining(['CarData.z', 'Position.z']));
    expect(
      await one(db, 'SELECT COUNT(avg_speed_kph), (SELECT COUNT(*) FROM fact_trace) FROM fact_lap'),
    ).toEqual([12, 2]);
  });

  test.each([
    ['http_proxy', 'http://', undefined],
    ['HTTP_PROXY', '', undefined],
    ['ALL_PROXY', 'me:p%40ss@', 'me:p@ss'],
    ['HTTP_PROXY', 'http://me@', 'me:'],
  ])('is reached through %s=%shost:port, socket and all', async (variable, before, login) => {
    const hub = await startHub(span(20));
    const proxy = await startHttpProxy(hub.url);
    setProxyVariables({ [variable]: before + proxy.host });
    await (
      await following(hub)
    ).done;
    expect(proxy.tunnels.map(({ method }) => method)).toEqual(
      expect.arrayContaining(['OPTIONS', 'GET']),
    );
    expect(new Set(proxy.tunnels.map((tunnel) => tunnel.login))).toEqual(new Set([login]));
  });

  test('is reached directly, socket and all, if NO_PROXY names it', async () => {
    const hub = await startHub(span(20));
    const proxy = await startHttpProxy(hub.url);
    setProxyVariables({ HTTP_PROXY: proxy.host, NO_PROXY: 'example.org, 127.0.0.1' });
    await (
      await following(hub)
    ).done;
    expect(proxy.tunnels).toEqual([]);
  });

  test('is neither asked through a SOCKS proxy nor around it', async () => {
    const hub = await startHub(span(20));
    const proxy = await startSocksProxy(hub.url);
    setProxyVariables({ ALL_PROXY: `socks5://${proxy.host}` });
    await expect((await following(hub)).done).rejects.toThrow(
      /^ALL_PROXY names a SOCKS proxy.*Set it to an HTTP proxy/,
    );
    expect([proxy.connections, hub.requests]).toEqual([0, []]);
  });

  test("F1's own host gets a token only if it has not expired", () => {
    const warn = vi.fn();
    const jwt = (exp) => `x.${Buffer.from(JSON.stringify({ exp })).toString('base64url')}.y`;
    expect(hubAt(undefined, `Bearer ${jwt(9e9)}`, warn).token).toBe(jwt(9e9));
    expect(hubAt(undefined, jwt(1e9), warn).token).toBeUndefined();
    expect(warn.mock.calls).toEqual([[expect.stringContaining('expired at 2001-09-09')]]);
  });
});
