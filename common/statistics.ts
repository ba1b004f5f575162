export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : sum(values) / values.length;
}

export function median(values: ArrayLike<number>): number | null {
  const sorted = new Float64Array(values).sort();
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return low === undefined || high === undefined ? null : (low + high) / 2;
}

/** The least of the values that are known. */
export function least(values: readonly (number | null | undefined)[]): number | null {
  let found: number | null = null;
  for (const value of values)
    if (typeof value === 'number' && !(found !== null && found <= value)) found = value;
  return found;
}
