/** The extremes of the s-convex orders on [0, 1], which bound ruin under a random p (thesis, Property 1.3.2). */
import { z } from "zod";
import { check } from "../checks/check.js";
import type { Discrete } from "../distributions/discrete.js";
import { expectation } from "../distributions/expectation.js";
import { distributionOf, type Law } from "../distributions/index.js";
import { copyProbabilitySchema } from "./bll.js";

const orderSchema = z.literal([1, 2, 3], "1, 2 or 3");

/** The least and the greatest law on [0, 1], in the s-convex `order`, whose first `order` - 1 moments are those of `p`. */
export function extremalLaws(p: number | Law, order: 1 | 2 | 3): { least: Discrete; most: Discrete } {
  const checked = check(copyProbabilitySchema, p, "p");
  const distribution = distributionOf(typeof checked === "number" ? { kind: "constant", value: checked } : checked);
  const { mean } = distribution;
  const sure = (value: number): Discrete => ({ kind: "discrete", values: [value], probabilities: [1] });
  const pair = (low: number, high: number, upper: number): Discrete => ({
    kind: "discrete",
    values: [Math.max(low, 0), Math.min(high, 1)],
    probabilities: [1 - upper, upper],
  });
  if (check(orderSchema, order, "order") === 1) return { least: sure(0), most: sure(1) };
  if (order === 2) return { least: sure(mean), most: pair(0, 1, mean) };
  const variance = expectation(
    distribution,
    (x, logWeight) => Math.exp(logWeight) * (x - mean) ** 2,
    undefined,
    1e-10,
  ).value;
  if (!(variance > 0 && mean < 1)) return { least: sure(mean), most: sure(mean) };
  return {
    least: pair(0, mean + variance / mean, mean ** 2 / (mean ** 2 + variance)),
    most: pair(mean - variance / (1 - mean), 1, variance / ((1 - mean) ** 2 + variance)),
  };
}
