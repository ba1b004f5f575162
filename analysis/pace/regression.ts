// Least squares with priors, in which neither a wild observation nor a wrong prior has much say.
// Observations come in groups, each with a level of its own.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { joined } from '../../common/collections.ts';
import { median, sum } from '../../common/statistics.ts';

export interface Prior {
  mean?: number;
  deviation: number;
  /** Whether `deviation` is a multiple of the noise, and not in the term's own unit. */
  isRelative?: boolean;
}

/** Some of the model's terms, each by its index among the priors and times a factor, added up. */
export type Combination = readonly { term: number; factor: number }[];

export interface Observation {
  value: number;
  terms: Combination;
}

export interface Group {
  /** The terms that all its observations have, besides their own. */
  terms: Combination;
  observations: readonly Observation[];
}

export interface Problem {
  groups: readonly Group[];
  groupPrior: Prior;
  priors: readonly Prior[];
  /** A first guess at the standard deviation of an observation, and the least that it can be. */
  noise: { guess: number; least: number };
}

export interface FittedGroup {
  level: number;
  residuals: number[];
  /** How much each observation counts: 1, or less for one that is far out. */
  weights: number[];
}

export interface Fit {
  /** Of each term. */
  values: number[];
  groups: FittedGroup[];
  noise: number;
  standardErrorOf(combination: Combination): number;
}

type Estimate = Omit<Fit, 'standardErrorOf'>;

/** The normal equations: `matrix` times the values of the terms is `sums`. */
interface Equations {
  matrix: Float64Array[];
  sums: Float64Array;
}

/** Huber's limit: as good as least squares on normal noise, to within 5%. */
const HUBER_DEVIATIONS = 1.345;
const DEVIATIONS_PER_MEDIAN_RESIDUAL = 1.4826;
/** Priors are Student's t, so that data which are far from one overrule it. */
const PRIOR_DEGREES = 3;
const ROUNDS = 3;

export function valueOf(combination: Combination, values: readonly number[]): number {
  return combination.reduce((total, { term, factor }) => total + values[term]! * factor, 0);
}

export function huberWeight(residual: number, noise: number): number {
  return Math.min(1, (HUBER_DEVIATIONS * noise) / Math.abs(residual));
}

/** As how many observations a prior counts, when its term is at `value`. */
function priorWeight(
  { mean = 0, deviation, isRelative }: Prior,
  value: number,
  noise: number,
): number {
  const width = isRelative ? deviation * noise : deviation;
  return (
    ((noise / width) ** 2 * (PRIOR_DEGREES + 1)) / (PRIOR_DEGREES + ((value - mean) / width) ** 2)
  );
}

function addObservation(
  { matrix, sums }: Equations,
  { value, terms }: Observation,
  weight: number,
): void {
  for (const a of terms) {
    const row = matrix[a.term]!;
    sums[a.term]! += weight * a.factor * value;
    for (const b of terms) row[b.term]! += weight * (a.factor * b.factor);
  }
}

/** The weighted mean of some observations, as one. The model has `termCount` terms. */
function meanOf(
  observations: readonly Observation[],
  weights: readonly number[],
  termCount: number,
): Observation {
  const totalWeight = sum(weights);
  const factors = new Array<number>(termCount).fill(0);
  let value = 0;
  observations.forEach((observation, at) => {
    const share = weights[at]! / totalWeight;
    value += share * observation.value;
    for (const { term, factor } of observation.terms) factors[term]! += share * factor;
  });
  return {
    value,
    terms: factors.map((factor, term) => ({ term, factor })).filter(({ factor }) => factor !== 0),
  };
}

/**
 * Adds a group as a random effect, so that its level needs no term. How its observations differ from
 * their mean counts in full. The mean counts only as far as the level cannot explain it.
 */
function addGroup(
  equations: Equations,
  { terms, observations }: Group,
  weights: readonly number[],
  levelWeight: number,
): void {
  const totalWeight = sum(weights);
  const mean = meanOf(observations, weights, equations.sums.length);
  observations.forEach((observation, at) => addObservation(equations, observation, weights[at]!));
  addObservation(equations, mean, -totalWeight);
  const meanWeight = (totalWeight * levelWeight) / (totalWeight + levelWeight);
  addObservation(equations, { value: mean.value, terms: [...terms, ...mean.terms] }, meanWeight);
}

function normalEquations({ groups, groupPrior, priors }: Problem, estimate: Estimate): Equations {
  const { values, noise } = estimate;
  const zeros = (): Float64Array => new Float64Array(priors.length);
  const equations = { matrix: priors.map(zeros), sums: zeros() };
  estimate.groups.forEach(({ level, weights }, at) =>
    addGroup(equations, groups[at]!, weights, priorWeight(groupPrior, level, noise)),
  );
  priors.forEach((prior, term) => {
    const belief = { value: prior.mean ?? 0, terms: [{ term, factor: 1 }] };
    addObservation(equations, belief, priorWeight(prior, values[term]!, noise));
  });
  return equations;
}

/** From new values of the terms: each group's level, the noise, and by that each observation's weight. */
function nextEstimate(problem: Problem, last: Estimate, values: number[]): Estimate {
  const levelled = last.groups.map(({ level: lastLevel, weights }, group) => {
    const { terms: shared, observations } = problem.groups[group]!;
    const sharedValue = valueOf(shared, values);
    const unexplained = observations.map(
      ({ value, terms }) => value - sharedValue - valueOf(terms, values),
    );
    const total = sum(unexplained.map((value, at) => weights[at]! * value));
    const levelWeight = priorWeight(problem.groupPrior, lastLevel, last.noise);
    const level = total / (sum(weights) + levelWeight);
    return { level, residuals: unexplained.map((value) => value - level) };
  });
  const usualResidual =
    median(joined(levelled.map(({ residuals }) => residuals)).map(Math.abs)) ?? 0;
  const noise = Math.max(problem.noise.least, DEVIATIONS_PER_MEDIAN_RESIDUAL * usualResidual);
  const groups = levelled.map(({ level, residuals }) => ({
    level,
    residuals,
    weights: residuals.map((residual) => huberWeight(residual, noise)),
  }));
  return { values, groups, noise };
}

function solve(factorised: CholeskyDecomposition, sums: Float64Array): number[] {
  return factorised.solve(Matrix.columnVector(sums)).getColumn(0);
}

/** One round of iteratively reweighted least squares. */
function refit(problem: Problem, last: Estimate): Fit {
  const { matrix, sums } = normalEquations(problem, last);
  const factorised = new CholeskyDecomposition(new Matrix(matrix));
  return {
    ...nextEstimate(problem, last, solve(factorised, sums)),
    standardErrorOf(combination) {
      const factors = new Float64Array(sums.length);
      for (const { term, factor } of combination) factors[term]! += factor;
      return last.noise * Math.sqrt(valueOf(combination, solve(factorised, factors)));
    },
  };
}

export function regress(problem: Problem): Fit {
  let fit = refit(problem, {
    values: problem.priors.map(({ mean = 0 }) => mean),
    groups: problem.groups.map((group) => ({
      level: 0,
      residuals: [],
      weights: group.observations.map(() => 1),
    })),
    noise: problem.noise.guess,
  });
  for (let round = 1; round < ROUNDS; round++) fit = refit(problem, fit);
  return fit;
}
