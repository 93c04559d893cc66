/** The uniform law between `min` and `max`. */
import { z } from "zod";
import { amount, magnitude, record } from "../checks/fields.js";
import { fromCumulativeHazard } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";

export interface Uniform {
  kind: "uniform";
  min: number;
  max: number;
}

export function uniform(fields: Omit<Uniform, "kind">): Uniform {
  return { kind: "uniform", ...fields };
}

/** @internal */
export const uniformFamily: DistributionFamily<Uniform> = {
  schema: () =>
    record({ kind: z.literal("uniform"), min: amount, max: magnitude }).superRefine(({ min, max }, context) => {
      if (max <= min) context.addIssue({ code: "custom", path: ["max"], message: `above min, which is ${min}` });
    }),
  distribution: ({ min, max }) => boundedDistribution(1, min, max),
};

/** @internal The law with P(X > x) = ((most - x) / (most - least))^power. */
export function boundedDistribution(power: number, min: number, max: number): Distribution {
  const width = max - min;
  return fromCumulativeHazard({
    min,
    max,
    mean: min + width / (power + 1),
    tailIndex: Infinity,
    abscissa: Infinity,
    cumulativeHazard: (x) => power * Math.log1p((x - min) / (max - x)),
    inverseCumulativeHazard: (hazard) => Math.min(min - width * Math.expm1(-hazard / power), max),
  });
}
