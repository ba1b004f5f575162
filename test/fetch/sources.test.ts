import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { timeLeft } from '../../cli/progress-bar.ts';
import { load } from '../../etl/load.ts';
import { Host } from '../../fetch/upstream/host.ts';
import { mirrorHosts } from '../../fetch/upstream/hosts.ts';
import { column, f1dw, newDb, newFolder, one, sql } from '../support/index.ts';
import { mirrorFiles } from '../support/made-up-feed.ts';
import { MADE_UP_SERVICES, madeUpOpenf1 } from '../support/made-up-openf1.ts';
import { reply, unpaced } from '../support/stand-in.ts';
import { fetchFrom, filesUnder, sourcesOf, standIn } from './fetch-from.ts';

const openArchive = () => standIn({ files: { ...mirrorFiles(), ...MADE_UP_SERVICES.files } });
const written = (out) => readFileSync(join(out, '2023/test-grand-prix/race/laps.csv'), 'utf8');

async function loaded(out) {
  const db = newDb();
  await load({ db, paths: [out], strict: true });
  return db;
}

describe('with the archive closed', () => {
  test('it is asked once, and OpenF1 gives the six files', async () => {
    const server = await standIn();
    const summary = await fetchFrom(server);
    expect(summary).toMatchObject({
      warnings: [],
      failures: [],
      said: [expect.stringMatching(/401.*subscription.*F1TV_TOKEN/)],
    });
    expect([sourcesOf(summary), server.asked(/^livetiming/).length]).toEqual([
      ['openf1', 'openf1'],
      1,
    ]);
    const laps = await sql(
      await loaded(summary.out),
      'SELECT * FROM laps_flat WHERE round = 1 ORDER BY driver, lap_number',
    );
    expect(laps).toMatchObject([
      { lap_time_s: 91.1, sector1_s: 31, position: 1, source: 'openf1', is_provisional: false },
      {
        deleted_reason: 'TURN 4',
        avg_speed_kph: 200,
        brake_pct: expect.closeTo(25, 0),
        is_complete: true,
      },
      { speed_s1_kph: 252, speed_fl_kph: null, track_status: 'Clear', track_temp_c: 31.5 },
      { track_status: 'VSC', circuit: 'Test Ring' },
      { lap_time_s: 92.1, position: 2 },
      { lap_kind: 'pit_in', pit_time_s: 22.5, is_stop: true, tyre: 'SOFT' },
      { lap_kind: 'pit_out', tyre: 'HARD', tyre_life_laps: 1, stint: 2 },
      { tyre_life_laps: 2 },
    ]);
  });

  test('sessions share their requests, telemetry comes last, and a second run needs none', async () => {
    const server = await standIn();
    const { out } = await fetchFrom(server);
    expect(server.asked(/^openf1/).map(({ path }) => /v1\/(\w+)/.exec(path)[1])).toEqual([
      ...['sessions', 'laps', 'drivers', 'stints', 'pit', 'race_control', 'weather'],
      ...Array(4).fill('car_data'),
    ]);
    expect(filesUnder(join(out, '.cache/openf1')).filter((path) => !path.endsWith('.gz'))).toEqual(
      [],
    );
    const before = written(out);
    server.requests.length = 0;
    await fetchFrom(server, { out, stopsEarly: true });
    expect([server.asked(/^(openf1|jolpica)/), written(out)]).toEqual([[], before]);

    const copy = newFolder();
    await f1dw(['fetch', '2023', '--mirror', join(out, '.cache'), '--out', copy]);
    expect(written(copy)).toBe(before);
  });

  test('a run that stops before the telemetry leaves seasons that load, and the next adds it', async () => {
    const server = await standIn();
    const { out } = await fetchFrom(server, { stopsEarly: true });
    const counts = async () =>
      one(await loaded(out), 'SELECT COUNT(*), COUNT(avg_speed_kph) FROM fact_lap');
    expect(await counts()).toEqual([16, 0]);
    await fetchFrom(server, { out, onlyNew: true });
    expect(await counts()).toEqual([16, 16]);
    expect(await fetchFrom(server, { out, onlyNew: true })).toMatchObject({
      written: [],
      kept: 2,
      failures: [],
    });
  });

  test('without pit times the stops still count, and take no made-up time', async () => {
    const server = await standIn({
      openf1: (name, key) => (name === 'pit' ? [] : madeUpOpenf1(name, key)),
    });
    const { out, warnings } = await fetchFrom(server);
    expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/without pit-lane times/)));
    expect(
      await one(
        await loaded(out),
        'SELECT COUNT(*), COUNT(pit_time_ms) FROM fact_lap WHERE is_stop',
      ),
    ).toEqual([2, 0]);
  });

  test('a recent session is provisional, and is asked for again', async () => {
    const server = await standIn();
    const { out } = await fetchFrom(server, { withTelemetry: false });
    const dayAfter = new Date('2023-03-27');
    for (const file of filesUnder(join(out, '.cache/openf1'))) utimesSync(file, dayAfter, dayAfter);
    const down = await standIn({
      misbehave: ({ path, response }) => path.startsWith('openf1') && response.writeHead(503).end(),
    });
    await fetchFrom(down, { out, withTelemetry: false });
    expect(await column(await loaded(out), 'SELECT is_provisional FROM dim_session')).toEqual([
      true,
      true,
    ]);
    await fetchFrom(server, { out, withTelemetry: false, onlyNew: true });
    expect(await column(await loaded(out), 'SELECT is_provisional FROM dim_session')).toEqual([
      false,
      false,
    ]);
  });

  test("laps that OpenF1 lacks are taken from Jolpica's", async () => {
    const openf1 = (name, key) =>
      madeUpOpenf1(name, key).filter((row) => name !== 'laps' || key === 2 || row.lap_number < 4);
    const server = await standIn({ openf1 });
    const { out, warnings } = await fetchFrom(server);
    expect(warnings).toEqual([expect.stringMatching(/round 1.*lacks lap 4 of cars 1, 2/)]);
    expect(server.asked(/laps\.json/).map(({ path }) => path)).toEqual([
      expect.stringContaining('2023/1/'),
    ]);
    expect(await one(await loaded(out), 'SELECT COUNT(lap_time_ms) FROM fact_lap')).toEqual([16]);
  });
});

describe('OpenF1', () => {
  const once =
    (status, body) =>
    ({ path, attempt, response }) =>
      /^openf1.*(laps|car_data)/.test(path) &&
      attempt === 1 &&
      response.writeHead(status).end(body);

  test.each([
    ['says 422 to large replies', { mostRows: 150 }],
    [
      'says 422 to several sessions',
      { misbehave: ({ path, response }) => /key.*key/.test(path) && reply(response, 422, {}) },
    ],
    [
      'reads only the first of two filters',
      {
        misbehave: ({ path, response }) =>
          /laps@.*key.*key/.test(path) && reply(response, 200, madeUpOpenf1('laps', 1)),
      },
    ],
    ['says 429', { misbehave: once(429, '{"detail":"Max 30 requests/minute"}') }],
    ['says 502 in HTML', { misbehave: once(502, '<html>Bad gateway</html>') }],
    ['cuts a reply off', { misbehave: once(200, '[{"lap_number":') }],
    [
      'gives its rows in another order',
      { openf1: (name, key) => madeUpOpenf1(name, key).reverse() },
    ],
  ])('%s, and the laps are the same', async (_, changes) => {
    const summary = await fetchFrom(await standIn(changes));
    expect([summary.warnings, summary.later.warnings, sourcesOf(summary)]).toEqual([
      [],
      [],
      ['openf1', 'openf1'],
    ]);
    expect(written(summary.out)).toBe(written((await fetchFrom(await standIn())).out));
  });

  test('in a live session is asked once, and Jolpica stands in until it is back', async () => {
    const detail = 'Live F1 session in progress. Global API access is restricted.';
    const locked = await standIn({
      misbehave: ({ path, response }) =>
        path.startsWith('openf1') && reply(response, 401, { detail }),
    });
    const summary = await fetchFrom(locked, { nowMs: Date.UTC(2023, 2, 26, 16) });
    expect([sourcesOf(summary), locked.asked(/^openf1/).length, summary.said[1]]).toEqual([
      ['jolpica'],
      1,
      expect.stringMatching(/live session.*30 minutes after/),
    ]);
    expect(summary.warnings).toEqual([
      expect.stringMatching(/Next Grand Prix.*open again by 2023-03-26 17:30 UTC/),
      expect.stringMatching(/only lap times, positions and pit laps.*tyres/),
    ]);
    const laps = "SELECT * FROM laps_flat WHERE driver = 'BBB' AND round = 1 AND lap_number = 2";
    expect(await sql(await loaded(summary.out), laps)).toMatchObject([
      {
        lap_time_s: 92.2,
        position: 2,
        pit_time_s: 22.5,
        sector1_s: null,
        deleted: null,
        tyre: 'Unknown',
        source: 'jolpica',
      },
    ]);
    expect(
      sourcesOf(await fetchFrom(await standIn(), { out: summary.out, onlyNew: true })),
    ).toEqual(['openf1', 'openf1']);
  });

  test('gets at most 3 requests in any second and 30 in any minute', async () => {
    vi.useFakeTimers();
    const sentMs = [];
    try {
      const host = new Host(
        mirrorHosts('http://127.0.0.1').openf1[0],
        0,
        () => {},
        (ms) => vi.advanceTimersByTime(ms),
      );
      for (let sent = 0; sent < 100; sent++)
        await host.request(async () => sentMs.push(Date.now()));
    } finally {
      vi.useRealTimers();
    }
    const shortest = (requests) =>
      Math.min(...sentMs.slice(requests).map((ms, earlier) => ms - sentMs[earlier]));
    expect([shortest(3) > 1000, shortest(30) > 60_000, shortest(30) < 61_000]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("the bar's time left is the stage's pace so far", () => {
    expect([timeLeft(1000, 0.5), timeLeft(10_000, 0.5), timeLeft(60_000, 0.1)]).toEqual([
      '',
      '10 s left',
      '9 min left',
    ]);
  });
});

test('a poorer source replaces a richer one only if it is named', async () => {
  const { out, written: first } = await fetchFrom(await openArchive());
  expect(first.map(({ source }) => source)).toEqual(['archive', 'openf1']);
  const before = written(out);
  const closed = await standIn();
  const cacheless = {
    hosts: unpaced(closed.url),
    out: newFolder({ '2023/test-grand-prix/race/laps.csv': before }),
  };
  expect(await fetchFrom(closed, cacheless)).toMatchObject({ kept: 1, failures: [] });
  expect(written(cacheless.out)).toBe(before);
  await fetchFrom(closed, { ...cacheless, source: 'jolpica' });
  expect(written(cacheless.out)).toMatch(/,jolpica,False,\w*$/m);
});

test('a session that no source has is named, with what each one said', async () => {
  const { failures } = await fetchFrom(await standIn({ openf1: () => [], official: () => null }), {
    round: 1,
  });
  expect(failures).toEqual([
    expect.stringMatching(
      /archive: .*refused.* OpenF1: it does not list.* Jolpica: .*no results yet/,
    ),
  ]);
});
