import fc from 'fast-check';
import { expect, test } from 'vitest';
import { percentagesOf, titleChances } from '../../analysis/title/chances.ts';
import { atBest, contendersOf, haulOf, lead, plus } from '../../analysis/title/contest.ts';
import { seatsAfter } from '../../analysis/title/field.ts';
import { needsOf } from '../../analysis/title/settling.ts';
import { sum } from '../../common/statistics.ts';
import { PLAIN_SCALE, scaleOf } from '../../racing/points.ts';

const standing = (name, points, places = []) => ({ name, points, places, isExcluded: false });
const whoCan = (table, left, cars = 1) => contendersOf(table, left, cars).map(({ name }) => name);

test.each([
  [1991, 1, 'race', 10, 16],
  [2003, 1, 'race', 10, 18],
  [2014, 18, 'race', 25, 43],
  [2014, 19, 'race', 50, 86],
  [2019, 1, 'race', 26, 44],
  [2021, 10, 'sprint', 3, 5],
  [2024, 5, 'sprint', 8, 15],
  [2025, 1, 'race', 25, 43],
])(
  '%i, round %i: a %s is worth %i to a driver and %i to a team',
  (season, round, kind, ...most) => {
    const left = [scaleOf(season, round, kind)];
    expect([1, 2].map((cars) => atBest(standing('A', 0), left, cars).points)).toEqual(most);
  },
);

test('a tie goes by wins, then second places, and a sprint is no win', () => {
  const leader = standing('A', 50, [1, 3, 3]);
  expect(whoCan([leader, standing('B', 25, [2])], [PLAIN_SCALE])).toEqual(['A', 'B']);
  expect(whoCan([leader, standing('B', 25, [3, 4, 4])], [PLAIN_SCALE])).toEqual(['A']);
  expect(whoCan([leader, standing('B', 42, [2, 2])], [scaleOf(2023, 4, 'sprint')])).toEqual(['A']);
});

test('a tie stays open where places are unknown, and the excluded are no rivals', () => {
  expect(whoCan([standing('A', 50, null), standing('B', 25, null)], [PLAIN_SCALE])).toHaveLength(2);
  expect(whoCan([{ ...standing('A', 90), isExcluded: true }, standing('B', 25)], [])).toEqual([
    'B',
  ]);
});

test("the leader's need agrees with every result of a sprint and a race", () => {
  const sprint = { places: [2, 1], fastestLap: 0, isGrandPrix: false };
  const race = { places: [5, 3, 1], fastestLap: 1, isGrandPrix: true };
  const places = [[], [1], [2], [3], [4], [5], [6]];
  const pairs = places.flatMap((a) =>
    places.filter((b) => !a[0] || a[0] !== b[0]).map((b) => [a, b]),
  );
  const score = fc.record({
    points: fc.integer({ min: 0, max: 30 }).map((halves) => halves / 2),
    places: fc.array(fc.integer({ min: 1, max: 5 }), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(score, score, fc.constantFrom([], [race]), (leader, rival, later) => {
      const results = pairs.flatMap((inSprint) =>
        pairs.flatMap((inRace) =>
          [0, 1, null].map((fastest) => {
            const [own, other] = [0, 1].map((who) => {
              const haul = plus(haulOf(inSprint[who], sprint), haulOf(inRace[who], race));
              return plus(haul, { points: +(fastest === who && inRace[who][0] <= 3), places: [] });
            });
            const settles = lead(plus(leader, own), atBest(plus(rival, other), later, 1)) > 0;
            return { margin: own.points - other.points, settles };
          }),
        ),
      );
      const [need] = needsOf(leader, [rival], [sprint, race], later, 1) ?? [];
      expect(need !== undefined).toBe(results.some(({ settles }) => settles));
      if (!need) return;
      const below = results.filter(({ margin }) => margin < need.margin);
      expect(results.every(({ margin, settles }) => settles || margin < need.margin)).toBe(true);
      expect(below.some(({ settles }) => settles)).toBe(need.mayTie);
    }),
    { numRuns: 40 },
  );
});

test('chances sum to 100, and only a sole contender has all of it', () => {
  expect(percentagesOf([7])).toEqual([100]);
  expect(percentagesOf([5000, 0, 0])).toEqual([99.9, 0.1, 0]);
  expect(percentagesOf([1, 1, 1])).toEqual([33.4, 33.3, 33.3]);
});

const raceOf = (drivers) => ({
  season: 2030,
  isGrandPrix: true,
  cars: [...drivers].map((driver, ahead) => {
    const team = driver.toUpperCase();
    return { driver, team, lineage: team, grid: ahead + 1, place: ahead + 1 };
  }),
});

test('a driver who missed a race may take the seat back from the stand-in', () => {
  const stoodIn = raceOf('AaBb');
  stoodIn.cars[1] = { ...stoodIn.cars[1], driver: 'x' };
  const seats = seatsAfter([raceOf('AaBb'), raceOf('AaBb'), stoodIn]);
  expect(seats.map(({ absent }) => absent?.car.driver)).toEqual([
    undefined,
    'a',
    undefined,
    undefined,
  ]);
});

test('of two who are level on points, the one in form is the favourite', () => {
  const chancesAfter = (...orders) => {
    const contenders = ['A', 'B'].map((name) => ({ name, points: 100, wins: 4 }));
    const races = orders.flatMap((order) => Array(6).fill(raceOf(order)));
    const stages = [{ racesRun: races.length, contenders, left: Array(5).fill(PLAIN_SCALE) }];
    return titleChances({ of: 'driver', races, stages })[0];
  };
  const chances = chancesAfter('AaBbCcDd', 'BbAaCcDd');
  expect(chances[1]).toBeGreaterThan(60);
  expect(sum(chances)).toBeCloseTo(100);
  expect(chancesAfter('AaBbCcDd', 'BbAaCcDd')).toEqual(chances);
  expect(chancesAfter('BbAaCcDd', 'AaBbCcDd')[0]).toBeGreaterThan(60);
});
