import { z } from "zod";
import { record, shapeField } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { continuous, HEAVY_TAIL } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";
import { gammaDistribution } from "./gamma.js";

/**
 * The loggamma distribution, with the parameter names of actuar: X = exp(G) for a gamma variable G, so that P(X > x) =
 * P(G > ln x) for x ≥ 1.
 */
export interface Loggamma {
  /** Says which distribution this is. */
  kind: "loggamma";
  /** The shape of G. */
  shapelog: number;
  /** The rate of G, which is also the tail index of X. */
  ratelog: number;
}

/**
 * The loggamma distribution, with the parameter names of actuar: X = exp(G) for a gamma variable G, so that P(X > x) =
 * P(G > ln x) for x ≥ 1.
 *
 * @example
 * distribution(loggamma({ shapelog: 2, ratelog: 3 })).mean; // 2.25
 */
export function loggamma(fields: Omit<Loggamma, "kind">): Loggamma {
  return withKind("loggamma", fields);
}

/** @internal */
export const loggammaFamily: DistributionFamily<Loggamma> = {
  schema: () => record({ kind: z.literal("loggamma"), shapelog: shapeField, ratelog: shapeField }),
  distribution: ({ shapelog, ratelog }) => {
    const inner = gammaDistribution(shapelog, ratelog);
    const [{ variable, density }] = inner.pieces;
    const log = (x: number): number => Math.log(Math.max(x, 1));
    const mean = ratelog > 1 ? Math.exp(-shapelog * Math.log1p(-1 / ratelog)) : Infinity;
    return continuous(
      {
        ...HEAVY_TAIL,
        key: () => `loggamma ${shapelog} ${ratelog}`,
        min: 1,
        mean,
        variance: () =>
          ratelog > 2 ? mean ** 2 * Math.expm1(shapelog * Math.log1p(1 / (ratelog * (ratelog - 2)))) : Infinity,
        tailIndex: ratelog,
        survival: (x) => inner.survival(log(x)),
        cdf: (x) => inner.cdf(log(x)),
        logDensity: (x) => Math.log(density(log(x))) - log(x),
        inverseSurvival: (p) => Math.exp(inner.inverseSurvival(p)),
        sample: (random) => Math.exp(inner.sample(random)),
        costs: inner.costs,
      },
      {
        ...variable,
        value: (z) => Math.exp(variable.value(z)),
        logValue: variable.value,
        coordinate: (x) => variable.coordinate(log(x)),
      },
    );
  },
  rescale: () => undefined,
};
