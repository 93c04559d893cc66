/**
 * Gumbel's copula between amounts. Any Archimedean copula with upper tail dependence has the tail coefficient q of a
 * Gumbel copula (thesis, Proposition 1.4.18). For a tail index α, its integral over the simplex is a moment of a sum:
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
import { rescored, type StandardScore } from "../distributions/rescored.js";
import { averageOver, type CountDistribution, maxCount } from "../numerics/counts.js";
import { type Estimate, ROUNDING } from "../numerics/estimate.js";
import { logGamma } from "../numerics/gamma.js";
import { integrate, integrateMany } from "../numerics/quadrature.js";
import { partition, range } from "../numerics/range.js";
import { INDEPENDENT } from "./extremes.js";
import { Conditional, locationFactor } from "./factor.js";
import { type Gumbel, gumbelFamily, sampleKanter } from "./gumbel.js";
import { ALONE, type DependenceStructure } from "./structure.js";

/** The cost grows with the cube of the tail index, and at this one the tail is hardly heavy any more. */
const MAX_TAIL_INDEX = 50;

/** The order m exceeds α by at least this, so that the integrand decays at a useful rate as s goes to 0. */
const MIN_ORDER_GAP = 0.5;

/** The relative tolerance of the inner integral, over E. The outer one, over s, is looser, so as not to chase its noise. */
const TOLERANCE = 1e-11;
const OUTER_TOLERANCE = 10 * TOLERANCE;

/** The tolerance applies to the coarse quadrature rule. The fine rule, whose value is used, gains at least a digit. */
const INNER_ERROR = TOLERANCE / 10;

/** An exponent as large as |ln s| has a rounding error in proportion. The inner tolerance allows this many of those. */
const EXPONENT_ROUNDINGS = 100;

/** A cautious allowance for rounding: this many times (1 + α)^1.5 for the series, and times √n for the mean over n. */
const SERIES_ROUNDINGS = 100;
const COUNT_ROUNDINGS = 8;

/** At a Poisson mean of e^7, about 1100, the probabilities of all counts up to m are negligible. */
const MAX_LOG_MEAN = 7;

/** Break points of the inner integral, as logarithms of the Poisson mean. */
const LOG_MEAN_BREAKS = [-40, -20, -10, -4, -1, 1, 3, 5];

/** The density of w = ln E is exp(w - e^w). It falls steeply over these break points, and underflows just past the end. */
const LOG_E_BREAKS = [0, 1, 2, 3, 4, 5];
const MAX_LOG_E = 6.6;

/** The left tail of the outer integrand starts where ln(ns) is about this far below 0, so that K is nearly always 0. */
const LEFT_TAIL_START = 4;

/** Its break points are where it has fallen by e to these powers. The last, 1e-14, ends the integral. */
const LEFT_TAIL_DECAYS = [1, 2, 4, 8, 16, 32];

/** Gumbel's distribution. The score of an amount is -ln(-ln F), and the frailty Θ turns it into (ln Θ + E) / θ. */
const GUMBEL: StandardScore = {
  name: "gumbel",
  cdf: (score) => Math.exp(-Math.exp(-score)),
  survival: (score) => -Math.expm1(-Math.exp(-score)),
  inverseCdf: (p) => -Math.log(-Math.log(p)),
  inverseSurvival: (p) => -logCumulativeHazard(p),
  logDensity: (score) => -score - Math.exp(-score),
  landmarks: [-6.6, -5, -4, -3, -2, -1, 0, 2, 5, 10, 20, 40, 80, 160, 320, 740],
  tailOrder: 1,
};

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
        conditional: {
          draw: () =>
            claim.inverseSurvival(
              -Math.expm1(-Math.exp((logCumulativeHazard(draws.level(false)) - logFrailty) / theta)),
            ),
          survival: (x) => -Math.expm1(-Math.exp(logFrailty + theta * logCumulativeHazard(claim.survival(x)))),
        },
      };
    },
    givenFactors(claim) {
      // The frailty's coordinate is ln Θ / (θ - 1), whatever the probability of a claim.
      const { density, landmarks } = gumbelFamily.frailty(theta, 0.5);
      const factor = locationFactor({ logDensity: (z) => Math.log(density(z)), landmarks }, (theta - 1) / theta);
      return new Conditional(factor, (location) => rescored(claim, { standard: GUMBEL, location, scale: 1 / theta }));
    },
  };
}

/** ln(-ln(1 - p)). */
function logCumulativeHazard(p: number): number {
  return Math.log(-Math.log1p(-p));
}

/** E[q(N)]. The terms that involve only one Y sum to n exactly. They are added apart, as near θ = 1 they converge slowly. */
function coefficient(count: CountDistribution, shape: number, theta: number): Estimate {
  if (shape > MAX_TAIL_INDEX)
    throw new Refusal(
      `the tail index is ${shape}, and under Gumbel's copula the limit is ${MAX_TAIL_INDEX}; use a smaller one or another dependence`,
    );
  const mean = averageOver(count, (n) => n);
  const index = shape * theta;
  const logMoment = logGamma((theta - 1) / theta);
  const rounding = ROUNDING * (SERIES_ROUNDINGS * (1 + shape) ** 1.5 + COUNT_ROUNDINGS * Math.sqrt(maxCount(count)));
  if (Number.isInteger(shape)) {
    const series = range(0, shape).map((j) => (j < shape ? Math.exp(logGamma(1 - j / index) - logGamma(j + 1)) : 0));
    const value = mean + Math.exp(logGamma(shape + 1) - logMoment) * crossTerms(count, series, 0);
    return { value, error: rounding * value };
  }

  const order = Math.ceil(shape + MIN_ORDER_GAP);
  const logFactorials = range(0, order).map((j) => logGamma(j + 1));
  /** For the count K₁ of one Y at s = e^x: P(K₁ > 0), then P(K₁ = j) s^(-αj/m) for j = 1 to m. The power prevents underflow. */
  const countOfOne = (x: number): Float64Array => {
    const from = Math.min(index * (x - MAX_LOG_MEAN), 0);
    const doublings = range(0, Math.log2(1 - from)).map((k) => -(2 ** k));
    const poissonBreaks = LOG_MEAN_BREAKS.map((logMean) => index * (x - logMean));
    const atLogE = (w: number): number[] => {
      const logMean = x - w / index;
      const logDensity = w - Math.exp(w);
      const poissonMean = Math.exp(logMean);
      return logFactorials.map((logFactorial, j) =>
        j === 0
          ? -Math.expm1(-poissonMean) * Math.exp(logDensity)
          : Math.exp(logDensity + j * (logMean - (shape * x) / order) - poissonMean - logFactorial),
      );
    };
    const breaks = partition(from, MAX_LOG_E, [...doublings, ...poissonBreaks, ...LOG_E_BREAKS]);
    const { value } = integrateMany(atLogE, order + 1, breaks, TOLERANCE + EXPONENT_ROUNDINGS * ROUNDING * Math.abs(x));
    value[0] -= Math.expm1(-Math.exp(from));
    return value;
  };
  const integrand = (x: number): number => {
    const series = countOfOne(x);
    const logNone = Math.log1p(-Math.min(series[0], 1 - ROUNDING));
    const notAlone = averageOver(count, (n) => -n * Math.expm1((n - 1) * logNone));
    return crossTerms(count, series, logNone) - notAlone * series[order];
  };
  const unit = Math.max(1, 1 / index);
  const start = -unit * (LEFT_TAIL_START + Math.log(maxCount(count) + 1));
  // Here the Poisson mean s E^(-1/αθ) is past its maximum for every E up to e^7, beyond which E has no mass.
  const end = MAX_LOG_MEAN + MAX_LOG_MEAN / index;
  const leftBreaks = LEFT_TAIL_DECAYS.map((decay) => start - decay / Math.min(MIN_ORDER_GAP, shape));
  const breaks = partition(leftBreaks[leftBreaks.length - 1], end, [...leftBreaks, ...range(start, end, 2 * unit)]);
  const excess = integrate(integrand, breaks, OUTER_TOLERANCE);
  const scale = Math.exp(logFactorials[order] - logGamma(order - shape) - logMoment);
  const value = mean + scale * excess.value;
  return { value, error: scale * excess.error + (rounding + INNER_ERROR) * (value + mean) };
}

/**
 * For the power series f with coefficients `series`, the mean over N of the coefficient of z^m in f(z)^N, counting only
 * the products in which two or more factors are not constant. m is the last index, and f(0) is taken as e^`logFirst`.
 */
function crossTerms(count: CountDistribution, series: ArrayLike<number>, logFirst: number): number {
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
