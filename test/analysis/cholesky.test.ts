import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { factorise, solve, varianceOf } from '../../analysis/pace/cholesky.ts';

const numbers = (length) =>
  fc.array(fc.integer({ min: -9, max: 9 }), { minLength: length, maxLength: length });
const problems = fc
  .integer({ min: 1, max: 8 })
  .chain((size) => fc.tuple(fc.constant(size), numbers(size * size), numbers(size)));

test('solutions and variances are those of a matrix library', () => {
  fc.assert(
    fc.property(problems, ([size, entries, sums]) => {
      const any = Matrix.from1DArray(size, size, entries);
      const matrix = any.mmul(any.transpose()).add(Matrix.eye(size));
      const expected = inverse(matrix).mmul(Matrix.columnVector(sums));
      // What lies above the diagonal must not count.
      const cells = Float64Array.from(matrix.to1DArray(), (value, at) =>
        at % size > at / size ? NaN : value,
      );
      const [triangle, solved] = [{ size, cells }, Float64Array.from(sums)];
      factorise(triangle);
      expect(varianceOf(triangle, solved)).toBeCloseTo(expected.dot(Matrix.columnVector(sums)), 8);
      solve(triangle, solved);
      expect([...solved]).toEqual(expected.to1DArray().map((value) => expect.closeTo(value, 8)));
    }),
  );
});
