import { z } from "zod";
import { between, oneOf, record } from "../checks/fields.js";
import { type Copula, copulaSchemas } from "./copulas.js";
import type { Comonotonic, Independent } from "./extremes.js";
import type { Markov } from "./markov.js";

/** How the events "this period has a claim" depend on each other. */
export type Occurrence = Independent | Comonotonic | Markov | Copula;

/** @internal */
export const occurrenceSchema: z.ZodType<Occurrence> = oneOf("kind", {
  independent: record({ kind: z.literal("independent") }),
  comonotonic: record({ kind: z.literal("comonotonic") }),
  markov: record({
    kind: z.literal("markov"),
    correlation: between(0, 1),
    start: z.literal([0, 1], "0 (no claim in the period before the first) or 1 (a claim)").optional(),
  }),
  ...copulaSchemas,
});
