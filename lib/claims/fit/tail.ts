/** The generalized Pareto law of the excesses over a high level, by maximum likelihood. */
import { type GeneralizedPareto, generalizedPareto } from "../../distributions/generalized-pareto.js";
import { nelderMead } from "../../numerics/nelder-mead.js";
import { meanOf, sizeOf, splitAt, type WeightedSample } from "./sample.js";

export const MIN_EXCESSES = 10;

/** Below -1/2 the likelihood is irregular. At 5 a quantile is the fifth power of its return period. */
export const SHAPE_LIMITS = [-0.5, 5];

export interface FittedTail {
  /** Its `min` is where the tail starts. */
  law: Required<GeneralizedPareto>;
  excesses: number;
  /** The shape's standard error, (1 + shape) / √excesses. */
  standardError: number;
}

/** The amount that a tenth of the claims pass: at least 50 of them but at most half, and at most 5√n of n. */
export function defaultTailStart(sorted: Float64Array): number {
  const { length } = sorted;
  const count = Math.min(Math.max(length / 10, 50), length / 2, 5 * Math.sqrt(length));
  return sorted[length - 1 - Math.floor(count)];
}

export function hasTail(sample: WeightedSample, start: number): boolean {
  const [, above] = splitAt(sample, start);
  return sizeOf(above) >= MIN_EXCESSES && above.values.length >= MIN_EXCESSES / 2;
}

export function fitTail(sample: WeightedSample, start: number): FittedTail {
  const [, above] = splitAt(sample, start);
  const unit = Math.exp(meanOf(above, (x) => Math.log(x - start)));
  const shapeAt = (x: number): number => Math.min(Math.max(x, SHAPE_LIMITS[0]), SHAPE_LIMITS[1]);
  const { at, hasSettled } = nelderMead(
    ([free, logScale]) => {
      const shape = shapeAt(free) || 1e-12;
      const scale = unit * Math.exp(logScale);
      // Past a limit the shape stays put, and the search is drawn back.
      return (
        -logScale -
        (1 + 1 / shape) * meanOf(above, (x) => Math.log1p((shape * (x - start)) / scale)) -
        (free - shapeAt(free)) ** 2
      );
    },
    [0.3, 0.3],
  );
  if (!hasSettled) throw new Error(`the fit of the tail above ${start} did not settle`);
  const shape = shapeAt(at[0]);
  const excesses = sizeOf(above);
  const law = { ...generalizedPareto({ shape, scale: unit * Math.exp(at[1]) }), min: start };
  return { law, excesses, standardError: (1 + shape) / Math.sqrt(excesses) };
}
