import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { fromCumulativeHazard, HEAVY_TAIL, logExpm1 } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";

/**
 * The Lomax distribution, or Pareto of the second kind: P(X > x) = (1 + x / scale)^-shape for x ≥ 0. actuar calls it
 * "pareto".
 */
export interface Lomax {
  /** Says which distribution this is. */
  kind: "lomax";
  /** The tail index α. The mean is finite if it is above 1, and the variance if it is above 2. */
  shape: number;
  /** The scale, in the unit of X. The mean is scale / (shape - 1). */
  scale: number;
}

/**
 * The Lomax distribution, or Pareto of the second kind: P(X > x) = (1 + x / scale)^-shape for x ≥ 0. actuar calls it
 * "pareto".
 *
 * @example
 * distribution(lomax({ shape: 3, scale: 2 })).mean; // 1
 */
export function lomax(fields: Omit<Lomax, "kind">): Lomax {
  return withKind("lomax", fields);
}

/** @internal */
export const lomaxFamily: DistributionFamily<Lomax> = {
  schema: () =>
    record(
      { kind: z.literal("lomax"), shape: shapeField, scale: magnitude },
      { min: 'This distribution starts at 0. For one that starts at "min", use the kind "pareto"' },
    ),
  distribution: ({ shape, scale }) => lomaxDistribution(shape, scale, 0),
  rescale: (data, factor) => ({ ...data, scale: data.scale * factor }),
};

/** @internal The distribution shifted to start at `min`. */
export function lomaxDistribution(shape: number, scale: number, min: number): Distribution {
  return fromCumulativeHazard({
    ...HEAVY_TAIL,
    key: () => `lomax ${shape} ${scale} ${min}`,
    min,
    mean: shape > 1 ? min + scale / (shape - 1) : Infinity,
    variance: () => (shape > 2 ? ((scale / (shape - 1)) ** 2 * shape) / (shape - 2) : Infinity),
    tailIndex: shape,
    logDensity: (x) => Math.log(shape / scale) - (shape + 1) * Math.log1p((x - min) / scale),
    cumulativeHazard: (x) => shape * Math.log1p((x - min) / scale),
    inverseCumulativeHazard: (h) => min + scale * Math.expm1(h / shape),
    logInverseCumulativeHazard: (h) => Math.log(scale) + logExpm1(h / shape),
  });
}
