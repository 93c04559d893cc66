/** The two ends of positive dependence. */
import { z } from "zod";
import { record } from "../checks/fields.js";
import { ALONE, closedCoefficient, type DependenceStructure } from "./structure.js";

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

function extreme(comonotonicProbability: 0 | 1): DependenceStructure {
  return {
    tailCoefficient: (count, shape) =>
      closedCoefficient(count, shape, (n) => (comonotonicProbability ? n ** shape : n)),
    isTailIndependent: !comonotonicProbability,
    comonotonicProbability,
    spectralMeasure: (count) => ({
      blocks: comonotonicProbability ? [...new Array<number>(count).fill(0), 1] : [0, count],
    }),
    construction: "blocks",
    sampler: () => ({ start() {}, block: () => (comonotonicProbability ? 0 : ALONE) }),
  };
}

/** @internal */
export const INDEPENDENT: DependenceStructure = extreme(0);

/** @internal */
export const COMONOTONIC: DependenceStructure = extreme(1);

/** @internal */
export const extremeSchemas: Record<string, z.ZodType> = {
  independent: record({ kind: z.literal("independent") }),
  comonotonic: record({ kind: z.literal("comonotonic") }),
};
