import { z } from "zod";
import { amount, list, record, sameLength, weights } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { atomic } from "./atomic.js";
import type { DistributionFamily } from "./distribution.js";

/** A distribution on finitely many values: P(X = values[i]) = probabilities[i]. */
export interface Discrete {
  /** Says which distribution this is. */
  kind: "discrete";
  /** The values, each 0 or more. They may repeat and come in any order. */
  values: readonly number[];
  /** The probability of each value. They sum to 1. */
  probabilities: readonly number[];
}

/**
 * A distribution on finitely many values: P(X = values[i]) = probabilities[i]. For the discrete-time model, see
 * `compoundBinomial`.
 *
 * @example
 * distribution(discrete({ values: [1, 10], probabilities: [0.9, 0.1] })).mean; // 1.9
 */
export function discrete(fields: Omit<Discrete, "kind">): Discrete {
  return withKind("discrete", fields);
}

/** @internal */
export const discreteFamily: DistributionFamily<Discrete> = {
  schema: () =>
    record({ kind: z.literal("discrete"), values: list(amount), probabilities: weights }).superRefine(
      sameLength("probabilities", "values"),
    ),
  distribution: ({ values, probabilities }) => atomic(values, probabilities),
  rescale: (data, factor) => ({ ...data, values: data.values.map((value) => value * factor) }),
};
