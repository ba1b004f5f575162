export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : sum(values) / values.length;
}

/** The mean of those values that are known, taken as they come. */
export class Mean {
  private total = 0;
  private count = 0;

  add(value: number | null): void {
    if (value === null) return;
    this.total += value;
    this.count++;
  }

  get value(): number | null {
    return this.count === 0 ? null : this.total / this.count;
  }
}

/** Moves the value of this rank to its place, with none greater before it. Far quicker than sorting. */
function select(values: Float64Array, rank: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[rank]!;
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up]! < pivot) up++;
      while (values[down]! > pivot) down--;
      if (up > down) break;
      const held = values[up]!;
      values[up++] = values[down]!;
      values[down--] = held;
    }
    if (down < rank) low = up;
    if (rank < up) high = down;
  }
  return values[rank]!;
}

export function median(values: ArrayLike<number>): number | null {
  const copy = new Float64Array(values);
  if (copy.length === 0) return null;
  return (select(copy, copy.length >> 1) + select(copy, (copy.length - 1) >> 1)) / 2;
}

/** The lesser of two values, or the one that is known. */
export function lesser(a: number | null, b: number | null): number | null {
  return a === null || (b !== null && b < a) ? b : a;
}

/** The least of the values that are known. */
export function least(values: readonly (number | null | undefined)[]): number | null {
  let found: number | null = null;
  for (const value of values)
    if (typeof value === 'number' && !(found !== null && found <= value)) found = value;
  return found;
}
