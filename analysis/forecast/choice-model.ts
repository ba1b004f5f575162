// A choice model: each option is picked with a chance proportional to exp(its score). A finishing
// order is a sequence of such picks (the Plackett-Luce model), and retiring is a pick between two.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/** Options in the order in which they were picked: the first among all, the second among the rest, and so on. */
export interface Ranking {
  options: readonly (readonly number[])[];
  /** What the scores are multiplied by at each pick. */
  sharpness: readonly number[];
  weight: number;
}

const MOST_ROUNDS = 30;
const SETTLED = 1e-7;

export function scoreOf(features: readonly number[], weights: readonly number[]): number {
  let score = 0;
  for (let at = 0; at < weights.length; at++) score += features[at]! * weights[at]!;
  return score;
}

/**
 * Buffers for one ranking's sums, reused across a fit's thousands of rankings. Allocating them for
 * each took longer than the sums do.
 */
type Scratch = Record<'scores' | 'shares' | 'spread' | 'mean', Float64Array>;

function scratchFor(rankings: readonly Ranking[], size: number): Scratch {
  const most = rankings.reduce((count, { options }) => Math.max(count, options.length), 0);
  return {
    scores: new Float64Array(most),
    shares: new Float64Array(most),
    spread: new Float64Array(most),
    mean: new Float64Array(size),
  };
}

/**
 * Adds one ranking to the log likelihood's gradient (`slope`) and to the lower triangle of its
 * negated Hessian (`curve`).
 */
function addRanking(
  { options, sharpness, weight }: Ranking,
  weights: readonly number[],
  slope: Float64Array,
  curve: Float64Array,
  { scores, shares, spread, mean }: Scratch,
): void {
  const size = weights.length;
  let best = -Infinity;
  for (let at = 0; at < options.length; at++) {
    best = Math.max(best, (scores[at] = scoreOf(options[at]!, weights)));
    spread[at] = 0;
  }
  for (let pick = 0; pick < options.length - 1; pick++) {
    const scale = sharpness[pick]!;
    let total = 0;
    for (let at = pick; at < options.length; at++)
      total += shares[at] = Math.exp(scale * (scores[at]! - best));
    mean.fill(0);
    for (let at = pick; at < options.length; at++) {
      const share = shares[at]! / total;
      spread[at]! += weight * scale * scale * share;
      for (let a = 0; a < size; a++) mean[a]! += share * options[at]![a]!;
    }
    for (let a = 0; a < size; a++) {
      slope[a]! += weight * scale * (options[pick]![a]! - mean[a]!);
      for (let b = 0; b <= a; b++)
        curve[a * size + b]! -= weight * scale * scale * mean[a]! * mean[b]!;
    }
  }
  options.forEach((option, at) => {
    for (let a = 0; a < size; a++)
      for (let b = 0; b <= a; b++) curve[a * size + b]! += spread[at]! * option[a]! * option[b]!;
  });
}

/**
 * The most probable weights, by Newton's method. Each has a normal prior, centred on its value in
 * `prior`, with a standard deviation of 1.
 */
export function fitChoices(
  rankings: readonly Ranking[],
  prior: readonly number[],
  start = prior,
): number[] {
  const size = prior.length;
  const scratch = scratchFor(rankings, size);
  let weights = [...start];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const slope = Float64Array.from(prior, (mean, at) => mean - weights[at]!);
    const curve = new Float64Array(size * size);
    for (const ranking of rankings) addRanking(ranking, weights, slope, curve, scratch);
    const lower = Matrix.from1DArray(size, size, curve);
    const hessian = Matrix.add(lower, lower.transpose()).sub(Matrix.diag(lower.diag()));
    const withPrior = new CholeskyDecomposition(hessian.add(Matrix.eye(size)));
    const step = withPrior.solve(Matrix.columnVector(slope)).getColumn(0);
    // A long step can overshoot, so its length is capped at 1.
    const length = Math.hypot(...step);
    weights = weights.map((weight, at) => weight + step[at]! / Math.max(1, length));
    if (length ** 2 < SETTLED) break;
  }
  return weights;
}
