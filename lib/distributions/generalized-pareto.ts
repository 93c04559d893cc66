import { z } from "zod";
import { amount, between, magnitude, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { fromCumulativeHazard } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";
import { lomaxDistribution } from "./lomax.js";
import { boundedDistribution } from "./uniform.js";

/**
 * The generalized Pareto distribution of extreme value theory: P(X > x) = (1 + shape (x - min) / scale)^(-1 / shape)
 * for x ≥ min.
 */
export interface GeneralizedPareto {
  /** Says which distribution this is. */
  kind: "generalized-pareto";
  /**
   * The extreme value index ξ. If it is positive, the tail index is 1 / shape. At 0 the tail is exponential, and below
   * 0 there is a largest value.
   */
  shape: number;
  /** The scale, in the unit of X. It is positive. */
  scale: number;
  /** The threshold at which the distribution starts. The default is 0. */
  min?: number;
}

/**
 * The generalized Pareto distribution of extreme value theory: P(X > x) = (1 + shape (x - min) / scale)^(-1 / shape)
 * for x ≥ min. It is the usual model for the claims above a high threshold.
 *
 * @example
 * distribution(generalizedPareto({ shape: 0.5, scale: 7, min: 10 })).mean; // 24
 */
export function generalizedPareto(fields: Omit<GeneralizedPareto, "kind">): GeneralizedPareto {
  return withKind("generalized-pareto", fields);
}

/** A shape closer to 0 than this changes no digit of any probability that a double can hold. */
const NEGLIGIBLE_SHAPE = 1e-30;

/** @internal */
export const generalizedParetoFamily: DistributionFamily<GeneralizedPareto> = {
  schema: () =>
    record({
      kind: z.literal("generalized-pareto"),
      shape: between(-1000, 1000),
      scale: magnitude,
      min: amount.optional(),
    }),
  distribution: ({ shape, scale, min = 0 }) => {
    if (Math.abs(shape) < NEGLIGIBLE_SHAPE)
      return min === 0 ? exponentialDistribution(1 / scale) : shiftedExponential(scale, min);
    return shape > 0
      ? lomaxDistribution(1 / shape, scale / shape, min)
      : boundedDistribution(-1 / shape, min, min - scale / shape);
  },
  rescale: (data, factor) => ({ ...data, scale: data.scale * factor, min: (data.min ?? 0) * factor }),
};

function shiftedExponential(scale: number, min: number): Distribution {
  return fromCumulativeHazard({
    key: () => `shifted exponential ${scale} ${min}`,
    min,
    max: Infinity,
    mean: min + scale,
    variance: () => scale ** 2,
    tailIndex: Infinity,
    abscissa: 1 / scale,
    cumulant: (r) => r * min - Math.log1p(-r * scale),
    logDensity: (x) => -Math.log(scale) - (x - min) / scale,
    cumulativeHazard: (x) => (x - min) / scale,
    inverseCumulativeHazard: (h) => min + scale * h,
  });
}
