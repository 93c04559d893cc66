/** Lomax's law, which is Pareto's moved to start at 0: P(X > x) = (1 + x / scale)^-shape. actuar calls it "pareto". */
import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { fromCumulativeHazard, HEAVY_TAIL, logExpm1 } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";

export interface Lomax {
  kind: "lomax";
  shape: number;
  scale: number;
}

export function lomax(fields: Omit<Lomax, "kind">): Lomax {
  return { kind: "lomax", ...fields };
}

/** @internal */
export const lomaxFamily: DistributionFamily<Lomax> = {
  schema: () =>
    record(
      { kind: z.literal("lomax"), shape: shapeField, scale: magnitude },
      { min: 'This law starts at 0. For one that starts at "min", use the kind "pareto"' },
    ),
  distribution: ({ shape, scale }) => lomaxDistribution(shape, scale, 0),
};

/** @internal The law moved to start at `min`. */
export function lomaxDistribution(shape: number, scale: number, min: number): Distribution {
  return fromCumulativeHazard({
    ...HEAVY_TAIL,
    min,
    mean: shape > 1 ? min + scale / (shape - 1) : Infinity,
    tailIndex: shape,
    cumulativeHazard: (x) => shape * Math.log1p((x - min) / scale),
    inverseCumulativeHazard: (hazard) => min + scale * Math.expm1(hazard / shape),
    logInverseCumulativeHazard: (hazard) => Math.log(scale) + logExpm1(hazard / shape),
  });
}
