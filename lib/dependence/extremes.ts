/** The two ends of positive dependence. */
import { z } from "zod";
import { record } from "../checks/fields.js";
import { ALONE, closedCoefficient, type Structure } from "./structure.js";

export interface Independent {
  kind: "independent";
}

/** Everything moves as one. Heilpern calls it strict dependence. */
export interface Comonotonic {
  kind: "comonotonic";
}

export function independent(): Independent {
  return { kind: "independent" };
}

export function comonotonic(): Comonotonic {
  return { kind: "comonotonic" };
}

function extreme(together: 0 | 1): Structure {
  return {
    coefficient: (count, shape) => closedCoefficient(count, shape, (n) => (together ? n ** shape : n)),
    isAdditive: !together,
    together,
    directions: (count) => ({ blocks: together ? [...new Array<number>(count).fill(0), 1] : [0, count] }),
    form: "blocks",
    tie: () => ({ start() {}, block: () => (together ? 0 : ALONE) }),
  };
}

/** @internal */
export const INDEPENDENT: Structure = extreme(0);

/** @internal */
export const COMONOTONIC: Structure = extreme(1);

/** @internal */
export const extremeSchemas: Record<string, z.ZodType> = {
  independent: record({ kind: z.literal("independent") }),
  comonotonic: record({ kind: z.literal("comonotonic") }),
};
