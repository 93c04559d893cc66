/**
 * The parametric families that are fitted by maximum likelihood. Amounts are first divided by their geometric mean, so
 * the starting values and limits here suit any unit of money.
 */
import { type Law, rescale } from "../../distributions/index.js";
import { logGamma } from "../../numerics/gamma.js";
import { LOG_ROOT_TWO_PI } from "../../numerics/normal.js";

export const FAMILY_NAMES = ["exponential", "gamma", "weibull", "lognormal", "pareto", "lomax", "burr"] as const;

/** The name of a parametric family of severity distributions. */
export type FamilyName = (typeof FAMILY_NAMES)[number];

/** Burr's family has the most parameters. A fit needs more distinct amounts than parameters. */
export const MAX_PARAMETERS = 3;

/** What the starting values are computed from. */
export interface SampleMoments {
  mean: number;
  /** The standard deviation of the logarithms of the amounts. */
  spread: number;
}

export interface ParametricFamily {
  /**
   * The range of each parameter, whose logarithm the search moves. Each is far wider than real claims need. It ends
   * where the family has all but turned into another, or where its formulas would overflow.
   */
  limits: [number, number][];
  start(moments: SampleMoments): number[];
  distribution(parameters: number[]): Law;
  logDensity(parameters: number[]): (x: number, logX: number) => number;
}

const SCALE: [number, number] = [1e-20, 1e20];

/** For a Weibull variable X, ln X has the standard deviation (π / √6) / shape. */
const WEIBULL_LOG_SPREAD = 1.28;

/** The mean of that ln X lies this many standard deviations below ln scale: Euler's constant over π / √6. */
const WEIBULL_LOG_OFFSET = 0.45;

/** Burr's family starts as the log-logistic, for which ln X has the standard deviation (π / √3) / shape. */
const LOG_LOGISTIC_LOG_SPREAD = 1.8;

/** Above this, ln(1 + e^x) equals x to the last digit of a double. */
const SOFT_PLUS_LINEAR_FROM = 40;

/** ln(1 + e^x), without overflow. */
const softPlus = (x: number): number => (x > SOFT_PLUS_LINEAR_FROM ? x : Math.log1p(Math.exp(x)));

/** The exponential and Pareto families are not here, since their estimates have closed forms even under truncation. */
export const FAMILIES: Record<Exclude<FamilyName, "exponential" | "pareto">, ParametricFamily> = {
  gamma: {
    limits: [[0.002, 1e6], SCALE],
    // The estimate of the shape is about 1 / (2 ln(mean / geometric mean)), and the geometric mean is 1.
    start: ({ mean }) => [0.5 / Math.log(mean), mean],
    // The search moves the mean in place of the rate, because its estimate is nearly uncorrelated with the shape's.
    distribution: ([shape, mean]) => ({ kind: "gamma", shape, rate: shape / mean }),
    logDensity: ([shape, mean]) => {
      const constant = shape * Math.log(shape / mean) - logGamma(shape);
      return (x, logX) => constant + (shape - 1) * logX - (shape * x) / mean;
    },
  },
  weibull: {
    limits: [[0.03, 900], SCALE],
    start: ({ spread }) => [WEIBULL_LOG_SPREAD / spread, Math.exp(WEIBULL_LOG_OFFSET * spread)],
    distribution: ([shape, scale]) => ({ kind: "weibull", shape, scale }),
    logDensity: ([shape, scale]) => {
      const logShape = Math.log(shape);
      const logScale = Math.log(scale);
      return (_, logX) => logShape - logX + shape * (logX - logScale) - Math.exp(shape * (logX - logScale));
    },
  },
  lognormal: {
    limits: [SCALE, [1e-5, 11]],
    start: ({ spread }) => [1, spread],
    distribution: ([median, sdlog]) => ({ kind: "lognormal", meanlog: Math.log(median), sdlog }),
    logDensity: ([median, sdlog]) => {
      const meanlog = Math.log(median);
      const constant = -Math.log(sdlog) - LOG_ROOT_TWO_PI;
      return (_, logX) => constant - logX - ((logX - meanlog) / sdlog) ** 2 / 2;
    },
  },
  lomax: {
    limits: [
      [0.01, 1000],
      [1e-6, 1e6],
    ],
    start: () => [2, 1],
    // The search moves scale / shape, which stays finite as the family tends to the exponential.
    distribution: ([shape, slope]) => ({ kind: "lomax", shape, scale: slope * shape }),
    logDensity: ([shape, slope]) => {
      const constant = -Math.log(slope);
      return (x) => constant - (shape + 1) * Math.log1p(x / (slope * shape));
    },
  },
  burr: {
    limits: [
      [0.01, 100],
      [0.05, 100],
      [1e-6, 1e9],
    ],
    start: ({ spread }) => [1, LOG_LOGISTIC_LOG_SPREAD / spread, 1],
    distribution: ([shape1, shape2, scale]) => ({ kind: "burr", shape1, shape2, scale }),
    logDensity: ([shape1, shape2, scale]) => {
      const constant = Math.log(shape1 * shape2);
      const logScale = Math.log(scale);
      return (_, logX) =>
        constant - logX + shape2 * (logX - logScale) - (shape1 + 1) * softPlus(shape2 * (logX - logScale));
    },
  },
};

/** The distribution of `factor` times a claim. Every family that a fit can give is closed under rescaling. */
export function scaled(law: Law, factor: number): Law {
  return rescale(law, factor) as Law;
}
