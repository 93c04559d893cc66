import { z } from "zod";
import { amount, list, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { atomic } from "./atomic.js";
import type { DistributionFamily } from "./distribution.js";

/** The empirical distribution of a sample of n values: P(X ≤ x) is the number of values up to x, divided by n. */
export interface Empirical {
  /** Says which distribution this is. */
  kind: "empirical";
  /** The observed values, each 0 or more, in any order. */
  values: readonly number[];
}

/**
 * The empirical distribution of a sample of n values: P(X ≤ x) is the number of values up to x, divided by n.
 *
 * @example
 * distribution(empirical({ values: [3, 1, 4, 1, 5] })).cdf(3); // 0.6
 */
export function empirical(fields: Omit<Empirical, "kind">): Empirical {
  return withKind("empirical", fields);
}

/** @internal */
export const empiricalFamily: DistributionFamily<Empirical> = {
  schema: () => record({ kind: z.literal("empirical"), values: list(amount) }),
  distribution: ({ values }) => atomic(values, new Array<number>(values.length).fill(1)),
  rescale: (data, factor) => ({ ...data, values: data.values.map((value) => value * factor) }),
};
