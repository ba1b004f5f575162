import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clockTime } from '../../common/time.ts';
import { load } from '../../etl/load.ts';
import { column, newDb, newFolder, one, sql, stored } from '../support/index.ts';
import {
  between,
  endOf,
  FORMATS,
  lapTimeMs,
  madeUpRace,
  recorded,
  secondsOf,
  sessionInfo,
  sessionsIn,
  snapshotAfter,
  utcAt,
  withoutSnapshot,
} from '../support/made-up-live.ts';
import { lapsIn, ofBoth } from './support.ts';

const RACE = madeUpRace();

async function loaded(files, options = {}) {
  const [db, folder] = [newDb(), newFolder(files)];
  return { db, folder, summary: await load({ db, paths: [folder], ...options }) };
}

test('a best lap that the feed takes back keeps its time, and counts as deleted', async () => {
  const best = (count, atS) => [
    'TimingData',
    { Lines: { 1: { BestLapTimes: { 0: { Value: clockTime(lapTimeMs(1, count) / 1000) } } } } },
    utcAt(atS),
  ];
  const messages = [...RACE, best(2, endOf(1, 2) + 1), best(3, endOf(1, 3) + 1)];
  const inOrder = messages.sort((a, b) => secondsOf(a) - secondsOf(b));
  const { db } = await loaded({ 'recording.txt': recorded(inOrder) });
  expect(
    await sql(db, 'SELECT driver, lap_number, lap_time_s FROM laps_flat WHERE deleted'),
  ).toEqual([{ driver: 'AAA', lap_number: 2, lap_time_s: 91.2 }]);
});

describe('a recording', () => {
  test.each(Object.keys(FORMATS))('in the format of %s gives every lap', async (format) => {
    const files = FORMATS[format](snapshotAfter(between(RACE, 0, 20)), between(RACE, 20));
    const { db, summary } = await loaded(files);
    expect([summary.issues, summary.warnings]).toEqual([[], []]);
    const laps = await sql(db, `SELECT * FROM laps_flat WHERE driver = 'AAA' ORDER BY lap_number`);
    expect(laps.map(({ lap_time_s }) => lap_time_s)).toEqual([null, 91.2, 91.3, 91.4, 91.5, 91.6]);
    expect(laps[2]).toMatchObject({
      grand_prix: 'Test Grand Prix',
      session: 'race',
      driver_name: `Tést O'Driver "A"`,
      team: 'Test Team',
      tyre: 'SOFT',
      tyre_life_laps: 3,
      position: 1,
      track_temp_c: 31.5,
      source: 'live',
      is_provisional: true,
    });
    // Lap 1 has no time, so the gaps are the clock's.
    const gaps = `SELECT gap_to_leader_s FROM laps_flat WHERE driver = 'BBB' ORDER BY lap_number`;
    expect(await column(db, gaps)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('says so if its start is written in a local way, and goes by the messages', async () => {
    const race = madeUpRace({ info: sessionInfo('Race', 1, '19.03.2023 18:00') });
    const { db, summary } = await loaded({ 'race.txt': recorded(race, 20) });
    expect([await stored(db), summary.warnings]).toEqual([
      [expect.stringMatching(/^2023 .*Test Grand Prix race 12$/)],
      [expect.stringMatching(/StartDate, "19.03.2023 18:00", is not .*: 2023-03-19 15:0.* UTC/)],
    ]);
  });

  test('is read gzipped, as UTF-16 with CRLF, and with a snapshot that lies beside it', async () => {
    const text = recorded(RACE, 20, Infinity, 'FastF1');
    const utf16 = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const undercut = newFolder(
      FORMATS['undercut-f1'](snapshotAfter(between(RACE, 0, 20)), between(RACE, 20)),
    );
    for (const path of [newFolder({ 'a.txt.gz': gzipSync(utf16) }), join(undercut, 'live.txt')]) {
      const db = newDb();
      await load({ db, paths: [path] });
      expect(await lapsIn(db)).toEqual(ofBoth(1, 2, 3, 4, 5, 6));
    }
  });

  test('has its damaged lines skipped and logged, which --strict refuses', async () => {
    const lines = recorded(RACE).split('\n');
    lines.splice(30, 0, '{"type":1,"targ', "['TimingData', ]");
    const { db, folder, summary } = await loaded({
      'a.txt': lines.join('\n') + lines[9].slice(0, 50),
    });
    expect(summary.issues.map(({ line }) => line)).toEqual([31, 32, lines.length]);
    expect(await one(db, 'SELECT path, content FROM load_issue WHERE line_number = 31')).toEqual([
      join(folder, 'a.txt'),
      '{"type":1,"targ',
    ]);
    expect(await lapsIn(db)).toHaveLength(12);
    await expect(load({ db, paths: [folder], strict: true })).rejects.toThrow(
      /a\.txt, line 31: .* --strict/,
    );
  });

  test('is refused at a line over the limit, and if it has no laps', async () => {
    await expect(loaded({ 'a.txt': `${recorded(RACE)}${'x'.repeat(5e6)}\n` })).rejects.toThrow(
      /a\.txt, line \d+: the line is longer than the limit of 4 MiB/,
    );
    await expect(loaded({ 'a.txt': recorded(RACE, 20, 150) })).rejects.toThrow(
      'no car finishes a lap',
    );
  });

  test('that names neither its session nor its drivers is placed by its dates and car numbers', async () => {
    const nameless = RACE.filter(([topic]) => !/^(SessionInfo|DriverList)/.test(topic));
    const { db } = await loaded({ 'a.txt': withoutSnapshot(nameless) });
    expect(await stored(db)).toEqual(['2023 2 Saudi Arabian Grand Prix race 12']);
    expect(await column(db, 'SELECT DISTINCT driver FROM laps_flat ORDER BY 1')).toEqual([
      'SAR',
      'VER',
    ]);
  });

  test('on a day without a session asks for the flags, and takes them', async () => {
    const text = withoutSnapshot(RACE.filter(([topic]) => topic !== 'SessionInfo'));
    const files = { 'a.txt': text.replaceAll('2023-03-19T', '2031-03-16T') };
    await expect(loaded(files)).rejects.toThrow('--grand-prix');
    const { db } = await loaded(files, { grandPrix: 'Test Grand Prix' });
    expect(await stored(db)).toEqual(['2031  Test Grand Prix race 12']);
  });

  test('of a day of testing is not taken for a session', async () => {
    const info = { ...sessionInfo('Day 2'), Meeting: { Name: 'Pre-Season Testing' } };
    await expect(loaded({ 'a.txt': recorded(madeUpRace({ info })) })).rejects.toThrow(
      '2023 Pre-Season Testing, Day 2 is no session of a Grand Prix',
    );
  });

  test('with car data gives the means, and traces as --traces says', async () => {
    const files = { 'a.txt': recorded(madeUpRace({ withCarData: true })) };
    const { db, folder } = await loaded(files);
    const counts = 'SELECT COUNT(avg_speed_kph), (SELECT COUNT(*) FROM fact_trace) FROM fact_lap';
    expect(await one(db, counts)).toEqual([12, 2]);
    await load({ db, paths: [folder], traces: 'all' });
    expect(await one(db, counts)).toEqual([12, 10]);
  });

  test('is read again only when it has changed', async () => {
    const [first, rest] = [recorded(RACE, 20, 400), recorded(RACE, 400)];
    const later = recorded(madeUpRace({ info: sessionInfo('Race', 2, '2023-04-23T18:00:00') }));
    const { db, folder } = await loaded({
      'a.txt': first,
      'b.txt': later
        .replaceAll('2023-03-19T1', '2023-04-23T1')
        .replace('Test Grand', 'Other Grand'),
    });
    appendFileSync(join(folder, 'a.txt'), rest);
    const summary = await load({ db, paths: [folder] });
    expect(summary.sessions).toEqual({ added: 0, replaced: 1, unchanged: 1 });
    expect(summary.rowsRead).toBe(12);
  });
});

describe('laps that were not heard', () => {
  const lapsOf = (text) =>
    sessionsIn(text).flatMap((session) =>
      session.laps().laps.filter(({ carNumber }) => carNumber === '1'),
    );
  const timesOf = (text) => lapsOf(text).map(({ number, timeMs }) => [number, timeMs]);
  const trueTimes = (...numbers) =>
    numbers.map((count) => [count, count > 1 ? lapTimeMs(1, count) : null]);

  test('stay missing after a late start, but for the last, which the snapshot has', () => {
    const text = recorded(RACE, endOf(1, 3) + 50);
    expect(timesOf(text)).toEqual(trueTimes(3, 4, 5, 6));
    expect(lapsOf(text).map(({ tyre }) => tyre.tyreLifeLaps)).toEqual([3, 4, 5, 6]);
    expect(sessionsIn(text)[0].laps().warnings).toEqual([
      'The recording has lost 4 laps: laps 1 to 2 of cars 1, 2. The others keep their numbers',
    ]);
  });

  test('are counted without a snapshot too', () => {
    const heard = [...between(RACE, 0, 250), ...between(RACE, endOf(1, 4) + 50)];
    expect(timesOf(withoutSnapshot(heard))).toEqual(trueTimes(1, 5, 6));
  });

  test('leave the speeds of a lap unknown, which a lap that was heard would have repeated', () => {
    const text = recorded(RACE, 20, endOf(1, 2) + 10) + recorded(RACE, endOf(1, 2) + 50);
    expect(lapsOf(text).map(({ speedsKph }) => speedsKph.I1)).toEqual([
      201,
      202,
      null,
      204,
      205,
      206,
    ]);
  });

  test('give a stop in the silence no time in the pit lane', async () => {
    const visit = (seconds, InPit) => [
      'TimingData',
      { Lines: { 1: { InPit } } },
      between(RACE, seconds)[0][2],
    ];
    const race = [...RACE, visit(endOf(1, 3) - 12, true), visit(endOf(1, 3) + 12, false)].sort(
      (a, b) => a[2].localeCompare(b[2]),
    );
    const stop = `SELECT pit_time_s FROM laps_flat WHERE pit_stop = 'Yes'`;
    const whole = await loaded({ 'a.txt': recorded(race) });
    const cut = await loaded({
      'a.txt': recorded(race, 20, endOf(1, 3) + 5) + recorded(race, endOf(1, 3) + 50),
    });
    expect([await column(whole.db, stop), await column(cut.db, stop)]).toEqual([[20], [null]]);
  });

  test('are taken from another recording of the session, and nothing is told twice', async () => {
    const { db, summary } = await loaded({
      'one/a.txt': recorded(RACE, 20, 250) + recorded(RACE, 560),
      'other/b.txt': withoutSnapshot(between(RACE, 200, 600)),
    });
    expect([summary.issues, summary.warnings]).toEqual([[], []]);
    expect(await lapsIn(db, 'sector2_s = 35')).toEqual(ofBoth(1, 2, 3, 4, 5, 6));
  });

  test('wherever the silences fall, every other lap keeps its number and its time', () => {
    const cuts = fc.uniqueArray(fc.integer({ min: 21, max: 650 }), { minLength: 2, maxLength: 6 });
    fc.assert(
      fc.property(cuts, (moments) => {
        const edges = [20, ...moments.sort((a, b) => a - b), Infinity];
        const spans = edges.flatMap((from, at) =>
          at % 2 === 0 && edges[at + 1] ? [[from, edges[at + 1]]] : [],
        );
        const times = timesOf(spans.map(([from, to]) => recorded(RACE, from, to)).join(''));
        const heard = [1, 2, 3, 4, 5, 6].filter((count) =>
          spans.some(([from, to]) => endOf(1, count) >= from && endOf(1, count) < to),
        );
        expect(times).toEqual(trueTimes(...times.map(([number]) => number)));
        expect(times.map(([number]) => number)).toEqual(expect.arrayContaining(heard));
      }),
    );
  });
});
