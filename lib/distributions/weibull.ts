import { z } from "zod";
import { between, magnitude, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { logGamma } from "../numerics/gamma.js";
import { fromCumulativeHazard, logPower } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";

/** The Weibull distribution: P(X > x) = exp(-(x / scale)^shape) for x ≥ 0. */
export interface Weibull {
  /** Says which distribution this is. */
  kind: "weibull";
  /** The shape, from 0.02 to 1000. Below 1 the tail is heavy, and at 1 it is exponential. */
  shape: number;
  /** The scale, in the unit of X. It is positive. */
  scale: number;
}

/**
 * The Weibull distribution: P(X > x) = exp(-(x / scale)^shape) for x ≥ 0.
 *
 * @example
 * distribution(weibull({ shape: 0.5, scale: 1 })).mean; // 2
 */
export function weibull(fields: Omit<Weibull, "kind">): Weibull {
  return withKind("weibull", fields);
}

/** @internal */
export const weibullFamily: DistributionFamily<Weibull> = {
  schema: () => record({ kind: z.literal("weibull"), shape: between(0.02, 1000), scale: magnitude }),
  distribution: (data) => (data.shape === 1 ? exponentialDistribution(1 / data.scale) : weibullDistribution(data)),
  rescale: (data, factor) => ({ ...data, scale: data.scale * factor }),
};

function weibullDistribution({ shape, scale }: Weibull): Distribution {
  const mean = scale * Math.exp(logGamma(1 + 1 / shape));
  return fromCumulativeHazard({
    key: () => `weibull ${shape} ${scale}`,
    min: 0,
    max: Infinity,
    mean,
    variance: () => mean ** 2 * Math.expm1(logGamma(1 + 2 / shape) - 2 * logGamma(1 + 1 / shape)),
    tailIndex: Infinity,
    abscissa: shape < 1 ? 0 : Infinity,
    logDensity: (x) => Math.log(shape / scale) + logPower(x / scale, shape - 1) - (x / scale) ** shape,
    cumulativeHazard: (x) => (x / scale) ** shape,
    inverseCumulativeHazard: (h) => scale * h ** (1 / shape),
    logInverseCumulativeHazard: (h) => Math.log(scale) + Math.log(h) / shape,
  });
}
