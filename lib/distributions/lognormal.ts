/** The lognormal law: ln X is normal, with mean `meanlog` and standard deviation `sdlog`. */
import { z } from "zod";
import { between, record } from "../checks/fields.js";
import { LOG_ROOT_TWO_PI, normalInverseSurvival, normalSurvival } from "../numerics/normal.js";
import { range } from "../numerics/range.js";
import { continuous, HEAVY_TAIL } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";

export interface Lognormal {
  kind: "lognormal";
  meanlog: number;
  sdlog: number;
}

export function lognormal(fields: Omit<Lognormal, "kind">): Lognormal {
  return { kind: "lognormal", ...fields };
}

/** @internal */
export const lognormalFamily: DistributionFamily<Lognormal> = {
  schema: () => record({ kind: z.literal("lognormal"), meanlog: between(-200, 200), sdlog: between(1e-6, 12) }),
  distribution: ({ meanlog, sdlog }) => {
    const value = (z: number): number => Math.exp(meanlog + sdlog * z);
    const coordinate = (x: number): number => (Math.log(Math.max(x, 0)) - meanlog) / sdlog;
    return continuous(
      {
        ...HEAVY_TAIL,
        min: 0,
        mean: value(sdlog / 2),
        tailIndex: Infinity,
        survival: (x) => normalSurvival(coordinate(x)),
        cdf: (x) => normalSurvival(-coordinate(x)),
        inverseSurvival: (p) => value(normalInverseSurvival(p)),
        sample: (random) => value(random.normal()),
      },
      {
        value,
        logValue: (z) => meanlog + sdlog * z,
        coordinate,
        logDensity: (z) => (-z * z) / 2 - LOG_ROOT_TWO_PI,
        landmarks: [-40, -24, -16, ...range(-10, 10, 2.5), 16, 24, 32, 40, 60],
      },
    );
  },
};
