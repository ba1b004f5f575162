// Turns pace scores and risks of retiring into chances, by simulating the race.
import { Random } from '../../common/random.ts';
import { WITHIN, type Chances } from './race.ts';

const RUNS = 5000;
const SEED = 1950;

/**
 * Lower places are more random than the win: for the k-th place, scores are scaled by k to this
 * power.
 */
const BLUNTING = -0.5;

export function sharpnessFor(cars: number): number[] {
  return Array.from({ length: cars }, (_, ahead) => (ahead + 1) ** BLUNTING);
}

/**
 * Draws which of the first `count` cars in `running` takes a place, and returns its index. Each
 * car's chance of the place is added to `chances`.
 */
function draw(
  running: Int32Array,
  count: number,
  strength: Float64Array,
  chances: Float64Array,
  luck: number,
): number {
  let total = 0;
  for (let at = 0; at < count; at++) total += strength[running[at]!]!;
  const perStrength = 1 / total;
  let rest = luck * total;
  let passed = 0;
  for (let at = 0; at < count; at++) {
    const car = running[at]!;
    chances[car]! += strength[car]! * perStrength;
    passed += Number(rest >= 0);
    rest -= strength[car]!;
  }
  return passed - 1;
}

/** Runs the race many times. `risks` are the chances of not finishing. */
export function simulate(scores: readonly number[], risks: readonly number[]): Chances[] {
  const random = new Random(SEED);
  const cars = scores.length;
  const best = Math.max(...scores);
  const strengths = sharpnessFor(cars).map((scale) =>
    Float64Array.from(scores, (score) => Math.exp(scale * (score - best))),
  );
  // Indexed by place, then car. Summing each car's chance of a place, instead of counting who drew
  // it, leaves little noise.
  const places = scores.map(() => new Float64Array(cars));
  const everyone = scores.map((_, car) => car);
  // Each car retires in exactly its expected share of the runs.
  const toRetire = risks.map((risk) => risk * RUNS);
  const running = new Int32Array(cars);
  const retired = new Int32Array(cars);
  for (let run = 0; run < RUNS; run++) {
    let left = 0;
    let out = 0;
    for (let car = 0; car < cars; car++) {
      if (random.next() * (RUNS - run) >= toRetire[car]!) running[left++] = car;
      else toRetire[(retired[out++] = car)]!--;
    }
    for (let place = 0; left > 0; place++, left--) {
      const taker = draw(running, left, strengths[place]!, places[place]!, random.next());
      running[taker] = running[left - 1]!;
    }
    for (let place = cars - out; place < cars; place++)
      for (let at = 0; at < out; at++) places[place]![retired[at]!]! += 1 / out;
  }
  return everyone.map((car) => {
    const over = (count: number, worth: (ahead: number) => number = () => 1): number =>
      places
        .slice(0, count)
        .reduce((total, chances, ahead) => total + chances[car]! * worth(ahead), 0) / RUNS;
    return {
      win: over(WITHIN.win),
      podium: over(WITHIN.podium),
      topTen: over(WITHIN.topTen),
      expectedPlace: over(cars, (ahead) => ahead + 1),
    };
  });
}
