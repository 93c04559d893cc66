/** The exponential law: P(X > x) = e^(-rate x). */
import { z } from "zod";
import { magnitude, record } from "../checks/fields.js";
import { byHazard } from "./continuous.js";
import type { Distribution, Family } from "./distribution.js";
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
export const exponentialFamily: Family<Exponential> = {
  schema: () =>
    record(
      { kind: z.literal("exponential"), rate: magnitude },
      { mean: 'Give "rate", which is one over the mean', scale: 'Give "rate", which is one over the scale' },
    ),
  distribution: ({ rate }) => exponentialLaw(rate),
};

/** @internal */
export function exponentialLaw(rate: number): Distribution {
  return byHazard({
    least: 0,
    most: Infinity,
    mean: 1 / rate,
    tailIndex: Infinity,
    abscissa: rate,
    cumulant: (r) => -Math.log1p(-r / rate),
    phases: erlangPhases(1, rate),
    hazard: (x) => rate * x,
    inverse: (hazard) => hazard / rate,
  });
}
