import { expect, test } from 'vitest';
import { progressOf } from '../../web/pages/season/championship.ts';

const calendar = ['A', 'B', 'C'].map((name, at) => ({
  round: at + 1,
  grand_prix: `${name} Grand Prix`,
  date: `2030-0${at + 1}-10`,
}));

test.each([
  [1, '2030-02-10', 'After round 1 of 3, the A Grand Prix.'],
  [
    1,
    '2030-02-11',
    'More races have been run, but the standings are loaded only up to round 1 of 3, the A Grand Prix.',
  ],
  [
    2,
    '2031-01-01',
    'The season is over, but the standings are loaded only up to round 2 of 3, the B Grand Prix.',
  ],
  [3, '2031-01-01', 'After the last round, the C Grand Prix.'],
])('the table of round %i, read on %s', (round, today, text) => {
  const table = { ...calendar[round - 1], driver_titles: 1 };
  expect(progressOf(table, calendar, today)).toEqual({ isFinal: round === 3, text });
});
