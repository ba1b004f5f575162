import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load } from '../../etl/load.ts';
import { remove } from '../../etl/remove.ts';
import { openCube } from '../../index.ts';
import {
  answers,
  column,
  f1dw,
  newDb,
  newFolder,
  onBothDatabases,
  one,
  slowTest,
  sql,
} from '../support/index.ts';
import { carDataFile, lapOf, lapsFile, raceLaps, telemetryFile } from './made-up.ts';

const EVENT = { season: 2023, grandPrix: 'Test Grand Prix', session: 'race' };
const [A2, A3, B2] = [lapOf('AAA', 2), lapOf('AAA', 3), lapOf('BBB', 2)];
const COUNTS = ['fact_trace', 'fact_trace_point', 'fact_corner', 'layout_corner'].map(
  (table, at) => `(SELECT COUNT(*) FROM ${table}) AS n${at}`,
);

const loadFile = (db, name, text, flags = {}) =>
  load({ db, paths: [join(newFolder({ [name]: text }), name)], strict: true, ...flags });
const tracesIn = async (db) =>
  (await answers(db, 'traces', { by: ['driver', 'lap_number'] })).map((row) => row.join(':'));
async function withLaps(engine) {
  const db = newDb(engine);
  await loadFile(db, 'laps.csv', lapsFile());
  return db;
}

onBothDatabases('traces', (engine) => {
  test('are stored by distance, from measured rows alone, and one file leaves the others', async () => {
    const db = await withLaps(engine);
    await loadFile(db, 'a.csv', telemetryFile([A2, A3]), EVENT);
    const { sessions, rowsLoaded } = await loadFile(db, 'b.csv', telemetryFile([B2]), EVENT);
    expect([sessions.replaced, rowsLoaded]).toEqual([1, { fact_trace: 1 }]);
    expect(await tracesIn(db)).toEqual(['AAA:2', 'AAA:3', 'BBB:2']);
    expect(
      await one(
        db,
        'SELECT MIN(speed_kph), MAX(time_ms), MIN(y_dm), MAX(y_dm) FROM fact_trace_point',
      ),
    ).toEqual([80, B2.lapTimeMs, 7, 7]);
    expect(
      await one(db, 'SELECT COUNT(*) FROM fact_trace_point WHERE ABS(x_dm - time_ms) > 1'),
    ).toEqual([0]);
    expect(
      await answers(db, 'corners', {
        by: ['corner', 'corner_class'],
        measures: ['apex_speed_max', 'corner_count'],
        where: ['is_best=true'],
      }),
    ).toEqual([
      [1, 'low', 80, 2],
      [2, 'medium_low', 130, 2],
      [3, 'high', 230, 2],
    ]);
    expect(await answers(db, 'laps', { by: ['circuit_class'] })).toEqual([['high_speed']]);

    const cube = await openCube({ db });
    const { sectors, laps, warnings } = await cube
      .compare({ a: 'AAA:3', b: 'bbb', ...EVENT })
      .finally(() => cube.close());
    expect([
      sectors.map(({ gap }) => gap),
      laps.map(({ lap_number }) => lap_number),
      warnings,
    ]).toEqual([[0.25, 0.25, 0.24], [3, 2], []]);
    expect((await f1dw(['check', '--db', db])).code).toBe(0);
  });

  test('go when their laps are replaced or removed, and take the corners along', async () => {
    const db = await withLaps(engine);
    await loadFile(db, 'a.csv', telemetryFile([A2]), EVENT);
    await loadFile(db, 'same.csv', lapsFile());
    expect(await tracesIn(db)).toEqual(['AAA:2']);
    const { warnings } = await loadFile(db, 'laps.csv', lapsFile(raceLaps({ compound: 'HARD' })));
    expect(warnings).toContainEqual(
      expect.stringMatching(
        /traces of the race of the 2023 Test Grand Prix went with .* load .*a\.csv again/,
      ),
    );
    expect(await one(db, `SELECT ${COUNTS}, COUNT(circuit_class) FROM dim_session`)).toEqual([
      0, 0, 0, 0, 0,
    ]);
    await loadFile(db, 'a.csv', telemetryFile([A2]), EVENT);
    await remove({ db, season: 2023 });
    expect(await one(db, `SELECT ${COUNTS}, COUNT(*) FROM dim_session`)).toEqual([0, 0, 0, 0, 0]);
  });
});

test('get_car_data() finds its session and lap by its dates, and its driver by its name', async () => {
  const db = await withLaps();
  await loadFile(db, 'car_AAA.csv', carDataFile([A3]));
  expect(await tracesIn(db)).toEqual(['AAA:3']);
});

test("a whole race's samples are cut into its flying laps", async () => {
  const db = await withLaps();
  await loadFile(db, 'car.csv', carDataFile(raceLaps().slice(4)), { driver: 'bbb' });
  expect(await tracesIn(db)).toEqual(['BBB:2', 'BBB:3', 'BBB:4']);
  expect(await column(db, 'SELECT DISTINCT ROUND(length_m, -1) FROM fact_trace')).toEqual([6640]);
});

test('what cannot be told is refused with the flag to add, until all are there', async () => {
  const db = await withLaps();
  const attempt = (flags) => loadFile(db, 'car.csv', carDataFile([A3], { hasDates: false }), flags);
  await expect(attempt({})).rejects.toThrow(
    /car\.csv, line 2: .* Add --season\. Nothing was stored/,
  );
  await expect(attempt(EVENT)).rejects.toThrow(/Add --driver/);
  await expect(attempt({ ...EVENT, driver: 'AAA' })).rejects.toThrow(
    /could be lap .*3 or 4\. Add --lap/,
  );
  await attempt({ ...EVENT, driver: 'AAA', lap: 3 });
  expect(await tracesIn(db)).toEqual(['AAA:3']);
  await expect(loadFile(db, 'car_AAA.csv', carDataFile([A3]), { lap: 2 })).rejects.toThrow(
    /dates are those of lap 3, but --lap says 2/,
  );
  await expect(
    loadFile(db, 'a.csv', telemetryFile([{ ...A2, lapTimeMs: 85_000 }]), EVENT),
  ).rejects.toThrow(/lasts 1:25.000, which no lap of that driver/);
});

test('in a folder it is skipped, and tied once its laps have come', async () => {
  const [db, folder] = [newDb(), newFolder({ 'car_AAA.csv': carDataFile([A3]) })];
  await expect(load({ db, paths: [folder] })).rejects.toThrow(
    /No laps or results.* cannot be tied/,
  );
  writeFileSync(
    join(folder, 'other.csv'),
    lapsFile(
      raceLaps().map((lap) => ({
        ...lap,
        grandPrix: 'Next Grand Prix',
        date: '2023-06-11 15:00:00',
      })),
    ),
  );
  expect((await load({ db, paths: [folder] })).warnings).toContainEqual(
    expect.stringMatching(/car_AAA\.csv, line 2: .* It was skipped/),
  );
  expect(
    await one(db, 'SELECT COUNT(*), (SELECT COUNT(*) FROM dim_driver) AS drivers FROM dim_session'),
  ).toEqual([1, 2]);
  writeFileSync(join(folder, 'laps.csv'), lapsFile());
  await load({ db, paths: [folder] });
  expect(await tracesIn(db)).toEqual(['AAA:3']);
});

test('without laps, get_telemetry() stands alone, can be removed, and learns its number later', async () => {
  const [db, text] = [newDb(), telemetryFile([A2, B2])];
  await loadFile(db, 'a.csv', text, EVENT);
  expect(await remove({ db, season: 2023 })).toHaveLength(1);
  await loadFile(db, 'a.csv', text, EVENT);
  expect(await tracesIn(db)).toEqual(['AAA:', 'BBB:']);
  await loadFile(db, 'laps.csv', lapsFile());
  await loadFile(db, 'a.csv', text, EVENT);
  expect(await tracesIn(db)).toEqual(['AAA:2', 'BBB:2']);
});

test.each([
  [2025, false],
  [2026, null],
])('in %i, a wing that never opens is %s', async (season, isOpen) => {
  const db = newDb();
  await loadFile(db, 'a.csv', telemetryFile([A2]), { ...EVENT, season });
  expect(await column(db, 'SELECT DISTINCT is_drs_open FROM fact_trace_point')).toEqual([isOpen]);
});

test('a mistyped row is set aside, and is no lap of its own', async () => {
  const db = await withLaps();
  const text = telemetryFile([A2])
    .replace('AAA,45.1,', 'AAB,45.1,')
    .replace('AAA,50.1,', ' aaa.,50.1,');
  const { issues } = await loadFile(db, 'a.csv', text, { ...EVENT, strict: false });
  expect([issues.map(({ kind, line }) => [kind, line]), await tracesIn(db)]).toEqual([
    [['set_aside', 364]],
    ['AAA:2'],
  ]);
});

test('a lap without a trace has its reason, and a wet one makes no corners', async () => {
  const db = newDb();
  await loadFile(db, 'laps.csv', lapsFile(raceLaps({ compound: 'INTERMEDIATE' })));
  const { warnings } = await loadFile(
    db,
    'b.csv',
    telemetryFile([B2], ({ timeMs }) => timeMs < 20_000 || timeMs > 25_000),
    EVENT,
  );
  expect(warnings).toEqual([
    "In the race of the 2023 Test Grand Prix, BBB's lap 2 has no trace: the recording has a hole of 5.3 s.",
  ]);
  await loadFile(db, 'a.csv', telemetryFile([lapOf('AAA', 1), A3]), EVENT);
  expect(await one(db, 'SELECT COUNT(*) FROM layout_corner')).toEqual([0]);
  const compare = (b) =>
    f1dw(['compare', 'AAA', b, '--season', '2023', '--grand-prix', 'Test', '--db', db]);
  expect((await compare('AAA:1')).stderr).toMatch(/lap 1 has no trace: it begins on the grid/);
  expect(await compare('BBB')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a hole of 5.3 s'),
  });
  expect((await compare('AAA')).stderr).toMatch(
    /best lap has no trace, so this is lap 3[^]*corners are unknown/,
  );
});

slowTest(
  'any sequence of changed files gives what one load of them would, in parts or whole',
  async () => {
    const named = (text) =>
      text
        .replace(/^/gm, '2023,Test Grand Prix,race,')
        .replace(/^.*?race,/, 'Year,EventName,Session,')
        .replace(/[^\n]*$/, '');
    const versions = [
      ['laps.csv', lapsFile()],
      ['laps.csv', lapsFile(raceLaps({ compound: 'HARD' }))],
      ['a.csv', named(telemetryFile([A2]))],
      ['a.csv', named(telemetryFile([A2, A3], ({ timeMs }) => timeMs % 5000 > 400))],
      ['car_BBB.csv', carDataFile([B2])],
    ];
    const state = async (db) => [
      await sql(db, 'SELECT * EXCLUDE (session_key, grand_prix_key) FROM fact_corner ORDER BY ALL'),
      await column(db, 'SELECT points_hash FROM fact_trace ORDER BY ALL'),
      await sql(db, 'SELECT * FROM layout_corner ORDER BY ALL'),
    ];
    // A trace that its file no longer has stays, as a session does.
    const sequences = fc
      .shuffledSubarray([0, 1, 2, 3, 4], { minLength: 3 })
      .filter((order) => !order.includes(3) || order.indexOf(2) < order.indexOf(3));
    await fc.assert(
      fc.asyncProperty(sequences, async (order) => {
        const [folder, stepwise, whole] = [
          newFolder(Object.fromEntries([versions[0]])),
          newDb(),
          newDb(),
        ];
        for (const [name, text] of order.map((at) => versions[at])) {
          writeFileSync(join(folder, name), text);
          await load({ db: stepwise, paths: [folder] });
        }
        await load({ db: whole, paths: [folder], largeBytes: 0 });
        const expected = await state(whole);
        expect(expected[0].length).toBeGreaterThan(0);
        expect(await state(stepwise)).toEqual(expected);
      }),
      { numRuns: 4 },
    );
  },
);
