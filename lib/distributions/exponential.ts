/** The exponential law: P(X > x) = e^(-rate x). */
import { z } from "zod";
import { magnitude, record } from "../checks/fields.js";
import { fromCumulativeHazard } from "./continuous.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import { erlangPhases } from "./phases.js";

export interface Exponential {
  kind: "exponential";
  /** One over the mean. */
  rate: number;
}

export function exponential(fields: Omit<Exponential, "kind">): Exponential {
  return { kind: "exponential", ...fields };
}

/** @internal */
export const exponentialFamily: DistributionFamily<Exponential> = {
  schema: () =>
    record(
      { kind: z.literal("exponential"), rate: magnitude },
      { mean: 'Give "rate", which is one over the mean', scale: 'Give "rate", which is one over the scale' },
    ),
  distribution: ({ rate }) => exponentialDistribution(rate),
};

/** @internal */
export function exponentialDistribution(rate: number): Distribution {
  return fromCumulativeHazard({
    min: 0,
    max: Infinity,
    mean: 1 / rate,
    tailIndex: Infinity,
    abscissa: rate,
    cumulant: (r) => -Math.log1p(-r / rate),
    phases: erlangPhases(1, rate),
    cumulativeHazard: (x) => rate * x,
    inverseCumulativeHazard: (hazard) => hazard / rate,
  });
}
