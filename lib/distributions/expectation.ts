/** Expectations under any distribution: a sum over its atoms, and an integral over each of its continuous pieces. */
import { addCurve, type Curve, type Estimate, flatCurve, ROUNDING } from "../numerics/estimate.js";
import { WITH_ENDS } from "../numerics/gauss.js";
import { integrate, integrateMany, QuadratureFailure } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { MIN_LOG1P_ARGUMENT } from "../numerics/special.js";
import { Sum } from "../numerics/sum.js";
import type { Atom, ChangeOfVariable, Distribution, Measure } from "./distribution.js";

/** The values from `from` up to, but not including, `to`. */
export interface Interval {
  from: number;
  to: number;
}

export const EVERYWHERE: Interval = { from: 0, to: Infinity };

/** The relative tolerance for the coarse quadrature rule. The fine rule, whose value is used, is then exact to rounding. */
const TOLERANCE = 1e-12;

/** Past this, x is about to overflow or has done so, and only its logarithm is used. */
export const NEAR_OVERFLOW = 1e300;

/** The roundings allowed for a formula of a few elementary functions. */
const FORMULA_ROUNDINGS = 16;

/** Where an integrand loses digits to a subtraction, the tolerance is raised by this many times its rounding error. */
const CANCELLATION_MARGIN = 64;

/** Stands in for a probability that has underflowed, so that its quantile is finite. */
const MIN_PROBABILITY = 1e-320;

/** Past this exponent, e^x - 1 rounds to e^x. */
const EXPM1_IS_EXP = 40;

/** After the quadrature for a cumulant fails, it is tried with four digits fewer, until no digit is left to give up. */
const RETRY_FACTOR = 1e4;
const MAX_RETRY_TOLERANCE = 0.1;

/** Past this, terms of E[e^rX] may be close to overflow, so the cumulant is computed from a shifted exponent. */
const MAX_UNSHIFTED = 1e200;

/** g(x) times a weight. The weight comes as its logarithm, so that a large g may make up for its underflow. */
export type Weighted = (x: number, logWeight: number, logX: number) => number;

export function atomsIn(distribution: Measure, { from, to }: Interval): Atom[] {
  return distribution.atoms().filter(({ value }) => value >= from && value < to);
}

export function breaksOf({ coordinate, landmarks }: ChangeOfVariable, { from, to }: Interval): number[] {
  const first = Math.max(from > 0 ? coordinate(from) : -Infinity, landmarks[0]);
  const last = Math.min(to < Infinity ? coordinate(to) : Infinity, landmarks[landmarks.length - 1]);
  return first < last ? partition(first, last, landmarks) : [];
}

/** E[g(X); X in `interval`]. */
export function expectation(
  distribution: Distribution,
  g: Weighted,
  interval = EVERYWHERE,
  tolerance = TOLERANCE,
): Estimate {
  const total = new Sum();
  let error = 0;
  for (const { value, weight } of atomsIn(distribution, interval))
    total.add(g(value, Math.log(weight), Math.log(value)));
  for (const { weight, variable } of distribution.pieces) {
    const logWeight = Math.log(weight);
    const integrand = (z: number): number => {
      const x = variable.value(z);
      const logDensity = variable.logDensity(z);
      if (logDensity === -Infinity) return 0;
      return g(x, logWeight + logDensity, x > NEAR_OVERFLOW && variable.logValue ? variable.logValue(z) : Math.log(x));
    };
    const part = integrate(integrand, breaksOf(variable, interval), tolerance, WITH_ENDS);
    if (part.error === Infinity) return part;
    total.add(part.value);
    error += part.error;
  }
  // Kahan's correction turns an overflow into NaN.
  const value = Number.isNaN(total.value) ? Infinity : total.value;
  return { value, error: error + FORMULA_ROUNDINGS * ROUNDING * Math.abs(value) };
}

/** The same for each entry of a bounded `g`, which may return nothing where it is 0. See `integrateMany`. */
export function expectations(
  distribution: Distribution,
  g: (x: number) => Float64Array | undefined,
  length: number,
  interval: Interval,
  floor?: number,
): Curve {
  const total = flatCurve(length);
  for (const { value, weight } of atomsIn(distribution, interval)) {
    const values = g(value);
    if (values) for (let j = 0; j < length; j++) total.value[j] += weight * values[j];
  }
  for (const { weight, variable } of distribution.pieces) {
    const integrand = (z: number): Float64Array | undefined => {
      const density = Math.exp(variable.logDensity(z));
      const values = density > 0 ? g(variable.value(z)) : undefined;
      if (values) for (let j = 0; j < length; j++) values[j] *= density;
      return values;
    };
    addCurve(total, integrateMany(integrand, length, breaksOf(variable, interval), TOLERANCE, floor), weight);
  }
  return total;
}

/** P(X in `interval`), from the cdf or the survival function, whichever is smaller and so keeps its digits. */
export function probabilityOf(distribution: Distribution, interval: Interval): number {
  const { from, to } = interval;
  if (from === 0 && to === Infinity) return 1;
  const total = new Sum();
  for (const { weight } of atomsIn(distribution, interval)) total.add(weight);
  for (const { weight, cdf, survival } of distribution.pieces) {
    total.add(weight * Math.max(0, survival(from) < 0.5 ? survival(from) - survival(to) : cdf(to) - cdf(from)));
  }
  return Math.min(total.value, 1);
}

/** The smallest and the largest value that X can take in `interval`. */
export function supportIn(distribution: Distribution, interval: Interval): { min: number; max: number } {
  const atoms = atomsIn(distribution, interval);
  const ends = distribution.pieces
    .map(({ min, max }) => [Math.max(min, interval.from), Math.min(max, interval.to)])
    .flatMap(([min, max]) => (min < max ? [min, max] : []));
  if (atoms.length > 0) ends.push(atoms[0].value, atoms[atoms.length - 1].value);
  return { min: Math.min(...ends), max: Math.max(...ends) };
}

/** E[(X - level)₊^order] / order!, which is the survival function integrated `order` times. `Infinity` if it diverges. */
export function excessMoment(distribution: Distribution, level: number, order = 1): number {
  if (order === 0) return distribution.survival(level);
  if (distribution.tailIndex <= order) return Infinity;
  if (level >= distribution.max) return 0;
  if (level === 0 && order === 1) return distribution.mean;
  const power: Weighted = (x, logWeight, logX) =>
    x > level ? Math.exp(logWeight + order * (x > NEAR_OVERFLOW ? logX : Math.log(x - level))) : 0;
  // Near the top of a bounded distribution, or for one that is nearly constant, x - level has lost digits.
  const spread =
    Math.min(
      distribution.max,
      distribution.inverseSurvival(Math.max(distribution.survival(level) / 2, MIN_PROBABILITY)),
    ) - level;
  const tolerance = TOLERANCE + (spread > 0 ? (CANCELLATION_MARGIN * ROUNDING * level) / spread : 0);
  let { value } = expectation(distribution, power, { from: level, to: Infinity }, tolerance);
  for (let k = 2; k <= order; k++) value /= k;
  return value;
}

/** ln E[e^rX | X in `interval`], with its relative accuracy kept near r = 0. */
export function cumulant(distribution: Distribution, r: number, interval = EVERYWHERE): Estimate {
  const rounded = (value: number): Estimate => ({ value, error: FORMULA_ROUNDINGS * ROUNDING * Math.abs(value) });
  if (r === 0) return rounded(0);
  if (interval.to === Infinity && r > 0 && r >= distribution.abscissa) return rounded(Infinity);
  if (distribution.cumulant && interval.from === 0 && interval.to === Infinity)
    return rounded(distribution.cumulant(r));
  const logProbability = Math.log(probabilityOf(distribution, interval));
  const meanExpm1Within = (tolerance: number): Estimate => {
    const term: Weighted = (x, logWeight) =>
      r * x > EXPM1_IS_EXP
        ? Math.exp(logWeight - logProbability + r * x)
        : Math.exp(logWeight - logProbability) * Math.expm1(r * x);
    try {
      return expectation(distribution, term, interval, tolerance);
    } catch (error) {
      // Near the abscissa of convergence, rx and the log density nearly cancel at large x, which leaves few digits.
      if (error instanceof QuadratureFailure && tolerance < MAX_RETRY_TOLERANCE)
        return meanExpm1Within(RETRY_FACTOR * tolerance);
      throw error;
    }
  };
  const meanExpm1 = meanExpm1Within(TOLERANCE);
  if (meanExpm1.value > MIN_LOG1P_ARGUMENT && meanExpm1.value < MAX_UNSHIFTED)
    return { value: Math.log1p(meanExpm1.value), error: meanExpm1.error / (1 + meanExpm1.value) };
  // With x measured from the end of the support at which e^rx is largest, no term overflows.
  const end = supportIn(distribution, interval)[r > 0 ? "max" : "min"];
  if (end === Infinity) return rounded(Math.log(meanExpm1.value));
  const tolerance = TOLERANCE + CANCELLATION_MARGIN * ROUNDING * Math.abs(r * end);
  const rest = expectation(
    distribution,
    (x, logWeight) => Math.exp(logWeight - logProbability + r * (x - end)),
    interval,
    tolerance,
  );
  const { value, error } = rounded(r * end + Math.log(rest.value));
  return { value, error: error + (rest.error / rest.value || 0) };
}

/** E[min(X, limit)], from positive terms. */
export function limitedMean(distribution: Distribution, limit: number): number {
  if (limit <= distribution.min) return limit;
  if (limit >= distribution.max) return distribution.mean;
  if (distribution.limitedMean) return distribution.limitedMean(limit);
  const below = expectation(distribution, (_, logWeight, logX) => Math.exp(logWeight + logX), { from: 0, to: limit });
  return Math.min(below.value + limit * probabilityOf(distribution, { from: limit, to: Infinity }), limit);
}

/** E[(X - mean)²], for a distribution that has no closed form for it. */
export function varianceByQuadrature(distribution: Distribution): number {
  const { mean, tailIndex } = distribution;
  if (tailIndex <= 2) return Infinity;
  const square: Weighted = (x, logWeight, logX) =>
    Math.exp(logWeight + 2 * (x > NEAR_OVERFLOW ? logX : Math.log(Math.abs(x - mean))));
  // If the distribution is narrow beside its mean, x - mean has lost digits. The interdecile range is its width.
  const spread = distribution.inverseSurvival(0.1) - distribution.inverseSurvival(0.9);
  return expectation(
    distribution,
    square,
    EVERYWHERE,
    TOLERANCE + (spread > 0 ? (CANCELLATION_MARGIN * ROUNDING * mean) / spread : 0),
  ).value;
}
