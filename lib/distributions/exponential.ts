import { z } from "zod";
import { magnitude, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { fromCumulativeHazard } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import { erlangPhases } from "./phases.js";

/** The exponential distribution: P(X > x) = exp(-rate x) for x ≥ 0. */
export interface Exponential {
  /** Says which distribution this is. */
  kind: "exponential";
  /** One over the mean. For a wait, it is the expected number of claims per unit of time. */
  rate: number;
}

/**
 * The exponential distribution: P(X > x) = exp(-rate x) for x ≥ 0. Exponential waits make the claims arrive as a
 * Poisson process.
 *
 * @example
 * distribution(exponential({ rate: 4 })).mean; // 0.25
 */
export function exponential(fields: Omit<Exponential, "kind">): Exponential {
  return withKind("exponential", fields);
}

/** @internal */
export const exponentialFamily: DistributionFamily<Exponential> = {
  schema: () =>
    record(
      { kind: z.literal("exponential"), rate: magnitude },
      { mean: 'Give "rate", which is one over the mean', scale: 'Give "rate", which is one over the scale' },
    ),
  distribution: ({ rate }) => exponentialDistribution(rate),
  rescale: (data, factor) => ({ ...data, rate: data.rate / factor }),
};

/** @internal */
export function exponentialDistribution(rate: number): Distribution {
  return fromCumulativeHazard({
    key: () => `exponential ${rate}`,
    min: 0,
    max: Infinity,
    mean: 1 / rate,
    variance: () => rate ** -2,
    tailIndex: Infinity,
    abscissa: rate,
    exponentialRate: rate,
    cumulant: (r) => -Math.log1p(-r / rate),
    phases: erlangPhases(1, rate),
    logDensity: (x) => Math.log(rate) - rate * x,
    cumulativeHazard: (x) => rate * x,
    inverseCumulativeHazard: (h) => h / rate,
  });
}
