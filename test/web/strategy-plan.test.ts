import { expect, test } from 'vitest';
import {
  planIn,
  planText,
  withAnotherStop,
  withoutStop,
  withStopAt,
} from '../../web/pages/strategy/plan.ts';

const read = (text, laps = 50) => planIn(text, ['S', 'M', 'H'], laps);

test.each(['', 'M-18', 'X-18-H', 'M-0-H', 'M-50-H', 'M-1.5-H', 'M-20-H-20-S', 'M-30-H-20-S'])(
  'the editor cannot draw the plan "%s"',
  (text) => expect(read(text)).toBeNull(),
);

test.each([
  [0, -Infinity, 'M-1-H-30-S'],
  [0, 17.6, 'M-18-H-30-S'],
  [0, 45, 'M-29-H-30-S'],
  [1, 3, 'M-10-H-11-S'],
  [1, Infinity, 'M-10-H-49-S'],
])('stop %i, moved to lap %d, leaves a lap to each stint', (at, lap, expected) => {
  expect(planText(withStopAt(read('m-10-h-30-s'), at, lap, 50))).toBe(expected);
});

test('a new stop halves the longest stint, if that has two laps', () => {
  expect(planText(withAnotherStop(read('M-10-H'), 50))).toBe('M-10-H-30-H');
  expect(planText(withAnotherStop(read('M'), 50))).toBe('M-25-M');
  expect(planText(withAnotherStop(read('M-1-H', 2), 2))).toBe('M-1-H');
});

test('without a stop, the car stays on the tyres that it had', () => {
  expect([0, 1].map((at) => planText(withoutStop(read('M-10-H-30-S'), at)))).toEqual([
    'M-30-S',
    'M-10-H',
  ]);
});
