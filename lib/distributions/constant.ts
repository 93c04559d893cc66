/** The law that always takes one value. */
import { z } from "zod";
import { amount, record } from "../checks/fields.js";
import { atomic } from "./discrete.js";
import type { DistributionFamily } from "./distribution.js";

export interface Constant {
  kind: "constant";
  value: number;
}

export function constant({ value }: Omit<Constant, "kind">): Constant {
  return { kind: "constant", value };
}

/** @internal */
export const constantFamily: DistributionFamily<Constant> = {
  schema: () => record({ kind: z.literal("constant"), value: amount }),
  distribution: ({ value }) => atomic([value], [1]),
};
