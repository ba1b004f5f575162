import { describe, expect, test } from 'vitest';
import { lapKinds } from '../../../analysis/race/lap-kind.ts';
import { pitStops } from '../../../etl/facts/laps/rules/pit-stops.ts';
import { pitTimeMs } from '../../../etl/facts/laps/rules/pit-time.ts';
import { backfillSectors } from '../../../etl/facts/laps/rules/sector-backfill.ts';
import { interpolateSpeedTraps } from '../../../etl/facts/laps/rules/speed-traps.ts';
import { stints } from '../../../etl/facts/laps/rules/stints.ts';
import { teammateDeltas } from '../../../etl/facts/laps/rules/teammate-deltas.ts';
import { teammatesOf } from '../../../racing/teammates.ts';
import { trackStatus } from '../../../etl/facts/laps/rules/track-status.ts';

const times = (lapTimeMs, sector1Ms, sector2Ms, sector3Ms) => ({
  lapTimeMs,
  sector1Ms,
  sector2Ms,
  sector3Ms,
});

describe('track status', () => {
  test.each([
    ['1', 5, 1],
    ['2671', 5, 6],
    ['71', 5, 7],
    ['1264', 5, 4],
    ['451', 5, 5],
    ['12', 5, 2],
    ['12', 1, 1],
    ['21', 1, 2],
    ['124', 1, 4],
    ['3', 5, 0],
    [null, 5, 0],
  ])('%s on lap %i is %i', (codes, lapNumber, expected) => {
    expect(trackStatus(codes, lapNumber)).toBe(expected);
  });
});

describe('sector backfill', () => {
  test.each([
    times(null, 30, 35, 25),
    times(90, null, 35, 25),
    times(90, 30, null, 25),
    times(90, 30, 35, null),
  ])('fills the one unknown of %j', (lap) => {
    expect(backfillSectors(lap)).toEqual(times(90, 30, 35, 25));
  });

  test.each([
    times(null, null, 35, 25),
    times(60, null, 35, 25),
    times(50, null, 35, 25),
    times(91, 30, 35, 25),
  ])('leaves %j alone', (lap) => {
    expect(backfillSectors(lap)).toEqual(lap);
  });
});

describe('speed traps', () => {
  const traps = (speedS1Kph, speedS2Kph, speedFlKph, speedLsKph) => ({
    speedS1Kph,
    speedS2Kph,
    speedFlKph,
    speedLsKph,
  });

  test('take the mean of both neighbours, or the one that was measured', () => {
    expect(
      interpolateSpeedTraps(
        traps(null, null, null, 300),
        traps(200, 210, null, 1),
        traps(205, null, null, 1),
      ),
    ).toEqual(traps(202.5, 210, null, 300));
  });

  test('need no lap before', () => {
    expect(interpolateSpeedTraps(traps(null, 1, 1, 1), undefined, traps(205, 2, 2, 2))).toEqual(
      traps(205, 1, 1, 1),
    );
  });
});

describe('pit time', () => {
  test.each([
    [1000, 25_000, 24_000],
    [1000, 900_000, 899_000],
    [1000, null, null],
    [1000, undefined, null],
    [null, 25_000, null],
    [1000, 900, null],
  ])('in at %s and out at %s is %s', (inMs, outMs, expected) =>
    expect(pitTimeMs(inMs, outMs)).toBe(expected),
  );
});

describe('teammate deltas', () => {
  test('are own minus teammate, and unknown if either is', () => {
    expect(teammateDeltas(times(90, 30, null, 25), times(91, 28, 35, null))).toEqual(
      times(-1, 2, null, null),
    );
    expect(teammateDeltas(times(90, 30, 35, 25))).toEqual(times(null, null, null, null));
  });

  test('pair only the drivers of a known team of two', () => {
    const teams = {
      a: 'two',
      b: 'one',
      c: 'two',
      d: 'three',
      e: 'three',
      f: 'three',
      g: null,
      h: null,
    };
    expect(Object.fromEntries(teammatesOf(Object.keys(teams), (driver) => teams[driver]))).toEqual({
      a: 'c',
      c: 'a',
    });
  });
});

describe('lap kind', () => {
  const run = (...laps) =>
    laps.map((lap, before) => ({
      lapNumber: before + 1,
      lapTimeMs: 100_000,
      isPitIn: false,
      isPitOut: false,
      status: 1,
      compound: 'SOFT',
      ...lap,
    }));

  test('is the first that applies', () => {
    const laps = run(
      { status: 4 },
      { lapTimeMs: null, isPitIn: true },
      { isPitIn: true, isPitOut: true },
      { isPitOut: true, status: 4 },
      { status: 5 },
      {},
      { status: 6 },
      { status: 0 },
    );
    expect(lapKinds(laps, true)).toEqual([
      'start',
      'no_time',
      'pit_in',
      'pit_out',
      'flag',
      'restart',
      'flag',
      'clean',
    ]);
  });

  test('is slow beyond 107% of the median on that compound', () => {
    const laps = run(
      {},
      {},
      {},
      {},
      { lapTimeMs: 107_000 },
      { lapTimeMs: 107_001 },
      { lapTimeMs: 120_000, compound: 'WET' },
    );
    expect(lapKinds(laps, true).slice(4)).toEqual(['clean', 'slow', 'clean']);
  });

  test('measures against the best lap outside races', () => {
    const laps = run({}, { lapTimeMs: 80_000 }, {}, {});
    expect(lapKinds(laps, false)).toEqual(['start', 'clean', 'slow', 'slow']);
    expect(lapKinds(laps, true)).toEqual(['start', 'clean', 'clean', 'clean']);
  });

  test('sees no restart across missing laps', () => {
    expect(lapKinds(run({ lapNumber: 5, status: 4 }, { lapNumber: 9 }), true)).toEqual([
      'flag',
      'clean',
    ]);
  });
});

describe('stints', () => {
  const run = (...laps) =>
    laps.map(([compound, tyreLifeLaps, pitInMs = null, stint = null], before) => ({
      lapNumber: before + 1,
      compound,
      tyreLifeLaps,
      pitInMs,
      stint,
    }));

  test('begin with each set of tyres, not with each trip through the pit lane', () => {
    expect(
      stints(run(['SOFT', 1, 1], ['SOFT', 2, 1], ['SOFT', 4, 1], ['HARD', 5], ['HARD', 1])),
    ).toEqual([1, 1, 2, 3, 4]);
  });

  test("are the source's where it has them, and unknown without tyres", () => {
    expect(stints(run(['SOFT', 1, null, 2], ['HARD', 1]))).toEqual([2, null]);
    expect(stints(run([null, null, 1], [null, null]))).toEqual([null, null]);
  });
});

test.each([
  ['a timed stop', { pitTimeMs: 22_000 }, {}, true],
  ['a long stay', { pitTimeMs: 120_001 }, {}, false],
  ['a stop without a time', {}, {}, true],
  ['one under a red flag', { status: 5 }, {}, false],
  ['one that the next lap shows to be long', {}, { lapTimeMs: 400_000 }, false],
  ['a retirement', {}, { lapNumber: 9 }, false],
])('%s counts as a pit stop or not', (_, inLap, outLap, isStop) => {
  const usual = { lapTimeMs: 90_000, pitTimeMs: null, isPitIn: false, isPitOut: false, status: 1 };
  const laps = [{}, { isPitIn: true, ...inLap }, { isPitOut: true, ...outLap }].map(
    (lap, before) => ({
      ...usual,
      lapNumber: before + 1,
      ...lap,
    }),
  );
  expect(pitStops(laps, true)).toEqual([false, isStop, false]);
});
