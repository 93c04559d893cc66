/** What the renewal, threshold, earthquake and flood models share: one line, and independent waits between its claims. */
import { magnitude, WHEN_SOUND } from "../checks/fields.js";
import { type Dependence, dependenceSchema, structureOf } from "../dependence/amounts.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import type { RenewalClass } from "./forms/markov-renewal.js";

export interface Arrivals {
  /** The premium income per unit of time. It is earned continuously. */
  premium: number;
  /** The distribution of the inter-claim time, and of the time from 0 to the first claim. */
  wait: Law;
  /** The dependence among the amounts of one class of claims, over the whole horizon. The default is independence. */
  dependence?: Dependence;
}

/** @internal */
export const arrivalFields = {
  premium: magnitude,
  wait: lawSchema.refine((law) => distributionOf(law).max > 0, {
    error: "a distribution that is not always 0",
    ...WHEN_SOUND,
  }),
  dependence: dependenceSchema.optional(),
};

/** @internal */
export const arrivalHints: Record<string, string> = {
  rate: 'Give the claim rate as wait: { kind: "exponential", rate }',
  loading: 'Give "premium", which is (1 + loading) times the expected claims per unit of time',
};

/** @internal A class for each distribution. The dependence holds within each, and the classes are independent. */
export function classesOf(claims: readonly Law[], dependence: Dependence | undefined): RenewalClass[] {
  const structure = structureOf(dependence);
  return claims.map(distributionOf).map((claim, index) => ({ claim, structure, causes: [{ index, claim }] }));
}
