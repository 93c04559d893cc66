import { z } from "zod";
import { between, oneOf, record } from "../checks/fields.js";
import type { Random } from "../numerics/random.js";
import { type Copula, copulaSchemas, copulas } from "./copulas.js";
import { type Comonotonic, extremeSchemas, type Independent } from "./extremes.js";
import { MIN_THETA } from "./frailty.js";
import type { Markov } from "./markov.js";

/**
 * The dependence among the occurrences of claims in a discrete model: the events "this period has a claim", each of
 * which has the probability q.
 *
 * A copula C is their survival copula, as in Heilpern, section 5. Period i has a claim when Uᵢ ≤ q, where the uniform
 * variables U₁, U₂, ... have the distribution function C. So P(k given periods all have a claim) = C(q, ..., q).
 * The other convention, in which P(none of them has a claim) = C(1 - q, ..., 1 - q), is a different model.
 */
export type Occurrence = Independent | Comonotonic | Markov | Copula;

/** @internal */
export const occurrenceSchema: z.ZodType<Occurrence> = oneOf("kind", {
  ...extremeSchemas,
  markov: record({
    kind: z.literal("markov"),
    correlation: between(0, 1),
    start: z.literal([0, 1], "0 (no claim in the period before the first) or 1 (a claim)").optional(),
  }),
  ...copulaSchemas,
});

/** @internal Draws the probability of a claim that holds for a whole path. Only a copula's frailty moves it from `q`. */
export function claimProbabilitySampler(occurrence: Occurrence | undefined, q: number): (random: Random) => number {
  if (!(occurrence && "theta" in occurrence && q > 0 && q < 1)) return () => q;
  const family = copulas[occurrence.kind];
  if (occurrence.theta - family.independentAt < MIN_THETA) return () => q;
  const frailty = family.frailty(occurrence.theta, q);
  return (random) => Math.exp(-frailty.exponent(frailty.sample(random)));
}
