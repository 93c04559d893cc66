/** The law of one draw from a sample: each of `values` is equally likely. */
import { z } from "zod";
import { amount, list, record } from "../checks/fields.js";
import { atomic } from "./discrete.js";
import type { DistributionFamily } from "./distribution.js";

export interface Empirical {
  kind: "empirical";
  values: readonly number[];
}

export function empirical({ values }: Omit<Empirical, "kind">): Empirical {
  return { kind: "empirical", values };
}

/** @internal */
export const empiricalFamily: DistributionFamily<Empirical> = {
  schema: () => record({ kind: z.literal("empirical"), values: list(amount) }),
  distribution: ({ values }) => atomic(values, new Array<number>(values.length).fill(1)),
};
