/** The extremes of the s-convex orders on [0, 1], which bound ruin under a random p (thesis, Property 1.3.2). */
import { z } from "zod";
import { check } from "../checks/check.js";
import type { Discrete } from "../distributions/discrete.js";
import { expectation } from "../distributions/expectation.js";
import { distributionOf, type Law } from "../distributions/index.js";
import { copyProbabilitySchema } from "./bll.js";

const orderSchema = z.literal([1, 2, 3], "1, 2 or 3");

/** The relative tolerance of the variance. It is looser than usual, since x - mean loses digits if p varies little. */
const VARIANCE_TOLERANCE = 1e-10;

/**
 * The smallest and the largest distribution on [0, 1] in the s-convex order, for s = `order`, among those whose first
 * `order` - 1 moments are those of `p`. Order 1 is the usual stochastic order, order 2 fixes the mean, and order 3 fixes
 * the variance too. `p` is a probability or a distribution on [0, 1]. As the `p` of `bll`, the two results bound its tail
 * coefficient (Biard's thesis, Property 1.3.2). Which of them gives the upper bound depends on the tail index.
 *
 * @example
 * const { least, most } = extremalLaws(uniform({ min: 0, max: 1 }), 2);
 * distribution(least).variance; // 0
 * distribution(most).variance; // 0.25
 */
export function extremalLaws(
  p: number | Law,
  order: 1 | 2 | 3,
): {
  /** The minimum in the order. It is the constant 0 at order 1, the mean at order 2, and has up to two values at order 3. */
  least: Discrete;
  /** The maximum in the order. It is the constant 1 at order 1, is 0 or 1 at order 2, and has up to two values at order 3. */
  most: Discrete;
} {
  const checked = check(copyProbabilitySchema, p, "p");
  const distribution = distributionOf(typeof checked === "number" ? { kind: "constant", value: checked } : checked);
  const { mean } = distribution;
  const pointMass = (value: number): Discrete => ({ kind: "discrete", values: [value], probabilities: [1] });
  const twoPoints = (low: number, high: number, upper: number): Discrete => ({
    kind: "discrete",
    values: [Math.max(low, 0), Math.min(high, 1)],
    probabilities: [1 - upper, upper],
  });
  if (check(orderSchema, order, "order") === 1) return { least: pointMass(0), most: pointMass(1) };
  if (order === 2) return { least: pointMass(mean), most: twoPoints(0, 1, mean) };
  const variance = expectation(
    distribution,
    (x, logWeight) => Math.exp(logWeight) * (x - mean) ** 2,
    undefined,
    VARIANCE_TOLERANCE,
  ).value;
  if (!(variance > 0 && mean < 1)) return { least: pointMass(mean), most: pointMass(mean) };
  return {
    least: twoPoints(0, mean + variance / mean, mean ** 2 / (mean ** 2 + variance)),
    most: twoPoints(mean - variance / (1 - mean), 1, variance / ((1 - mean) ** 2 + variance)),
  };
}
