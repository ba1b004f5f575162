// Races made from known drivers, fuel and wear, which the model must find again.
import { expect, test } from 'vitest';
import { openCubes } from '../../cube/open.ts';
import { Random } from '../../common/random.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { answers, change, dump, newDb, newFolder, onBothDatabases } from '../support/index.ts';

const DRIVERS = Array.from(
  { length: 13 },
  (_, before) => `T${String(before + 1).padStart(2, '0')}`,
);
const PIT_LOSS_MS = 22_000;

/** Each driver is 0.1 s slower than the last, and starts 5 s behind. Stops are staggered. */
function race({
  fuelMs = -55,
  wearMs = { SOFT: 90, HARD: 40 },
  stops = true,
  changes = () => ({}),
} = {}) {
  const random = new Random(7);
  return DRIVERS.flatMap((driver, behind) => {
    const stopLaps = stops ? [[14 + behind], [10 + (behind % 4), 30 + behind]][behind % 2] : [];
    return Array.from({ length: 50 }, (_, before) => {
      const lapNumber = before + 1;
      const stint = stopLaps.filter((lap) => lap < lapNumber).length;
      const age = lapNumber - (stopLaps[stint - 1] ?? 0);
      const compound = stint % 2 === 0 ? 'SOFT' : 'HARD';
      const [isIn, isOut] = [stopLaps.includes(lapNumber), stint > 0 && age === 1];
      const racingMs =
        90_000 +
        100 * behind +
        fuelMs * lapNumber +
        wearMs[compound] * age +
        (compound === 'HARD' ? 500 : 0);
      const lapTimeMs = Math.round(
        racingMs +
          random.noise(150) +
          (lapNumber === 1 ? 5000 * behind : 0) +
          (isIn ? 3000 : isOut ? PIT_LOSS_MS - 3000 : 0) +
          (random.chance(0.02) ? 3000 : 0),
      );
      const pits = {
        pitInMs: isIn ? lapNumber * 100_000 : null,
        pitOutMs: isOut ? before * 100_000 + 20_000 : null,
      };
      const lap = {
        driver,
        team: `Team ${behind >> 1}`,
        grandPrix: 'Test Grand Prix',
        date: '2023-03-19 15:00:00',
        statusCodes: '1',
        lapNumber,
        compound,
        tyreLifeLaps: age,
        lapTimeMs,
        ...pits,
      };
      return { ...lap, ...changes(lap) };
    });
  });
}

async function loaded(laps, db = newDb()) {
  await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(laps) })] });
  return db;
}

async function warningsOf(db, query, cube = 'laps') {
  const cubes = await openCubes({ db }, [cube]);
  return (await cubes.query(cube, query).finally(() => cubes.close())).warnings;
}

const within = (value, margin) => expect.closeTo(value, -Math.log10(2 * margin));

test.each([
  ['as usual', -55, { SOFT: 90, HARD: 40 }],
  ['far above the prior', -130, { SOFT: 250, HARD: 150 }],
  ['far below it', -5, { SOFT: 10, HARD: 0 }],
])('drivers, fuel, wear and pit loss are recovered: %s', async (_, fuelMs, wearMs) => {
  const db = await loaded(race({ fuelMs, wearMs }));
  expect(await answers(db, 'laps', { by: ['tyre'], measures: ['tyre_wear'] })).toEqual([
    ['HARD', within(wearMs.HARD / 1000, 0.01)],
    ['SOFT', within(wearMs.SOFT / 1000, 0.01)],
  ]);
  expect(await answers(db, 'laps', { measures: ['pit_loss'] })).toEqual([[within(22, 0.5)]]);
  const drives = await answers(db, 'drives', {
    by: ['driver'],
    measures: ['pace_gap_pct', 'fuel_effect'],
  });
  expect(drives).toEqual(
    DRIVERS.map((driver, behind) => [
      driver,
      within((behind - 6) / 9.06, 0.1),
      within(fuelMs / 1000, 0.008),
    ]),
  );
});

test("a driver's own wear shows", async () => {
  const db = await loaded(
    race({
      changes: (lap) => ({
        lapTimeMs: lap.lapTimeMs + (lap.driver === 'T01' ? 40 * lap.tyreLifeLaps : 0),
      }),
    }),
  );
  expect(
    await answers(db, 'laps', {
      by: ['driver'],
      measures: ['tyre_wear'],
      where: ['tyre=HARD', 'driver=T01,T03'],
    }),
  ).toEqual([
    ['T01', within(0.08, 0.015)],
    ['T03', within(0.04, 0.015)],
  ]);
});

test('without stops, the prior parts fuel from wear', async () => {
  const db = await loaded(race({ stops: false, wearMs: { SOFT: 60 } }));
  expect(await answers(db, 'laps', { measures: ['tyre_wear'] })).toEqual([[within(0.06, 0.015)]]);
});

test.each([
  [
    'wet',
    (lap) =>
      lap.lapNumber < 10
        ? { compound: 'INTERMEDIATE', lapTimeMs: lap.lapTimeMs + 12_000 - 500 * lap.lapNumber }
        : {},
    /wet or drying/,
  ],
  ['no_tyres', () => ({ compound: null, tyreLifeLaps: null }), /no compounds/],
  ['few_laps', (lap) => ({ lapTimeMs: lap.lapNumber > 8 ? null : lap.lapTimeMs }), /too few/],
])(
  'a race that is %s has a pace gap, no corrected pace, and the reason',
  async (basis, changes, reason) => {
    const db = await loaded(race({ changes, stops: false }));
    const query = {
      by: ['pace_basis', 'driver'],
      measures: ['corrected_pace', 'tyre_wear', 'pace_gap_pct'],
      where: ['driver=T01'],
    };
    expect(await answers(db, 'laps', query)).toEqual([
      [basis, 'T01', null, null, within(-0.66, 0.2)],
    ]);
    expect(await warningsOf(db, query)).toEqual([expect.stringMatching(reason)]);
  },
);

test('a missing lap time ends the gaps to that car, and not the others', async () => {
  const db = await loaded(
    race({
      stops: false,
      changes: (lap) => (lap.driver === 'T02' && lap.lapNumber === 5 ? { lapTimeMs: null } : {}),
    }),
  );
  const gaps = await answers(db, 'laps', {
    by: ['driver'],
    measures: ['gap_to_leader', 'gap_ahead'],
    where: ['lap_number=6'],
    limit: 3,
  });
  expect(gaps).toEqual([
    ['T01', 0, null],
    ['T02', null, null],
    ['T03', expect.any(Number), null],
  ]);
});

test.each([
  [1500, 'worked', 2],
  [200, 'failed', -0.6],
])('an undercut that gains %i ms a lap has %s', async (gainMs, outcome, beyond) => {
  const stopLap = { AAA: 5, BBB: 3 };
  const laps = madeUpLaps(
    (driver, lap) => ({
      lapTimeMs:
        90_000 +
        (lap === 1 && driver === 'BBB' ? 1000 : 0) +
        (lap === stopLap[driver] + 1 ? 20_000 : 0) -
        (lap > stopLap[driver] ? gainMs : 0),
      compound: lap > stopLap[driver] ? 'HARD' : 'MEDIUM',
      pitInMs: lap === stopLap[driver] ? 500_000 : null,
      pitOutMs: lap === stopLap[driver] + 1 ? 520_000 : null,
    }),
    { laps: 8 },
  );
  const query = {
    by: ['driver', 'strategy', 'undercut', 'undercut_rival'],
    measures: ['undercut_gain'],
    where: ['undercut!=null'],
  };
  expect(await answers(await loaded(laps), 'stints', query)).toEqual([
    ['BBB', 'M-H', outcome, 'AAA', within(1 + beyond, 0.001)],
  ]);
});

test('qualifying allows for a track that gets quicker, and a lone slow lap is not clean', async () => {
  const timesMs = {
    AAA: [90_500, 88_000],
    BBB: [90_000, 88_200],
    CCC: [90_200, 88_300],
    DDD: [90_400],
  };
  const laps = Object.entries(timesMs).flatMap(([driver, own]) =>
    [120_000, ...own].map((lapTimeMs, at) => ({
      ...madeUpLaps()[0],
      session: 'qualifying',
      driver,
      lapNumber: at + 1,
      lapTimeMs,
      qualifyingPart: Math.max(1, at),
    })),
  );
  const db = await loaded([
    ...laps,
    { ...laps[0], lapNumber: 4, compound: 'HARD', qualifyingPart: 2 },
  ]);
  const gaps = await answers(db, 'laps', {
    by: ['driver'],
    measures: ['pace_gap_pct'],
    order: ['pace_gap_pct'],
  });
  expect(gaps).toEqual([
    ['AAA', within(-0.28, 0.01)],
    ['BBB', within(-0.06, 0.01)],
    ['CCC', within(0.06, 0.01)],
    ['DDD', within(0.28, 0.01)],
  ]);
  expect(await answers(db, 'laps', { by: ['lap_kind'], where: ['tyre=HARD'] })).toEqual([['slow']]);
});

onBothDatabases('the analysis', (engine) => {
  test('is the same in any order of rows, and again from the stored laps alone', async () => {
    const db = await loaded(race(), newDb(engine));
    const fresh = await dump(db);
    expect(await dump(await loaded(race().reverse(), newDb(engine)))).toEqual(fresh);

    for (const sql of [
      'DELETE FROM fact_stint',
      'UPDATE fact_lap SET pace_gap_pct = NULL',
      'UPDATE load_session SET analysis_version = NULL',
    ])
      await change(db, sql);
    await answers(db, 'stints', { measures: ['stint_count'] });
    expect(await dump(db)).toEqual(fresh);
  });
});
