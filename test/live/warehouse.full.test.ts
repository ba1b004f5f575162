import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test, vi } from 'vitest';
import { liveOf } from '../../cube/live.ts';
import { openCubes } from '../../cube/open.ts';
import { load } from '../../etl/load.ts';
import { Delay } from '../../live/delay.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import {
  column,
  describeMysql,
  newDb,
  newFolder,
  onBothDatabases,
  one,
  stored,
} from '../support/index.ts';
import { feed } from '../support/live-hub.js';
import {
  between,
  lapTimeMs,
  madeUpRace,
  recorded,
  snapshotAfter,
} from '../support/made-up-live.ts';
import { startRelay } from '../support/proxy.ts';
import { contents, follow, lapsIn, startHub, until } from './support.ts';

const RACE = madeUpRace();
const recording = (text = recorded(RACE)) => newFolder({ 'recording.txt': text });

function fetched(changes = {}, laps = 6) {
  const ofLap = (driver, number) => ({
    lapTimeMs: lapTimeMs(driver === 'AAA' ? 1 : 2, number),
    source: 'archive',
    isProvisional: false,
    ...changes,
  });
  return newFolder({ 'laps.csv': lapsCsv(madeUpLaps(ofLap, { laps })) });
}

async function liveIn(db) {
  const cubes = await openCubes({ db });
  return cubes.live().finally(() => cubes.close());
}

const sourceIn = (db) =>
  one(db, `SELECT source, CASE WHEN is_provisional THEN 'provisional' END FROM dim_session`);

onBothDatabases('live laps', (engine) => {
  test('are replaced by a later fetch, unless that would lose laps or columns', async () => {
    const db = newDb(engine);
    await load({ db, paths: [recording()] });
    const warningOf = async (folder, options) =>
      (await load({ db, paths: [folder], ...options })).warnings.join();
    expect(await warningOf(fetched({}, 4))).toMatch(
      /keeps the race .* from the live feed, as .* lacks its 4 laps\. .*f1dw remove/,
    );
    expect(
      await warningOf(fetched({ speedFlKph: null, compound: null, source: 'openf1' }), {
        keepRicher: true,
      }),
    ).toContain('lacks its speeds at the line and tyres');
    expect(await sourceIn(db)).toEqual(['live', 'provisional']);
    expect(await warningOf(fetched())).toBe('');
    expect(await sourceIn(db)).toEqual(['archive', null]);
    // Nor does a replay undo that.
    expect(await warningOf(recording())).toContain("from F1's archive, as");
    expect(await sourceIn(db)).toEqual(['archive', null]);
  });

  test('go in beside other loads, and a replay ends as loading it whole does', async () => {
    const [db, whole, replay] = [newDb(engine), newDb(engine), [recording()]];
    const other = newFolder({
      'laps.csv': lapsCsv(
        madeUpLaps({ grandPrix: 'Other Grand Prix', date: '2023-04-23 15:00:00' }),
      ),
    });
    const { done } = await follow({ db, replay, speed: 600 });
    await Promise.all([done, load({ db, paths: [other] })]);
    await load({ db: whole, paths: [...replay, other] });
    expect((await contents(db)).laps).toEqual((await contents(whole)).laps);
  });
});

describe('a recording beside fetched laps in one load', () => {
  test.each([
    ['gives way to laps that have all that it has', recorded(RACE), {}, 'archive'],
    [
      'goes before laps with fewer columns',
      recorded(RACE),
      { speedFlKph: null, source: 'openf1' },
      'live',
    ],
    [
      'gives way to them if it is only a part',
      recorded(RACE, 500),
      { speedFlKph: null, source: 'openf1' },
      'openf1',
    ],
  ])('%s', async (_, text, changes, source) => {
    const db = newDb();
    await load({ db, paths: [recording(text), fetched(changes)] });
    expect([(await sourceIn(db))[0], (await lapsIn(db)).length]).toEqual([source, 12]);
  });
});

test('a part of a recording does not replace more of it, unless it has new laps', async () => {
  const db = newDb();
  await load({ db, paths: [recording(recorded(RACE, 20, 500))] });
  const { done, warned } = await follow({
    db,
    replay: [recording(recorded(RACE, 20, 300))],
    speed: Infinity,
  });
  await done;
  expect(await lapsIn(db)).toHaveLength(8);
  expect(warned.join()).toMatch(/The warehouse keeps .* name another --db/);
  expect(warned.join()).not.toContain('remove');
  expect(await liveIn(db)).toMatchObject({
    stored: { season: 2023, grand_prix: 'Test Grand Prix', session: 'race' },
    is_stored_before: true,
  });
  await load({ db, paths: [recording(recorded(RACE, 600))] });
  expect(await lapsIn(db)).toEqual(['AAA 5', 'AAA 6', 'BBB 5', 'BBB 6']);
});

test('a source that was asked for by name replaces live laps, and says what went', async () => {
  const db = newDb();
  await load({ db, paths: [recording()] });
  const { warnings } = await load({
    db,
    paths: [fetched({ speedFlKph: null, source: 'openf1' })],
    keepRicher: false,
  });
  expect(warnings.join()).toMatch(
    /lost its speeds at the line\. To undo that, load \S+recording\.txt again/,
  );
});

test('the made-up race joins the demo, real laps replace both, and then it stays out', async () => {
  const db = join(newFolder(), 'warehouse.duckdb');
  copyFileSync(inject('demo').duckdb, db);
  const before = await stored(db);
  const { done, warned } = await follow({ db, demo: true, speed: Infinity });
  await done;
  expect(await stored(db)).toEqual([
    ...before,
    expect.stringMatching(/^2025 9 Demo .* race 1\d\d\d$/),
  ]);
  expect(warned).toEqual([]);
  const kinds = await column(
    db,
    `SELECT DISTINCT lap_kind FROM laps_flat WHERE source = 'live' AND (corrected_lap_s > 0 OR lap_kind <> 'clean')`,
  );
  expect(kinds).toEqual(expect.arrayContaining(['clean', 'flag', 'pit_in', 'pit_out']));

  await (
    await follow({ db, replay: [recording()], speed: Infinity })
  ).done;
  expect(await stored(db)).toEqual(['2023  Test Grand Prix race 12']);
  await expect(follow({ db, demo: true })).rejects.toThrow(
    'holds real data, so the made-up race stays out',
  );
});

describeMysql('a database that goes away during a session', () => {
  test('stops neither the recording nor, once it is back, the laps', async () => {
    let connection;
    const hub = await startHub((own) =>
      (connection = own).send(own.reply(snapshotAfter(between(RACE, 0, 20)))),
    );
    const db = newDb('mysql');
    const relay = await startRelay(db);
    const { done, warned } = await follow({
      db: relay.url,
      url: hub.url,
      recordings: newFolder(),
      once: true,
    });
    await until(() => connection);
    relay.cut();
    await connection.send(...between(RACE, 20, 400).map(feed));
    await until(() =>
      warned.some((line) => line.startsWith('A load failed, and will be tried again')),
    );
    relay.isUp = true;
    await until(async () => (await lapsIn(db)).length === 6);
    await connection.send(...between(RACE, 400).map(feed));
    await done.finally(() => relay.close());
    expect(await lapsIn(db)).toHaveLength(12);
  });
});

test('a delay holds each message for its time, from when it was heard', async () => {
  vi.useFakeTimers();
  try {
    const seen = [];
    const delay = new Delay(30_000, (item) => seen.push(item));
    delay.add('long ago', Date.now() - 60_000);
    delay.add('before the restart', Date.now() - 20_000);
    delay.add('now');
    const counts = [0, 9999, 1, 19_999, 1].map((ms) => (vi.advanceTimersByTime(ms), seen.length));
    expect(counts).toEqual([1, 1, 2, 2, 3]);
  } finally {
    vi.useRealTimers();
  }
});

test('a follower that has posted nothing for a while counts as stopped, and its silence grows', () => {
  const posted = (feed, ageMs) =>
    liveOf({ text: JSON.stringify({ feed, silence: 1, warnings: [] }), ageMs }, {});
  expect(posted('connected', 2000)).toMatchObject({ feed: 'connected', silence: 3 });
  expect([posted('connected', 60_000).feed, posted('ended', 60_000).feed]).toEqual([
    'stopped',
    'ended',
  ]);
  expect(liveOf(null, {}).feed).toBe('none');
});

test('the made-up race is offered, and its screen kept, only while there is no real data', () => {
  const notice = { text: JSON.stringify({ feed: 'ended', mode: 'demo', warnings: [] }), ageMs: 0 };
  expect(liveOf(notice, { is_demo: true }, 'my.duckdb')).toMatchObject({
    feed: 'ended',
    commands: { follow: 'f1dw live --db my.duckdb', demo: 'f1dw live --demo --db my.duckdb' },
  });
  expect(liveOf(notice, { is_demo: false })).toMatchObject({
    feed: 'none',
    commands: { demo: null },
  });
});
