import { z } from "zod";
import { between, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { LOG_ROOT_TWO_PI, normalInverseSurvival, normalSurvival } from "../numerics/normal.js";
import { range } from "../numerics/range.js";
import { continuous, HEAVY_TAIL } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";

/**
 * The lognormal distribution: P(X ≤ x) = Φ((ln x - meanlog) / sdlog), where Φ is the standard normal cdf. Its mean is
 * exp(meanlog + sdlog² / 2).
 */
export interface Lognormal {
  /** Says which distribution this is. */
  kind: "lognormal";
  /** The mean of ln X, from -200 to 200. */
  meanlog: number;
  /** The standard deviation of ln X, from 1e-6 to 12. */
  sdlog: number;
}

/**
 * The lognormal distribution: P(X ≤ x) = Φ((ln x - meanlog) / sdlog), where Φ is the standard normal cdf. Its mean is
 * exp(meanlog + sdlog² / 2).
 *
 * @example
 * distribution(lognormal({ meanlog: 0, sdlog: 1 })).quantile(0.995); // 13.142...
 */
export function lognormal(fields: Omit<Lognormal, "kind">): Lognormal {
  return withKind("lognormal", fields);
}

/** In standard deviations of ln X. The right end is further out, since a moment shifts the mass that way. */
const LANDMARKS = [-40, -24, -16, ...range(-10, 10, 2.5), 16, 24, 32, 40, 60];

/** @internal */
export const lognormalFamily: DistributionFamily<Lognormal> = {
  schema: () => record({ kind: z.literal("lognormal"), meanlog: between(-200, 200), sdlog: between(1e-6, 12) }),
  distribution: ({ meanlog, sdlog }) => {
    const value = (z: number): number => Math.exp(meanlog + sdlog * z);
    const coordinate = (x: number): number => (Math.log(Math.max(x, 0)) - meanlog) / sdlog;
    const logDensity = (z: number): number => (-z * z) / 2 - LOG_ROOT_TWO_PI;
    const mean = value(sdlog / 2);
    return continuous(
      {
        ...HEAVY_TAIL,
        key: () => `lognormal ${meanlog} ${sdlog}`,
        min: 0,
        mean,
        variance: () => mean ** 2 * Math.expm1(sdlog ** 2),
        tailIndex: Infinity,
        survival: (x) => normalSurvival(coordinate(x)),
        cdf: (x) => normalSurvival(-coordinate(x)),
        logDensity: (x) => (x > 0 ? logDensity(coordinate(x)) - Math.log(sdlog) - Math.log(x) : -Infinity),
        inverseSurvival: (p) => value(normalInverseSurvival(p)),
        sample: (random) => value(random.normal()),
        costs: { sample: 1, inverse: 3 },
      },
      { value, logValue: (z) => meanlog + sdlog * z, coordinate, logDensity, landmarks: LANDMARKS },
    );
  },
  rescale: (data, factor) => ({ ...data, meanlog: data.meanlog + Math.log(factor) }),
};
