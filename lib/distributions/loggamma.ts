/** The loggamma law, with actuar's names: ln X is gamma. It starts at 1, and its tail index is `ratelog`. */
import { z } from "zod";
import { record, shapeField } from "../checks/fields.js";
import { continuous, HEAVY_TAIL } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";
import { gammaDistribution } from "./gamma.js";

export interface Loggamma {
  kind: "loggamma";
  shapelog: number;
  ratelog: number;
}

export function loggamma(fields: Omit<Loggamma, "kind">): Loggamma {
  return { kind: "loggamma", ...fields };
}

/** @internal */
export const loggammaFamily: DistributionFamily<Loggamma> = {
  schema: () => record({ kind: z.literal("loggamma"), shapelog: shapeField, ratelog: shapeField }),
  distribution: ({ shapelog, ratelog }) => {
    const inner = gammaDistribution(shapelog, ratelog);
    const [{ variable }] = inner.pieces;
    const log = (x: number): number => Math.log(Math.max(x, 1));
    return continuous(
      {
        ...HEAVY_TAIL,
        min: 1,
        mean: ratelog > 1 ? Math.exp(-shapelog * Math.log1p(-1 / ratelog)) : Infinity,
        tailIndex: ratelog,
        survival: (x) => inner.survival(log(x)),
        cdf: (x) => inner.cdf(log(x)),
        inverseSurvival: (p) => Math.exp(inner.inverseSurvival(p)),
        sample: (random) => Math.exp(inner.sample(random)),
      },
      {
        ...variable,
        value: (z) => Math.exp(variable.value(z)),
        logValue: variable.value,
        coordinate: (x) => variable.coordinate(log(x)),
      },
    );
  },
};
