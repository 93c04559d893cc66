import { z } from "zod";
import { between, magnitude, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { logGamma } from "../numerics/gamma.js";
import { fromCumulativeHazard, HEAVY_TAIL, logExpm1, logPower, ONE_IS_LOST } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import { lomaxDistribution } from "./lomax.js";

/**
 * The Burr distribution of type XII, with the parameter names of actuar: P(X > x) = (1 + (x / scale)^shape2)^-shape1
 * for x ≥ 0.
 */
export interface Burr {
  /** Says which distribution this is. */
  kind: "burr";
  /** The outer exponent, from 0.001 to 1000. */
  shape1: number;
  /** The inner exponent, from 0.02 to 1000. The tail index is shape1 × shape2. */
  shape2: number;
  /** The scale, in the unit of X. It is positive. */
  scale: number;
}

/**
 * The Burr distribution of type XII, with the parameter names of actuar: P(X > x) = (1 + (x / scale)^shape2)^-shape1
 * for x ≥ 0.
 *
 * @example
 * distribution(burr({ shape1: 2, shape2: 3, scale: 10 })).survival(10); // 0.25
 */
export function burr(fields: Omit<Burr, "kind">): Burr {
  return withKind("burr", fields);
}

/** @internal */
export const burrFamily: DistributionFamily<Burr> = {
  schema: () =>
    record({ kind: z.literal("burr"), shape1: between(0.001, 1000), shape2: between(0.02, 1000), scale: magnitude }),
  distribution: (data) => (data.shape2 === 1 ? lomaxDistribution(data.shape1, data.scale, 0) : burrDistribution(data)),
  rescale: (data, factor) => ({ ...data, scale: data.scale * factor }),
};

function burrDistribution({ shape1, shape2, scale }: Burr): Distribution {
  /** ln E[(X / scale)^k]. */
  const logMoment = (k: number): number => logGamma(1 + k / shape2) + logGamma(shape1 - k / shape2) - logGamma(shape1);
  const logQuantile = (h: number): number => logExpm1(h / shape1) / shape2;
  const mean = shape1 > 1 / shape2 ? scale * Math.exp(logMoment(1)) : Infinity;
  const cumulativeHazard = (x: number): number => {
    const power = shape2 * Math.log(x / scale);
    return shape1 * (power > ONE_IS_LOST ? power : Math.log1p(Math.exp(power)));
  };
  return fromCumulativeHazard({
    ...HEAVY_TAIL,
    key: () => `burr ${shape1} ${shape2} ${scale}`,
    min: 0,
    mean,
    variance: () => (shape1 > 2 / shape2 ? mean ** 2 * Math.expm1(logMoment(2) - 2 * logMoment(1)) : Infinity),
    tailIndex: shape1 * shape2,
    logDensity: (x) =>
      Math.log((shape1 * shape2) / scale) + logPower(x / scale, shape2 - 1) - (1 + 1 / shape1) * cumulativeHazard(x),
    cumulativeHazard,
    inverseCumulativeHazard: (h) => scale * Math.exp(logQuantile(h)),
    logInverseCumulativeHazard: (h) => Math.log(scale) + logQuantile(h),
  });
}
