import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distinctKeys, groupBy, joined } from '../../common/collections.ts';

// Few keys, so that they come in runs, and those that equal nothing or stand for nothing.
const items = fc.array(fc.record({ key: fc.constantFrom(undefined, null, NaN, 0, 'VER') }));
const keyOf = ({ key }) => key;

test('keys come once each, in the order in which they are first met, and each with its items', () => {
  fc.assert(
    fc.property(items, (all) => {
      const keys = [...new Set(all.map(keyOf))];
      expect(distinctKeys(all, keyOf)).toEqual(keys);
      const groups = keys.map((key) => [key, all.filter((item) => Object.is(item.key, key))]);
      expect([...groupBy(all, keyOf)]).toEqual(groups);
      expect([...groupBy(all.values(), keyOf)]).toEqual(groups);
    }),
  );
});

test('lists are joined one level deep, even more of them than a call can take', () => {
  expect(joined([[1, [2]], [], [3]])).toEqual([1, [2], 3]);
  expect(joined(Array.from({ length: 500_000 }, () => [1]))).toHaveLength(500_000);
});
