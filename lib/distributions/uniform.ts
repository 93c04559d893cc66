import { z } from "zod";
import { amount, magnitude, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { fromCumulativeHazard, logPower } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";

/** The uniform distribution: P(X > x) = (max - x) / (max - min) for x from min to max. */
export interface Uniform {
  /** Says which distribution this is. */
  kind: "uniform";
  /** The lower end, 0 or more. */
  min: number;
  /** The upper end, which is above `min`. */
  max: number;
}

/**
 * The uniform distribution: P(X > x) = (max - x) / (max - min) for x from min to max.
 *
 * @example
 * distribution(uniform({ min: 0, max: 10 })).limitedMean(5); // 3.75
 */
export function uniform(fields: Omit<Uniform, "kind">): Uniform {
  return withKind("uniform", fields);
}

/** @internal */
export const uniformFamily: DistributionFamily<Uniform> = {
  schema: () =>
    record({ kind: z.literal("uniform"), min: amount, max: magnitude }).superRefine(({ min, max }, context) => {
      if (max <= min) context.addIssue({ code: "custom", path: ["max"], message: `above min, which is ${min}` });
    }),
  distribution: ({ min, max }) => boundedDistribution(1, min, max),
  rescale: (data, factor) => ({ ...data, min: data.min * factor, max: data.max * factor }),
};

/** @internal The distribution with P(X > x) = ((max - x) / (max - min))^power. */
export function boundedDistribution(power: number, min: number, max: number): Distribution {
  const width = max - min;
  return fromCumulativeHazard({
    key: () => `bounded ${power} ${min} ${max}`,
    min,
    max,
    mean: min + width / (power + 1),
    variance: () => ((width / (power + 1)) ** 2 * power) / (power + 2),
    tailIndex: Infinity,
    abscissa: Infinity,
    logDensity: (x) =>
      Math.log(power / width) + (x < max ? (1 - power) * Math.log1p((x - min) / (max - x)) : logPower(0, power - 1)),
    cumulativeHazard: (x) => power * Math.log1p((x - min) / (max - x)),
    inverseCumulativeHazard: (h) => Math.min(min - width * Math.expm1(-h / power), max),
  });
}
