// Solves symmetric, positive definite equations in place. A matrix library copies them into arrays
// of its own at every step, and loading and running it took a third of the pace model's time.

/** A square matrix, row after row, of which only the diagonal and what lies below it count. */
export interface Triangle {
  size: number;
  cells: Float64Array;
}

function dot(
  a: Float64Array,
  aFrom: number,
  b: Float64Array,
  bFrom: number,
  count: number,
): number {
  let total = 0;
  for (let at = 0; at < count; at++) total += a[aFrom + at]! * b[bFrom + at]!;
  return total;
}

/** Turns a matrix into the triangle that, times its own mirror image, gives that matrix. */
export function factorise({ size, cells }: Triangle): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const left =
        cells[row * size + column]! - dot(cells, row * size, cells, column * size, column);
      cells[row * size + column] =
        column === row ? Math.sqrt(left) : left / cells[column * size + column]!;
    }
  }
}

/** Turns `sums` into the x for which the triangle times x gives them. */
function solveDown({ size, cells }: Triangle, sums: Float64Array): void {
  for (let row = 0; row < size; row++)
    sums[row] = (sums[row]! - dot(cells, row * size, sums, 0, row)) / cells[row * size + row]!;
}

/** Turns `sums` into the x for which the matrix that was factorised, times x, gives them. */
export function solve(triangle: Triangle, sums: Float64Array): void {
  const { size, cells } = triangle;
  solveDown(triangle, sums);
  for (let row = size - 1; row >= 0; row--) {
    const value = (sums[row]! /= cells[row * size + row]!);
    for (let above = 0; above < row; above++) sums[above]! -= cells[row * size + above]! * value;
  }
}

/** `weights` times the inverse of the matrix that was factorised, times `weights`. */
export function varianceOf(triangle: Triangle, weights: Float64Array): number {
  const solved = weights.slice();
  solveDown(triangle, solved);
  return dot(solved, 0, solved, 0, solved.length);
}
