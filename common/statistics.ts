export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : sum(values) / values.length;
}

export function median(values: readonly number[]): number | null {
  // A typed array sorts numerically without a comparator.
  const sorted = new Float64Array(values).sort();
  if (sorted.length === 0) return null;
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

/** The least of the values that are known. */
export function least(values: readonly (number | null | undefined)[]): number | null {
  let found: number | null = null;
  for (const value of values)
    if (typeof value === 'number' && (found === null || value < found)) found = value;
  return found;
}

/** The value that this share of some values lies below. It is always one of them. */
export function quantile(values: readonly number[], share: number): number {
  return new Float64Array(values).sort()[Math.round(share * (values.length - 1))] ?? NaN;
}

/** Never a negative zero. */
export function roundedTo(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}
