/** The two extremes of positive dependence: independence and comonotonicity. */
import { z } from "zod";
import { record } from "../checks/fields.js";
import { copiesOf } from "./factor.js";
import { ALONE, closedFormCoefficient, type DependenceStructure } from "./structure.js";

/** Independence, of claim amounts or of occurrences. Its copula is C(u₁, ..., uₙ) = u₁ × ... × uₙ. */
export interface Independent {
  /** Says which dependence this is. */
  kind: "independent";
}

/**
 * Comonotonicity, whose copula is C(u₁, ..., uₙ) = min(u₁, ..., uₙ). Claim amounts are all equal. As an occurrence,
 * every period has a claim or none has. Heilpern calls it strict dependence.
 */
export interface Comonotonic {
  /** Says which dependence this is. */
  kind: "comonotonic";
}

/**
 * Independence, of claim amounts or of occurrences. Its copula is C(u₁, ..., uₙ) = u₁ × ... × uₙ.
 *
 * @example
 * tailCoefficient(independent(), { count: 3, shape: 2 }); // { value: 3, ... }
 */
export function independent(): Independent {
  return { kind: "independent" };
}

/**
 * Comonotonicity, whose copula is C(u₁, ..., uₙ) = min(u₁, ..., uₙ). Claim amounts are all equal. As an occurrence,
 * every period has a claim or none has. Heilpern calls it strict dependence.
 *
 * @example
 * tailCoefficient(comonotonic(), { count: 3, shape: 2 }); // { value: 9, ... }
 */
export function comonotonic(): Comonotonic {
  return { kind: "comonotonic" };
}

function extreme(comonotonicProbability: 0 | 1): DependenceStructure {
  return {
    tailCoefficient: (count, shape) =>
      closedFormCoefficient(count, shape, (n) => (comonotonicProbability ? n ** shape : n)),
    isTailIndependent: !comonotonicProbability,
    comonotonicProbability,
    spectralMeasure: (count) => ({
      blocks: comonotonicProbability ? [...new Array<number>(count).fill(0), 1] : [0, count],
    }),
    construction: "blocks",
    sampler: () => ({ start() {}, block: () => (comonotonicProbability ? 0 : ALONE) }),
    givenFactors: (claim) => (comonotonicProbability ? copiesOf(claim)(1) : claim),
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
