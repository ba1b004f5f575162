// Races of a few cars without chance, whose results can be worked out by hand.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Planner, SHORTEST_STINT_LAPS } from '../../analysis/simulation/planner.ts';
import { FLAG, stopLossMs, tyreCostMs } from '../../analysis/simulation/race.ts';
import { Simulator } from '../../analysis/simulation/simulator.ts';
import { Random } from '../../common/random.ts';
import { scheduledLaps } from '../../racing/distance.ts';
import { brokenRule, tyreRulesOf } from '../../racing/tyre-rules.ts';

const LAPS = 10;
const PLAIN = { name: 'HARD', offsetMs: 0, wearMs: 0, oldestLaps: 99 };

/** Each car is [gap, lap time], in seconds. */
function raceOf(cars, changes = {}) {
  return {
    fromLap: 0,
    laps: LAPS,
    pitLossMs: 20_000,
    passMs: 1000,
    trafficMs: 0,
    noiseMs: 0,
    tyres: [PLAIN],
    tyreErrors: { offsetMs: 0, wearMs: 0 },
    cars: cars.map(([gapS, lapS], car) => ({
      driver: `C${car}`,
      gapMs: gapS * 1000,
      baseMs: new Array(LAPS + 1).fill(lapS * 1000),
      paceErrorMs: 0,
    })),
    ...changes,
  };
}

/** The finishing order, and each car's gap to the winner in seconds. */
function run(race, { flags = {}, drives = {}, seed = 1 } = {}) {
  const simulator = new Simulator(race);
  const drive = { set: { tyre: 0, ageLaps: 0 }, stops: [], lastLap: LAPS, penaltyMs: 0 };
  simulator.run(
    {
      flags: Array.from({ length: LAPS + 1 }, (_, lap) => flags[lap] ?? FLAG.green),
      drives: race.cars.map((_, car) => ({ ...drive, ...drives[car] })),
    },
    new Random(seed),
  );
  const { order, timeMs, running } = simulator;
  const gapsS = [...timeMs].map((ms) => Math.round(ms - timeMs[order[0]]) / 1000);
  return { order: [...order], gapsS, running, winnerS: timeMs[order[0]] / 1000 };
}

test('a car alone takes its base times, its tyres and its stop', () => {
  const tyres = [
    { ...PLAIN, wearMs: 100 },
    { ...PLAIN, offsetMs: 500, wearMs: 50 },
  ];
  const stops = [{ lap: 4, tyre: 1, ageLaps: 2, lossMs: 20_000 }];
  // Ages 1 to 4 on the first set, and 3 to 8 on the second.
  const { winnerS } = run(raceOf([[0, 90]], { tyres }), { drives: [{ stops }] });
  expect(winnerS).toBeCloseTo(900 + 1 + 20 + 3 + 1.65);
});

test('a quicker car follows, unless it is quicker by what a pass takes', () => {
  expect(
    run(
      raceOf([
        [0, 90],
        [2, 89.2],
      ]),
    ),
  ).toMatchObject({ order: [0, 1], gapsS: [0, 0.5] });
  expect(
    run(
      raceOf([
        [0, 90],
        [2, 88.5],
      ]),
    ).order,
  ).toEqual([1, 0]);
  expect(
    run(
      raceOf(
        [
          [0, 90],
          [2, 88.5],
        ],
        { passMs: 3000 },
      ),
    ).order,
  ).toEqual([0, 1]);
});

test('a car in the wake of another loses time to it', () => {
  const gapS = (startS) =>
    run(
      raceOf(
        [
          [0, 90],
          [startS, 90],
        ],
        { trafficMs: 500 },
      ),
    ).gapsS[1];
  expect([gapS(1) > 1.9, gapS(4)]).toEqual([true, 4]);
});

test('a stop gives up the place without a fight', () => {
  const stops = [{ lap: 5, tyre: 0, ageLaps: 0, lossMs: 20_000 }];
  expect(
    run(
      raceOf([
        [0, 90],
        [5, 90],
      ]),
      { drives: [{ stops }] },
    ),
  ).toMatchObject({
    order: [1, 0],
    gapsS: [15, 0],
  });
});

test('a safety car closes the gaps, a VSC keeps them, and nobody passes under either', () => {
  const race = raceOf([
    [0, 90],
    [30, 80],
    [100, 90],
  ]);
  const throughout = (flag) => ({ flags: new Array(LAPS + 1).fill(flag) });
  expect(run(race, throughout(FLAG.vsc)).gapsS).toEqual([0, 30, 100]);
  expect(run(race, throughout(FLAG.safetyCar)).gapsS).toEqual([0, 0.6, 1.2]);
});

test('a leader who stops behind the safety car and stays ahead loses no time', () => {
  const race = raceOf([
    [0, 90],
    [30, 90],
  ]);
  const flags = { 3: FLAG.safetyCar, 4: FLAG.safetyCar, 5: FLAG.safetyCar };
  const stops = [{ lap: 3, tyre: 0, ageLaps: 0, lossMs: 10_000 }];
  expect(run(race, { flags, drives: [{ stops }] })).toEqual(run(race, { flags }));
});

test('a stop costs less if a flag covers both its laps, and nothing if a red flag brings the car in', () => {
  const flags = [0, 0, FLAG.safetyCar, FLAG.safetyCar, 0, FLAG.vsc, FLAG.vsc, 0, FLAG.red, 0];
  const lossesS = [1, 2, 3, 5, 7, 8].map((lap) => stopLossMs(raceOf([]), flags, lap) / 1000);
  expect(lossesS).toEqual([20, 10, 20, 12, 20, 0]);
});

test('penalties count at the flag, and a car that retires follows those that went further', () => {
  const race = raceOf([
    [0, 90],
    [3, 90],
    [6, 90],
    [9, 90],
  ]);
  const drives = [{ lastLap: 2 }, { penaltyMs: 5000 }, {}, { lastLap: 9 }];
  expect(run(race, { drives })).toMatchObject({ order: [2, 1, 3, 0], running: 2 });
});

test('any race ends with every car once, in order of time, and the same again from its seed', () => {
  const cars = fc.array(fc.integer({ min: 85, max: 95 }), { minLength: 1, maxLength: 12 });
  const flags = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 3), { minLength: LAPS });
  fc.assert(
    fc.property(cars, flags, fc.nat(), (lapsS, drawn, seed) => {
      const race = raceOf(
        lapsS.map((lapS, car) => [car, lapS]),
        { noiseMs: 400, trafficMs: 500 },
      );
      const result = run(race, { flags: drawn, seed });
      const gapsS = result.order.map((car) => result.gapsS[car]);
      expect(new Set(result.order).size).toBe(lapsS.length);
      expect(gapsS).toEqual(gapsS.toSorted((a, b) => a - b));
      expect(run(race, { flags: drawn, seed })).toEqual(result);
    }),
  );
});

test('the planner finds what trying every pair of laps finds', () => {
  const tyre = fc.record({
    offsetMs: fc.nat(1000),
    wearMs: fc.nat(900),
    oldestLaps: fc.integer({ min: 2, max: 9 }),
  });
  fc.assert(
    fc.property(fc.tuple(tyre, tyre, tyre), (tyres) => {
      const stintMs = (at, laps) =>
        Array.from({ length: laps }, (_, age) => tyreCostMs(tyres[at], age + 1)).reduce(
          (a, b) => a + b,
        );
      let bestMs = Infinity;
      for (let first = 1; first < LAPS; first++)
        for (let second = first + SHORTEST_STINT_LAPS; second < LAPS; second++)
          bestMs = Math.min(
            bestMs,
            stintMs(0, first) + stintMs(1, second - first) + stintMs(2, LAPS - second),
          );
      const planner = new Planner(raceOf([], { tyres }), [], null);
      const costsMs = planner.costsMs({ tyre: 0, ageLaps: 0 }, 0, [1, 2]).slice(1);
      expect(Math.min(...costsMs)).toBe(bestMs + 40_000);
    }),
  );
});

test.each([
  [2023, 'Bahrain', false, 'M57', /two different compounds/],
  [2023, 'Bahrain', false, 'M20 M37', /two different compounds/],
  [2023, 'Bahrain', false, 'M20 H37', undefined],
  [2023, 'Qatar', true, 'M19', undefined],
  [2023, 'Qatar', false, 'M19 H19 H19', /more than 18 laps/],
  [2024, 'Qatar', false, 'M35 H22', undefined],
  [2025, 'Qatar', false, 'M25 M25 H7', undefined],
  [2025, 'Qatar', false, 'M26 M24 H7', /more than 25 laps/],
  [2025, 'Monaco', false, 'M30 H48', /3 sets/],
])('in %i at %s, sprint %s, the sets %s break %s', (season, name, isSprint, sets, rule) => {
  const used = sets.split(' ').map((set) => ({ tyre: set[0], laps: Number(set.slice(1)) }));
  const broken = brokenRule(tyreRulesOf(season, `${name} Grand Prix`, isSprint), used);
  expect(broken).toEqual(rule && expect.stringMatching(rule));
});

test('a race has the fewest laps that exceed its distance', () => {
  expect([
    scheduledLaps(2023, 'Italian Grand Prix', false, 5793),
    scheduledLaps(2023, 'Monaco Grand Prix', false, 3337),
    scheduledLaps(2023, 'Qatar Grand Prix', true, 5419),
    scheduledLaps(2027, 'Italian Grand Prix', false, 5793),
  ]).toEqual([53, 78, 19, 51]);
});
