/** The uniform law between `min` and `max`. */
import { z } from "zod";
import { amount, magnitude, record } from "../checks/fields.js";
import { byHazard } from "./continuous.js";
import type { Distribution, Family } from "./distribution.js";

export interface Uniform {
  kind: "uniform";
  min: number;
  max: number;
}

export function uniform(fields: Omit<Uniform, "kind">): Uniform {
  return { kind: "uniform", ...fields };
}

/** @internal */
export const uniformFamily: Family<Uniform> = {
  schema: () =>
    record({ kind: z.literal("uniform"), min: amount, max: magnitude }).superRefine(({ min, max }, context) => {
      if (max <= min) context.addIssue({ code: "custom", path: ["max"], message: `above min, which is ${min}` });
    }),
  distribution: ({ min, max }) => boundedLaw(1, min, max),
};

/** @internal The law with P(X > x) = ((most - x) / (most - least))^power. */
export function boundedLaw(power: number, least: number, most: number): Distribution {
  const width = most - least;
  return byHazard({
    least,
    most,
    mean: least + width / (power + 1),
    tailIndex: Infinity,
    abscissa: Infinity,
    hazard: (x) => power * Math.log1p((x - least) / (most - x)),
    inverse: (hazard) => Math.min(least - width * Math.expm1(-hazard / power), most),
  });
}
