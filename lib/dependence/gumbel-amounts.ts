/**
 * Gumbel's copula between amounts. Any Archimedean copula with upper tail dependence has the q of a Gumbel copula
 * (thesis, Proposition 1.4.18). Its integral over the simplex is a moment of a sum:
 *
 *   q(n) = E[S^α] / E[Y^α],   S = Y₁ + ... + Yₙ,   Y = E^(-1/αθ) with E unit exponential.
 *
 * A whole α expands into moments of Y. For any other, take a whole m above α, and let K be Poisson with mean sS. Then
 *
 *   E[S^α] = m! / Γ(m - α) ∫ s^(-α-1) P(K = m) ds,
 *
 * and K is a sum of n independent counts. So the cost does not grow with the dimension of the simplex.
 */
import { Refusal } from "../checks/refusal.js";
import { averageOver, type CountDistribution, maxCount } from "../numerics/counts.js";
import { type Estimate, ROUNDING } from "../numerics/estimate.js";
import { logGamma } from "../numerics/gamma.js";
import { integrate, integrateMany } from "../numerics/quadrature.js";
import { partition, range } from "../numerics/range.js";
import { INDEPENDENT } from "./extremes.js";
import { type Gumbel, sampleKanter } from "./gumbel.js";
import { ALONE, type DependenceStructure } from "./structure.js";

const MAX_SHAPE = 50;
const TOLERANCE = 1e-11;

export function gumbelStructure({ theta }: Gumbel): DependenceStructure {
  if (theta === 1) return INDEPENDENT;
  return {
    tailCoefficient: (count, shape) => coefficient(count, shape, theta),
    isTailIndependent: false,
    spectralMeasure: () => ({ gumbels: [{ weight: 1, theta }] }),
    construction: "factor",
    sampler(claim, draws) {
      let logFrailty = 0;
      return {
        start() {
          logFrailty = (theta - 1) * sampleKanter(theta, draws.level(true), draws.random);
        },
        block: () => ALONE,
        given: {
          draw: () =>
            claim.inverseSurvival(-Math.expm1(-Math.exp((logHazard(draws.level(false)) - logFrailty) / theta))),
          tail: (x) => -Math.expm1(-Math.exp(logFrailty + theta * logHazard(claim.survival(x)))),
        },
      };
    },
  };
}

/** ln(-ln(1 - p)). */
function logHazard(p: number): number {
  return Math.log(-Math.log1p(-p));
}

/** The terms with one Y alone give n exactly, and are left out of the sums: near θ = 1 they converge slowly. */
function coefficient(count: CountDistribution, shape: number, theta: number): Estimate {
  if (shape > MAX_SHAPE) throw new Refusal(`under Gumbel's copula the limit on the tail index is ${MAX_SHAPE}`);
  const mean = averageOver(count, (n) => n);
  const index = shape * theta;
  const logMoment = logGamma((theta - 1) / theta);
  const rounding = ROUNDING * (100 * (1 + shape) ** 1.5 + 8 * Math.sqrt(maxCount(count)));
  if (Number.isInteger(shape)) {
    const series = range(0, shape).map((j) => (j < shape ? Math.exp(logGamma(1 - j / index) - logGamma(j + 1)) : 0));
    const value = mean + Math.exp(logGamma(shape + 1) - logMoment) * sharedTerms(count, series, 0);
    return { value, error: rounding * value };
  }

  const order = Math.ceil(shape + 0.5);
  const logFactorials = range(0, order).map((j) => logGamma(j + 1));
  /** At s = e^x, P(K₁ > 0), then P(K₁ = j) s^(-αj/m) for j from 1 to m, which keeps each in range. */
  const countOfOne = (x: number): Float64Array => {
    const from = Math.min(index * (x - 7), 0);
    const doublings = range(0, Math.log2(1 - from)).map((k) => -(2 ** k));
    const fall = [-40, -20, -10, -4, -1, 1, 3, 5].map((logMean) => index * (x - logMean));
    const atLevel = (w: number): number[] => {
      const logMean = x - w / index;
      const logDensity = w - Math.exp(w);
      const poissonMean = Math.exp(logMean);
      return logFactorials.map((logFactorial, j) =>
        j === 0
          ? -Math.expm1(-poissonMean) * Math.exp(logDensity)
          : Math.exp(logDensity + j * (logMean - (shape * x) / order) - poissonMean - logFactorial),
      );
    };
    const breaks = partition(from, 6.6, [...doublings, ...fall, 0, 1, 2, 3, 4, 5]);
    const { value } = integrateMany(atLevel, order + 1, breaks, TOLERANCE + 100 * ROUNDING * Math.abs(x));
    value[0] -= Math.expm1(-Math.exp(from));
    return value;
  };
  const integrand = (x: number): number => {
    const series = countOfOne(x);
    const logNone = Math.log1p(-Math.min(series[0], 1 - ROUNDING));
    const crowded = averageOver(count, (n) => -n * Math.expm1((n - 1) * logNone));
    return sharedTerms(count, series, logNone) - crowded * series[order];
  };
  const unit = Math.max(1, 1 / index);
  const start = -unit * (4 + Math.log(maxCount(count) + 1));
  const fading = [1, 2, 4, 8, 16, 32].map((folds) => start - folds / Math.min(0.5, shape));
  const breaks = partition(fading[5], 7 + 7 / index, [...fading, ...range(start, 7 + 7 / index, 2 * unit)]);
  const excess = integrate(integrand, breaks, 10 * TOLERANCE);
  const scale = Math.exp(logFactorials[order] - logGamma(order - shape) - logMoment);
  const value = mean + scale * excess.value;
  return { value, error: scale * excess.error + (rounding + TOLERANCE / 10) * (value + mean) };
}

/** The part of E[last coefficient of f(z)^N] to which two or more factors contribute. f(0) is e^`logFirst`. */
function sharedTerms(count: CountDistribution, series: ArrayLike<number>, logFirst: number): number {
  const order = series.length - 1;
  const choices = count.masses.map((mass, i) => mass * (count.first + i));
  let power = Float64Array.from(series).fill(0, 0, 1);
  let total = 0;
  for (let k = 2; k <= order; k++) {
    const before = power;
    power = before.map((_, j) => before.subarray(0, j).reduce((sum, term, i) => sum + term * series[j - i], 0));
    for (let i = 0; i < choices.length; i++) choices[i] *= Math.max(count.first + i - k + 1, 0) / k;
    total += power[order] * averageOver({ ...count, masses: choices }, (n) => Math.exp((n - k) * logFirst));
  }
  return total;
}
