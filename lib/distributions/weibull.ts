/** Weibull's law: P(X > x) = exp(-(x / scale)^shape). The tail is heavy for a shape below 1. */
import { z } from "zod";
import { between, magnitude, record } from "../checks/fields.js";
import { logGamma } from "../numerics/gamma.js";
import { byHazard } from "./continuous.js";
import type { Family } from "./distribution.js";
import { exponentialLaw } from "./exponential.js";

export interface Weibull {
  kind: "weibull";
  shape: number;
  scale: number;
}

export function weibull(fields: Omit<Weibull, "kind">): Weibull {
  return { kind: "weibull", ...fields };
}

/** @internal */
export const weibullFamily: Family<Weibull> = {
  schema: () => record({ kind: z.literal("weibull"), shape: between(0.02, 1000), scale: magnitude }),
  distribution: ({ shape, scale }) =>
    shape === 1
      ? exponentialLaw(1 / scale)
      : byHazard({
          least: 0,
          most: Infinity,
          mean: scale * Math.exp(logGamma(1 + 1 / shape)),
          tailIndex: Infinity,
          abscissa: shape < 1 ? 0 : Infinity,
          hazard: (x) => (x / scale) ** shape,
          inverse: (hazard) => scale * hazard ** (1 / shape),
          logInverse: (hazard) => Math.log(scale) + Math.log(hazard) / shape,
        }),
};
