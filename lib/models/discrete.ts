import { z } from "zod";
import { probability, record, WHEN_SOUND } from "../checks/fields.js";
import { noOtherFields } from "../checks/no-other-fields.js";
import { withKind } from "../checks/with-kind.js";
import { copulas } from "../dependence/copulas.js";
import { independent } from "../dependence/extremes.js";
import { type Occurrence, occurrenceSchema } from "../dependence/occurrence.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { latticeOf, occurrenceChain } from "./forms/compound-binomial.js";
import { type Forms, formsOfCompoundBinomial, formsOfMixedBinomial } from "./forms/index.js";
import type { ModelKind } from "./kind.js";

/**
 * The compound binomial model in discrete time, with dependent occurrences (Heilpern, section 2). The surplus after t
 * periods is U(t) = u + t - (I₁X₁ + ... + IₜXₜ), where u is the reserve, and Iₖ is 1 if period k has a claim and 0 if
 * not. The amounts Xₖ are independent of each other and of the occurrences Iₖ.
 */
export interface DiscreteModel {
  /** Says which model this is. */
  kind: "discrete";
  /** The probability q that a period has a claim. */
  claimProbability: number;
  /** The distribution of a claim amount, on the whole numbers 1, 2, ..., in units of one period's premium. */
  claim: Law;
  /** The dependence among the occurrences of claims. The default is independence. */
  occurrence?: Occurrence;
}

/**
 * The compound binomial model in discrete time, whose `kind` is "discrete". The premium is 1 a period, each period has
 * at most one claim, and a horizon counts periods.
 *
 * @example
 * const model = compoundBinomial({ claimProbability: 0.3, claim: constant({ value: 2 }) });
 * ruinProbability(model, { reserve: 0, horizon: 1 }); // { value: 0.3, ... }
 */
export function compoundBinomial(fields: Omit<DiscreteModel, "kind">): DiscreteModel {
  return withKind("discrete", fields);
}

const schema = record(
  {
    kind: z.literal("discrete"),
    claimProbability: probability,
    claim: lawSchema,
    occurrence: occurrenceSchema.optional(),
  },
  {
    start: 'It belongs in a "markov" occurrence',
    dependence: 'In this model it is called "occurrence"',
    premium: "The premium is 1 a period, so give amounts in that unit",
  },
).superRefine(({ claim }, context) => {
  const parts = distributionOf(claim).parts?.();
  const stray = parts?.atoms.find(({ value }) => !Number.isSafeInteger(value) || value < 1);
  if (!parts || stray) {
    const message = `a distribution on the whole numbers 1, 2, ... below 2^53${stray ? ` (it can be ${stray.value})` : ""}`;
    context.addIssue({ code: "custom", path: ["claim"], message });
  }
}, WHEN_SOUND);

/** @internal */
export const discreteKind: ModelKind<DiscreteModel> = {
  schema,
  forms({ kind: _, claimProbability: q, claim: law, occurrence = independent(), ...others }) {
    noOtherFields(others);
    const claim = latticeOf(distributionOf(law));
    const withChain = (correlation?: number, start?: number): Forms =>
      formsOfCompoundBinomial({ claim, chain: occurrenceChain(claim, q, correlation, start) });
    if (occurrence.kind === "independent") return withChain();
    if (occurrence.kind === "comonotonic") return withChain(1);
    if (occurrence.kind === "markov") {
      const { kind: _, correlation, start, ...rest } = occurrence;
      noOtherFields(rest);
      return withChain(correlation, start);
    }
    const isDependent = q > 0 && q < 1 && occurrence.theta > copulas[occurrence.kind].independentAt;
    return isDependent ? formsOfMixedBinomial({ claim, q, copula: occurrence }) : withChain();
  },
};
