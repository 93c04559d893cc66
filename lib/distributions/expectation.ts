/** Expectations under any law: a sum over its atoms, and an integral over the chart of each continuous piece. */
import { Refusal } from "../checks/refusal.js";
import { addCurve, type Curve, type Estimate, flatCurve, ROUNDING } from "../numerics/estimate.js";
import { WITH_ENDS } from "../numerics/gauss.js";
import { integrate, integrateMany } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { Sum } from "../numerics/sum.js";
import type { Atom, ChangeOfVariable, Distribution, Measure } from "./distribution.js";

/** The values from `from` up to, but not including, `to`. */
export interface Interval {
  from: number;
  to: number;
}

export const EVERYWHERE: Interval = { from: 0, to: Infinity };

/** What is asked of the weaker of the two rules. The stronger, whose value is used, is then exact to rounding. */
const TOLERANCE = 1e-12;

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
      return g(x, logWeight + logDensity, x > 1e300 && variable.logValue ? variable.logValue(z) : Math.log(x));
    };
    const part = integrate(integrand, breaksOf(variable, interval), tolerance, WITH_ENDS);
    if (part.error === Infinity) return part;
    total.add(part.value);
    error += part.error;
  }
  // Kahan's correction turns an overflow into NaN.
  const value = Number.isNaN(total.value) ? Infinity : total.value;
  return { value, error: error + 16 * ROUNDING * Math.abs(value) };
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

/** P(X in `interval`), from whichever side keeps its digits. */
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

/** The least and the greatest value that X can take in `interval`. */
export function supportIn(distribution: Distribution, interval: Interval): { min: number; max: number } {
  const atoms = atomsIn(distribution, interval);
  const ends = distribution.pieces
    .map(({ min, max }) => [Math.max(min, interval.from), Math.min(max, interval.to)])
    .flatMap(([min, max]) => (min < max ? [min, max] : []));
  if (atoms.length > 0) ends.push(atoms[0].value, atoms[atoms.length - 1].value);
  return { min: Math.min(...ends), max: Math.max(...ends) };
}

/** E[(X - level)₊^order] / order!, which is the tail integrated `order` times. `Infinity` if it diverges. */
export function excessMoment(distribution: Distribution, level: number, order = 1): number {
  if (order === 0) return distribution.survival(level);
  if (distribution.tailIndex <= order) return Infinity;
  if (level >= distribution.max) return 0;
  if (level === 0 && order === 1) return distribution.mean;
  const power: Weighted = (x, logWeight, logX) =>
    x > level ? Math.exp(logWeight + order * (x > 1e300 ? logX : Math.log(x - level))) : 0;
  // Near the top of a bounded law, or for one that is nearly constant, x - level has lost digits.
  const spread =
    Math.min(distribution.max, distribution.inverseSurvival(Math.max(distribution.survival(level) / 2, 1e-320))) -
    level;
  const tolerance = TOLERANCE + (spread > 0 ? (64 * ROUNDING * level) / spread : 0);
  let { value } = expectation(distribution, power, { from: level, to: Infinity }, tolerance);
  for (let k = 2; k <= order; k++) value /= k;
  return value;
}

/** ln E[e^rX | X in `interval`], with its relative accuracy kept near r = 0. */
export function cumulant(distribution: Distribution, r: number, interval = EVERYWHERE): Estimate {
  const closed = (value: number): Estimate => ({ value, error: 16 * ROUNDING * Math.abs(value) });
  if (r === 0) return closed(0);
  if (interval.to === Infinity && r > 0 && r >= distribution.abscissa) return closed(Infinity);
  if (distribution.cumulant && interval.from === 0 && interval.to === Infinity) return closed(distribution.cumulant(r));
  const logProbability = Math.log(probabilityOf(distribution, interval));
  const gainWithin = (tolerance: number): Estimate => {
    const term: Weighted = (x, logWeight) =>
      r * x > 40
        ? Math.exp(logWeight - logProbability + r * x)
        : Math.exp(logWeight - logProbability) * Math.expm1(r * x);
    try {
      return expectation(distribution, term, interval, tolerance);
    } catch (error) {
      // Where rx and the tail's own exponent nearly cancel, far out, the integrand has few digits.
      if (error instanceof Refusal && tolerance < 0.1) return gainWithin(1e4 * tolerance);
      throw error;
    }
  };
  const gain = gainWithin(TOLERANCE);
  if (gain.value > -0.5 && gain.value < 1e200)
    return { value: Math.log1p(gain.value), error: gain.error / (1 + gain.value) };
  // Measured from the end of the support where e^rx is largest, nothing overflows.
  const end = supportIn(distribution, interval)[r > 0 ? "max" : "min"];
  if (end === Infinity) return closed(Math.log(gain.value));
  const tolerance = TOLERANCE + 64 * ROUNDING * Math.abs(r * end);
  const rest = expectation(
    distribution,
    (x, logWeight) => Math.exp(logWeight - logProbability + r * (x - end)),
    interval,
    tolerance,
  );
  const { value, error } = closed(r * end + Math.log(rest.value));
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
    Math.exp(logWeight + 2 * (x > 1e300 ? logX : Math.log(Math.abs(x - mean))));
  // If the distribution is narrow beside its mean, x - mean has lost digits.
  const spread = distribution.inverseSurvival(0.1) - distribution.inverseSurvival(0.9);
  return expectation(distribution, square, EVERYWHERE, TOLERANCE + (spread > 0 ? (64 * ROUNDING * mean) / spread : 0))
    .value;
}
