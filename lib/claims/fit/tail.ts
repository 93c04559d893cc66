/** Peaks over threshold: the generalized Pareto distribution of the largest claims, by maximum likelihood. */
import { type GeneralizedPareto, generalizedPareto } from "../../distributions/generalized-pareto.js";
import { nelderMead } from "../../numerics/nelder-mead.js";
import { meanOf, sizeOf, splitAt, type WeightedSample } from "./sample.js";

/** With fewer claims in the tail, the standard error of the shape is above 0.3 or so, and the estimate says little. */
export const MIN_EXCESSES = 10;

/** Claims capped at one limit may be many and yet all equal, which leaves nothing to fit two parameters to. */
export const MIN_DISTINCT_EXCESSES = 5;

/** Below this shape, maximum likelihood loses its usual properties, and the standard error does not hold. */
export const MIN_SHAPE = -0.5;

/** At this shape a claim ten times as rare is already 100,000 times as large, which is beyond any real portfolio. */
const MAX_SHAPE = 5;

/** The likelihood divides by the shape, so this stands in for a shape of exactly 0. */
const NEAR_ZERO_SHAPE = 1e-12;

/**
 * The search starts from a moderately heavy tail: this shape, and this logarithm of the scale over the typical excess.
 */
const START = { shape: 0.3, logScale: 0.3 };

/** By default the tail holds one claim in this many, a common rule of thumb. */
const CLAIMS_PER_EXCESS = 10;

/** A small sample gives the tail this many claims if it can, to keep the shape's standard error near 0.2. */
const PREFERRED_MIN_EXCESSES = 50;

/** Of n claims the tail holds at most this multiple of √n. Its share then shrinks as n grows, and so does the bias. */
const MAX_EXCESSES_PER_ROOT = 5;

/** A generalized Pareto distribution, fitted to the claims above a high threshold. */
export interface FittedTail {
  /** The distribution of a claim that exceeds the threshold. Its `min` is that threshold. */
  law: Required<GeneralizedPareto>;
  /** The number of claims above the threshold. */
  excesses: number;
  /** The shape's standard error, (1 + shape) / √excesses. */
  standardError: number;
}

/** The threshold of the tail if the user gives none. It never lies below the median. */
export function defaultTailStart(sorted: Float64Array): number {
  const { length } = sorted;
  const count = Math.min(
    Math.max(length / CLAIMS_PER_EXCESS, PREFERRED_MIN_EXCESSES),
    length / 2,
    MAX_EXCESSES_PER_ROOT * Math.sqrt(length),
  );
  return sorted[length - 1 - Math.floor(count)];
}

export function hasTail(sample: WeightedSample, start: number): boolean {
  const [, above] = splitAt(sample, start);
  return sizeOf(above) >= MIN_EXCESSES && above.values.length >= MIN_DISTINCT_EXCESSES;
}

export function fitTail(sample: WeightedSample, start: number): FittedTail {
  const [, above] = splitAt(sample, start);
  const unit = Math.exp(meanOf(above, (x) => Math.log(x - start)));
  const shapeAt = (x: number): number => Math.min(Math.max(x, MIN_SHAPE), MAX_SHAPE);
  const { at, hasSettled } = nelderMead(
    ([free, logScale]) => {
      const shape = shapeAt(free) || NEAR_ZERO_SHAPE;
      const scale = unit * Math.exp(logScale);
      // Outside its limits the shape is clamped, and the last term is a penalty that leads the search back inside.
      return (
        -logScale -
        (1 + 1 / shape) * meanOf(above, (x) => Math.log1p((shape * (x - start)) / scale)) -
        (free - shapeAt(free)) ** 2
      );
    },
    [START.shape, START.logScale],
  );
  if (!hasSettled) throw new Error(`the fit of the tail above ${start} did not converge`);
  const shape = shapeAt(at[0]);
  const excesses = sizeOf(above);
  const law = { ...generalizedPareto({ shape, scale: unit * Math.exp(at[1]) }), min: start };
  return { law, excesses, standardError: (1 + shape) / Math.sqrt(excesses) };
}
