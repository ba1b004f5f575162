import fc from 'fast-check';
import { expect, test } from 'vitest';
import { least, median } from '../../common/statistics.ts';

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

test('the least leaves out unknown values, and is unknown without any other', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.integer(), { freq: 2 })), (values) => {
      const known = values.filter((value) => value !== null);
      expect(least(values)).toBe(known.length > 0 ? Math.min(...known) : null);
    }),
  );
});
