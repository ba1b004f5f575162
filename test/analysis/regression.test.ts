import fc from 'fast-check';
import { expect, test } from 'vitest';
import { regress } from '../../analysis/pace/regression.ts';

const GROUP_PRIOR = { deviation: 0.6, isRelative: true };
const TERM_PRIORS = [{ deviation: 50 }, { mean: 3, deviation: 2 }];
const noise = { guess: 5, least: 0.1 };

const small = fc.integer({ min: -9, max: 9 });
const observation = fc
  .tuple(small, small)
  .map(([value, factor]) => ({ value, terms: [{ term: 1, factor }] }));
const SHARED = [{ term: 0, factor: 1 }];
const someGroups = fc.array(fc.array(observation, { minLength: 1 }), { minLength: 1 });
const near = (values) => values.map((value) => expect.closeTo(value, 6));

test('groups give the values and errors that a term for each of their levels would', () => {
  fc.assert(
    fc.property(someGroups, (groups) => {
      const fit = regress({
        groups: groups.map((observations) => ({ terms: SHARED, observations })),
        groupPrior: GROUP_PRIOR,
        priors: TERM_PRIORS,
        noise,
      });
      const withLevels = groups.flatMap((group, at) =>
        group.map(({ value, terms }) => ({
          value,
          terms: [...SHARED, ...terms, { term: 2 + at, factor: 1 }],
        })),
      );
      const whole = regress({
        groups: [{ terms: [], observations: withLevels }],
        groupPrior: { deviation: 1e-9 },
        priors: [...TERM_PRIORS, ...groups.map(() => GROUP_PRIOR)],
        noise,
      });
      expect([...fit.values, ...fit.groups.map(({ level }) => level)]).toEqual(near(whole.values));
      const slope = [{ term: 1, factor: 1 }];
      expect(fit.standardErrorOf(slope)).toBeCloseTo(whole.standardErrorOf(slope), 6);
    }),
  );
});

test('a straight line is found, though one observation is wild', () => {
  const line = Array.from({ length: 41 }, (_, at) => ({
    value: at === 30 ? 500 : 7 + 2 * (at - 20),
    terms: [
      { term: 0, factor: 1 },
      { term: 1, factor: at - 20 },
    ],
  }));
  const priors = [{ deviation: 1000 }, { deviation: 1000 }];
  const { values } = regress({
    groups: [{ terms: [], observations: line }],
    groupPrior: GROUP_PRIOR,
    priors,
    noise,
  });
  expect(values).toEqual([expect.closeTo(7, 0), expect.closeTo(2, 1)]);
});
