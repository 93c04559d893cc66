/**
 * The law of excesses over a high threshold: P(X > x) = (1 + shape (x - min) / scale)^(-1 / shape).
 * A positive shape gives a power tail, 0 an exponential one, and a negative shape a largest value.
 */
import { z } from "zod";
import { amount, between, magnitude, record } from "../checks/fields.js";
import { fromCumulativeHazard } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";
import { lomaxDistribution } from "./lomax.js";
import { boundedDistribution } from "./uniform.js";

export interface GeneralizedPareto {
  kind: "generalized-pareto";
  shape: number;
  scale: number;
  /** 0 by default. */
  min?: number;
}

export function generalizedPareto(fields: Omit<GeneralizedPareto, "kind">): GeneralizedPareto {
  return { kind: "generalized-pareto", ...fields };
}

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
    // A smaller shape changes no digit of any tail that a double can hold.
    if (Math.abs(shape) < 1e-30)
      return min === 0
        ? exponentialDistribution(1 / scale)
        : fromCumulativeHazard({
            min,
            max: Infinity,
            mean: min + scale,
            tailIndex: Infinity,
            abscissa: 1 / scale,
            cumulant: (r) => r * min - Math.log1p(-r * scale),
            cumulativeHazard: (x) => (x - min) / scale,
            inverseCumulativeHazard: (hazard) => min + scale * hazard,
          });
    return shape > 0
      ? lomaxDistribution(1 / shape, scale / shape, min)
      : boundedDistribution(-1 / shape, min, min - scale / shape);
  },
};
