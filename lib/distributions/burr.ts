/** Burr's law of type XII, with actuar's names: P(X > x) = (1 + (x / scale)^shape2)^-shape1. */
import { z } from "zod";
import { between, magnitude, record } from "../checks/fields.js";
import { logGamma } from "../numerics/gamma.js";
import { fromCumulativeHazard, HEAVY_TAIL, logExpm1 } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";

export interface Burr {
  kind: "burr";
  shape1: number;
  shape2: number;
  scale: number;
}

export function burr(fields: Omit<Burr, "kind">): Burr {
  return { kind: "burr", ...fields };
}

/** @internal */
export const burrFamily: DistributionFamily<Burr> = {
  schema: () =>
    record({ kind: z.literal("burr"), shape1: between(0.001, 1000), shape2: between(0.02, 1000), scale: magnitude }),
  distribution: ({ shape1, shape2, scale }) => {
    const logUnit = (hazard: number): number => logExpm1(hazard / shape1) / shape2;
    const logMean = (): number => logGamma(1 + 1 / shape2) + logGamma(shape1 - 1 / shape2) - logGamma(shape1);
    return fromCumulativeHazard({
      ...HEAVY_TAIL,
      min: 0,
      mean: shape1 > 1 / shape2 ? scale * Math.exp(logMean()) : Infinity,
      tailIndex: shape1 * shape2,
      cumulativeHazard: (x) => {
        const power = shape2 * Math.log(x / scale);
        return shape1 * (power > 40 ? power : Math.log1p(Math.exp(power)));
      },
      inverseCumulativeHazard: (hazard) => scale * Math.exp(logUnit(hazard)),
      logInverseCumulativeHazard: (hazard) => Math.log(scale) + logUnit(hazard),
    });
  },
};
