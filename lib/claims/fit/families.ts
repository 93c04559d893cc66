/** The laws that are fitted by maximum likelihood. They see amounts in units of their geometric mean. */
import type { Law } from "../../distributions/index.js";
import { logGamma } from "../../numerics/gamma.js";
import { LOG_ROOT_TWO_PI } from "../../numerics/normal.js";

export const FAMILY_NAMES = ["exponential", "gamma", "weibull", "lognormal", "pareto", "lomax", "burr"] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

/** What a search starts from: the mean, and the standard deviation of the logarithms. */
export interface SampleMoments {
  mean: number;
  spread: number;
}

export interface ParametricFamily {
  /** The limits of the search, for each parameter. It runs on their logarithms. */
  limits: [number, number][];
  start(moments: SampleMoments): number[];
  law(parameters: number[]): Law;
  logDensity(parameters: number[]): (x: number, logX: number) => number;
}

const SCALE: [number, number] = [1e-20, 1e20];

/** ln(1 + e^x). */
const softPlus = (x: number): number => (x > 40 ? x : Math.log1p(Math.exp(x)));

/** The exponential law and Pareto's have closed forms, with a threshold too, and need no search. */
export const FAMILIES: Record<Exclude<FamilyName, "exponential" | "pareto">, ParametricFamily> = {
  gamma: {
    limits: [[0.002, 1e6], SCALE],
    start: ({ mean }) => [0.5 / Math.log(mean), mean],
    // The mean is nearly uncorrelated with the shape, which the rate is not.
    law: ([shape, mean]) => ({ kind: "gamma", shape, rate: shape / mean }),
    logDensity: ([shape, mean]) => {
      const constant = shape * Math.log(shape / mean) - logGamma(shape);
      return (x, logX) => constant + (shape - 1) * logX - (shape * x) / mean;
    },
  },
  weibull: {
    limits: [[0.03, 900], SCALE],
    start: ({ spread }) => [1.28 / spread, Math.exp(0.45 * spread)],
    law: ([shape, scale]) => ({ kind: "weibull", shape, scale }),
    logDensity: ([shape, scale]) => {
      const logShape = Math.log(shape);
      const logScale = Math.log(scale);
      return (_, logX) => logShape - logX + shape * (logX - logScale) - Math.exp(shape * (logX - logScale));
    },
  },
  lognormal: {
    limits: [SCALE, [1e-5, 11]],
    start: ({ spread }) => [1, spread],
    law: ([median, sdlog]) => ({ kind: "lognormal", meanlog: Math.log(median), sdlog }),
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
    law: ([shape, slope]) => ({ kind: "lomax", shape, scale: slope * shape }),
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
    start: ({ spread }) => [1, 1.8 / spread, 1],
    law: ([shape1, shape2, scale]) => ({ kind: "burr", shape1, shape2, scale }),
    logDensity: ([shape1, shape2, scale]) => {
      const constant = Math.log(shape1 * shape2);
      const logScale = Math.log(scale);
      return (_, logX) =>
        constant - logX + shape2 * (logX - logScale) - (shape1 + 1) * softPlus(shape2 * (logX - logScale));
    },
  },
};

/** The law of `factor` times a claim, for the laws that a fit can give. */
export function scaled(law: Law, factor: number): Law {
  switch (law.kind) {
    case "exponential":
    case "gamma":
      return { ...law, rate: law.rate / factor };
    case "weibull":
    case "lomax":
    case "burr":
      return { ...law, scale: law.scale * factor };
    case "lognormal":
      return { ...law, meanlog: law.meanlog + Math.log(factor) };
    case "pareto":
      return { ...law, min: law.min * factor };
    case "generalized-pareto":
      return { ...law, scale: law.scale * factor, min: (law.min ?? 0) * factor };
    case "truncated":
      return { ...law, law: scaled(law.law, factor), min: law.min * factor };
    default:
      throw new Error(`a fit gives no "${law.kind}" law to scale`);
  }
}
