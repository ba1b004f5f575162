/** Seeded, so that the demo and a forecast are the same everywhere. Park and Miller's generator is enough for that. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = (Math.abs(Math.trunc(seed)) % 2_147_483_646) + 1;
    // Similar seeds give similar first values, so the first few are thrown away.
    for (let step = 0; step < 5; step++) this.next();
  }

  /** From 0 up to 1. */
  next(): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return this.state / 2_147_483_647;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  wholeBetween(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Bell-shaped around 0, with this standard deviation. */
  noise(deviation: number): number {
    return (this.next() + this.next() + this.next() - 1.5) * 2 * deviation;
  }
}
