import fc from 'fast-check';
import { expect, test } from 'vitest';
import { least, lesser, mean, Mean, median } from '../../common/statistics.ts';

test('the median is the middle of the sorted values', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 40, size: 'max' }),
      (values) => {
        const [sorted, last] = [values.toSorted((a, b) => a - b), values.length - 1];
        expect(median(values)).toBe(
          last < 0 ? null : (sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2,
        );
      },
    ),
  );
});

test('a mean and a least that are taken as the values come leave out the unknown ones', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.integer(), { freq: 2 })), (values) => {
      const running = new Mean();
      for (const value of values) running.add(value);
      expect(running.value).toBe(mean(values.filter((value) => value !== null)));
      expect(values.reduce(lesser, null)).toBe(least(values));
    }),
  );
});
