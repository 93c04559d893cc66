/** Weibull's law: P(X > x) = exp(-(x / scale)^shape). The tail is heavy for a shape below 1. */
import { z } from "zod";
import { between, magnitude, record } from "../checks/fields.js";
import { logGamma } from "../numerics/gamma.js";
import { fromCumulativeHazard } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";

export interface Weibull {
  kind: "weibull";
  shape: number;
  scale: number;
}

export function weibull(fields: Omit<Weibull, "kind">): Weibull {
  return { kind: "weibull", ...fields };
}

/** @internal */
export const weibullFamily: DistributionFamily<Weibull> = {
  schema: () => record({ kind: z.literal("weibull"), shape: between(0.02, 1000), scale: magnitude }),
  distribution: ({ shape, scale }) =>
    shape === 1
      ? exponentialDistribution(1 / scale)
      : fromCumulativeHazard({
          min: 0,
          max: Infinity,
          mean: scale * Math.exp(logGamma(1 + 1 / shape)),
          tailIndex: Infinity,
          abscissa: shape < 1 ? 0 : Infinity,
          cumulativeHazard: (x) => (x / scale) ** shape,
          inverseCumulativeHazard: (hazard) => scale * hazard ** (1 / shape),
          logInverseCumulativeHazard: (hazard) => Math.log(scale) + Math.log(hazard) / shape,
        }),
};
