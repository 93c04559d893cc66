import { z } from "zod";
import { broken } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { noOtherFields } from "../checks/no-other-fields.js";
import { withKind } from "../checks/with-kind.js";
import { exponential } from "../distributions/exponential.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { type Arrivals, arrivalFields, arrivalHints, classesOf } from "./arrivals.js";
import { formsOfMarkovRenewal } from "./forms/index.js";
import { ONE_STATE } from "./forms/markov-renewal.js";
import type { ModelKind } from "./kind.js";

/**
 * The renewal model of Sparre Andersen. The surplus at time t is the reserve, plus premium × t, less the claims so far.
 * The waits between claims are independent draws from one distribution.
 */
export interface RenewalModel extends Arrivals {
  /** Says which model this is. */
  kind: "renewal";
  /** The distribution of a claim amount: the severity. */
  claim: Law;
}

/**
 * The renewal model of Sparre Andersen. The surplus at time t is the reserve, plus premium × t, less the claims so far.
 * The waits between claims are independent draws from `wait`.
 *
 * @example
 * const model = renewal({ premium: 1.5, wait: gamma({ shape: 2, rate: 2 }), claim: exponential({ rate: 1 }) });
 * ruinProbability(model, { reserve: 10 }); // { value: 0.0082045..., ... }
 */
export function renewal(fields: Omit<RenewalModel, "kind">): RenewalModel {
  return withKind("renewal", fields);
}

/**
 * The classical compound Poisson model of Cramér and Lundberg. It is the renewal model with exponential waits.
 *
 * @example
 * const model = cramerLundberg({ premium: 12, rate: 10, claim: exponential({ rate: 1 }) });
 * ruinProbability(model, { reserve: 0 }); // { value: 0.83333..., ... }
 */
export function cramerLundberg(
  fields: Omit<RenewalModel, "kind" | "wait"> & {
    /** The expected number of claims per unit of time. */
    rate: number;
  },
): RenewalModel {
  const { rate, ...rest } = fields;
  if ("wait" in rest) throw broken("wait", rest.wait, 'left out, since "rate" gives the waits');
  return renewal({ ...rest, wait: exponential({ rate }) });
}

/** @internal */
export const renewalKind: ModelKind<RenewalModel> = {
  schema: record({ kind: z.literal("renewal"), ...arrivalFields, claim: lawSchema }, arrivalHints),
  forms({ kind: _, premium, wait, claim, dependence, ...others }) {
    noOtherFields(others);
    return formsOfMarkovRenewal({
      ...ONE_STATE,
      premium,
      wait: distributionOf(wait),
      thresholds: [],
      classes: classesOf([claim], dependence),
      gauge: undefined,
    });
  },
};
