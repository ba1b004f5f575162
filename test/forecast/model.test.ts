import { expect, test } from 'vitest';
import { fitChoices } from '../../analysis/forecast/choice-model.ts';
import { calibrationOf, scoresOf } from '../../analysis/forecast/scoring.ts';
import { simulate } from '../../analysis/forecast/simulate.ts';
import { Random } from '../../common/random.ts';
import { sum } from '../../common/statistics.ts';

test('the fit finds the weights that made-up orders were drawn with', () => {
  const [random, truth] = [new Random(1), [1.5, -0.7]];
  const rankings = Array.from({ length: 1500 }, () => {
    // Sorting by score plus Gumbel noise draws an order as Plackett and Luce have it.
    const drawn = Array.from({ length: 8 }, () => [random.noise(1), random.noise(1)]).map(
      (option) => ({
        option,
        luck: option[0] * truth[0] + option[1] * truth[1] - Math.log(-Math.log(random.next())),
      }),
    );
    const options = drawn.sort((a, b) => b.luck - a.luck).map(({ option }) => option);
    return { options, sharpness: options.map(() => 1), weight: 1 };
  });
  expect(fitChoices(rankings, [0, 0])).toEqual(truth.map((weight) => expect.closeTo(weight, 1)));
  expect(fitChoices([], [0.3, -2])).toEqual([0.3, -2]);
});

test('the chances of two cars are what they are on paper', () => {
  // Three to one while both run; the quicker retires one time in five.
  const [quicker, slower] = simulate([Math.log(3), 0], [0.2, 0]);
  expect([quicker.win, slower.win, quicker.expectedPlace]).toEqual(
    [0.6, 0.4, 1.4].map((value) => expect.closeTo(value, 1.5)),
  );
});

test('a field has one winner, three on the podium and ten in the top ten', () => {
  const scores = Array.from({ length: 20 }, (_, ahead) => -ahead / 4);
  const chances = simulate(
    scores,
    scores.map(() => 0.15),
  );
  expect(
    ['win', 'podium', 'topTen', 'expectedPlace'].map((name) =>
      sum(chances.map((one) => one[name])),
    ),
  ).toEqual([1, 3, 10, 210].map((total) => expect.closeTo(total, 6)));
  expect(chances[19].win).toBeGreaterThan(0);
});

test('a forecast is scored as the method says, and a tie does not look at the result', () => {
  const race = { cars: [2, 1, 3, 4].map((place, ahead) => ({ slot: ahead + 1, place })) };
  const chances = [0.5, 0.25, 0.25, 0].map((win) => ({
    win,
    podium: 0.75,
    topTen: 1,
    expectedPlace: 2.5,
  }));
  expect(scoresOf({ race, chances })).toEqual({
    spearman: 0.8,
    winners_hit: 0,
    mae_places: 0.5,
    winner_log_loss: Math.log(4),
    podium_brier: 0.1875,
    top_ten_brier: 0,
  });
  expect(calibrationOf([{ race, chances }]).slice(0, 3).map(Object.values)).toEqual([
    ['win', 0, 2, 1, 0, 0],
    ['win', 25, 50, 2, 25, 50],
    ['win', 50, 75, 1, 50, 0],
  ]);
});
