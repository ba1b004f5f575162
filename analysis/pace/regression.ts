// Least squares with priors, in which neither a wild observation nor a wrong prior has much say.
// Observations come in groups, each with a level of its own.
import { median } from '../../common/statistics.ts';
import { factorise, solve, varianceOf, type Triangle } from './cholesky.ts';

export interface Prior {
  mean?: number;
  deviation: number;
  /** Whether `deviation` is a multiple of the noise, and not in the term's own unit. */
  isRelative?: boolean;
}

/** Each observation is a sum of `width` terms, each times a factor. Flat arrays are several times quicker. */
export interface Design {
  width: number;
  terms: Int32Array;
  factors: Float64Array;
}

export interface Problem extends Design {
  observed: Float64Array;
  /** Where each group ends. The next begins there. */
  groupEnds: readonly number[];
  /** For each group, the terms that all its observations have besides their own, each once. */
  groupTerms: readonly (readonly number[])[];
  groupPrior: Prior;
  priors: readonly Prior[];
  /** A first guess at the standard deviation of an observation, and the least that it can be. */
  noise: { guess: number; least: number };
}

export interface Fit {
  values: Float64Array;
  levels: Float64Array;
  noise: number;
  /** Each observation's residual, cut off where it no longer counts in full. */
  residuals: Float64Array;
  /** The share of each residual that is left. */
  weights: Float64Array;
  /** The standard error of a weighted sum of the terms. */
  errorOf(weights: Float64Array): number;
}

/** Huber's limit: as good as least squares on normal noise, to within 5%. */
export const HUBER_DEVIATIONS = 1.345;
const DEVIATIONS_PER_MEDIAN_RESIDUAL = 1.4826;
/** Priors are Student's t, so that data which are far from one overrule it. */
const PRIOR_DEGREES = 3;
const ROUNDS = 3;

export function predicted(
  { width, terms, factors }: Design,
  row: number,
  values: Float64Array,
): number {
  let total = 0;
  for (let at = row * width; at < (row + 1) * width; at++)
    total += values[terms[at]!]! * factors[at]!;
  return total;
}

export function sumOf(terms: readonly number[], values: Float64Array): number {
  let total = 0;
  for (const term of terms) total += values[term]!;
  return total;
}

/** As how many observations a prior counts, when its term is at `value`. */
function pullOf({ mean = 0, deviation, isRelative }: Prior, value: number, noise: number): number {
  const width = isRelative ? deviation * noise : deviation;
  return (
    ((noise / width) ** 2 * (PRIOR_DEGREES + 1)) / (PRIOR_DEGREES + ((value - mean) / width) ** 2)
  );
}

type State = Omit<Fit, 'errorOf'>;

/** Of each pair of terms, only one side of the diagonal is filled. */
interface Equations extends Triangle {
  sums: Float64Array;
}

// Each loop has a small function of its own, which V8 then compiles early, and once.

/** Adds `count` of `values`, times `factor`, to `cells` from `from` on. */
function addScaled(
  cells: Float64Array,
  from: number,
  values: Float64Array,
  count: number,
  factor: number,
): void {
  for (let at = 0; at < count; at++) cells[from + at]! += factor * values[at]!;
}

/** `cross` gathers its weighted factors, by term. */
function addObservation(
  { size, cells, sums }: Equations,
  { width, terms, factors, observed }: Problem,
  weights: Float64Array,
  row: number,
  cross: Float64Array,
): void {
  const first = row * width;
  for (let a = first; a < first + width; a++) {
    const term = terms[a]!;
    const weighted = weights[row]! * factors[a]!;
    cross[term]! += weighted;
    sums[term]! += weighted * observed[row]!;
    for (let b = first; b <= a; b++) cells[term * size + terms[b]!]! += weighted * factors[b]!;
  }
}

/** Adds a group's observations, and takes its own level out again, which halves the size of the equations. */
function addGroup(
  equations: Equations,
  problem: Problem,
  { weights, levels, noise }: State,
  group: number,
  cross: Float64Array,
): void {
  const { size, cells, sums } = equations;
  const { observed, groupEnds } = problem;
  let total = 0;
  let totalObserved = 0;
  cross.fill(0);
  for (let row = groupEnds[group - 1] ?? 0; row < groupEnds[group]!; row++) {
    total += weights[row]!;
    totalObserved += weights[row]! * observed[row]!;
    addObservation(equations, problem, weights, row, cross);
  }
  // What all its rows share needs adding only once.
  for (const term of problem.groupTerms[group]!) {
    cross[term] = total;
    sums[term]! += totalObserved;
    addScaled(cells, term * size, cross, size, 1);
  }
  total += pullOf(problem.groupPrior, levels[group]!, noise);
  for (let a = 0; a < size; a++) {
    if (cross[a] === 0) continue;
    const share = cross[a]! / total;
    sums[a]! -= share * totalObserved;
    addScaled(cells, a * size, cross, a + 1, -share);
  }
}

/** Adds what lies above the diagonal to its mirror image. */
function fold({ size, cells }: Triangle): void {
  for (let a = 0; a < size; a++)
    for (let b = 0; b < a; b++) cells[a * size + b]! += cells[b * size + a]!;
}

/** Leaves the equations factorised. */
function solveTerms(problem: Problem, state: State, equations: Equations): void {
  const { size, cells, sums } = equations;
  const cross = new Float64Array(size);
  cells.fill(0);
  sums.fill(0);
  problem.groupEnds.forEach((_, group) => addGroup(equations, problem, state, group, cross));
  problem.priors.forEach((prior, term) => {
    const pull = pullOf(prior, state.values[term]!, state.noise);
    sums[term]! += pull * (prior.mean ?? 0);
    cells[term * size + term]! += pull;
  });
  fold(equations);
  factorise(equations);
  solve(equations, sums);
  state.values.set(sums);
}

function solveLevels(problem: Problem, { values, weights, levels, residuals, noise }: State): void {
  let start = 0;
  problem.groupEnds.forEach((end, group) => {
    let total = pullOf(problem.groupPrior, levels[group]!, noise);
    let left = 0;
    const shared = sumOf(problem.groupTerms[group]!, values);
    for (let row = start; row < end; row++) {
      residuals[row] = problem.observed[row]! - shared - predicted(problem, row, values);
      total += weights[row]!;
      left += weights[row]! * residuals[row]!;
    }
    levels[group] = left / total;
    for (; start < end; start++) residuals[start]! -= levels[group];
  });
}

/** Judges the noise afresh, and by that each observation's weight. */
function reweigh(state: State, leastNoise: number): void {
  const { residuals, weights } = state;
  for (let row = 0; row < residuals.length; row++) weights[row] = Math.abs(residuals[row]!);
  state.noise = Math.max(leastNoise, DEVIATIONS_PER_MEDIAN_RESIDUAL * (median(weights) ?? 0));
  for (let row = 0; row < residuals.length; row++) {
    weights[row] = Math.min(1, (HUBER_DEVIATIONS * state.noise) / weights[row]!);
    residuals[row]! *= weights[row]!;
  }
}

export function regress(problem: Problem): Fit {
  const state: State = {
    values: Float64Array.from(problem.priors, ({ mean = 0 }) => mean),
    levels: new Float64Array(problem.groupEnds.length),
    residuals: new Float64Array(problem.observed.length),
    weights: new Float64Array(problem.observed.length).fill(1),
    noise: problem.noise.guess,
  };
  const size = problem.priors.length;
  const equations = { size, cells: new Float64Array(size * size), sums: new Float64Array(size) };
  let solvedNoise = state.noise;
  for (let round = 0; round < ROUNDS; round++) {
    solvedNoise = state.noise;
    solveTerms(problem, state, equations);
    solveLevels(problem, state);
    reweigh(state, problem.noise.least);
  }
  const { values, levels, residuals, weights, noise } = state;
  return {
    values,
    levels,
    residuals,
    weights,
    noise,
    errorOf: (sum) => solvedNoise * Math.sqrt(varianceOf(equations, sum)),
  };
}
