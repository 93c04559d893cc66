import { z } from "zod";
import { amount, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { atomic } from "./atomic.js";
import type { DistributionFamily } from "./distribution.js";

/** The degenerate distribution, which always takes one value: P(X = value) = 1. */
export interface Constant {
  /** Says which distribution this is. */
  kind: "constant";
  /** The one value, 0 or more. */
  value: number;
}

/**
 * The degenerate distribution, which always takes one value: P(X = value) = 1.
 *
 * @example
 * distribution(constant({ value: 5 })).mean; // 5
 */
export function constant(fields: Omit<Constant, "kind">): Constant {
  return withKind("constant", fields);
}

/** @internal */
export const constantFamily: DistributionFamily<Constant> = {
  schema: () => record({ kind: z.literal("constant"), value: amount }),
  distribution: ({ value }) => atomic([value], [1]),
  rescale: (data, factor) => ({ ...data, value: data.value * factor }),
};
