import { Random } from '../../common/random.ts';
import { WITHIN, type Chances } from './race.ts';

const RUNS = 5000;
const SEED = 1950;

/** The lower places are more of a lottery than the win: at the k-th, scores count for k to this power. */
const BLUNTING = -0.5;

export function sharpnessFor(cars: number): number[] {
  return Array.from({ length: cars }, (_, ahead) => (ahead + 1) ** BLUNTING);
}

/** Runs the race many times. `risks` are the chances of not finishing. */
export function simulate(scores: readonly number[], risks: readonly number[]): Chances[] {
  const [random, cars, best] = [new Random(SEED), scores.length, Math.max(...scores)];
  const strengths = sharpnessFor(cars).map((scale) =>
    scores.map((score) => Math.exp(scale * (score - best))),
  );
  // By place, then car. Adding each car's chance of a place, and not only who took it, leaves little noise.
  const places = scores.map(() => new Float64Array(cars));
  const everyone = scores.map((_, car) => car);
  // Each car retires in just its share of the runs.
  const toRetire = risks.map((risk) => risk * RUNS);
  for (let run = 0; run < RUNS; run++) {
    const running = everyone.filter((car) => random.next() * (RUNS - run) >= toRetire[car]!);
    const retired = everyone.filter((car) => !running.includes(car));
    for (const car of retired) toRetire[car]!--;
    for (let place = 0; running.length > 0; place++) {
      const [strength, chances] = [strengths[place]!, places[place]!];
      let total = 0;
      for (const car of running) total += strength[car]!;
      let [left, taker] = [random.next() * total, 0];
      for (let at = 0; at < running.length; at++) {
        const own = strength[running[at]!]!;
        chances[running[at]!]! += own / total;
        if (left >= 0) taker = at;
        left -= own;
      }
      running[taker] = running.at(-1)!;
      running.pop();
    }
    for (let place = cars - retired.length; place < cars; place++)
      for (const car of retired) places[place]![car]! += 1 / retired.length;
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
