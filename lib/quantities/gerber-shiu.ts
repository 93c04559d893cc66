import { z } from "zod";
import { check } from "../checks/check.js";
import { amount, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { Model } from "../models/index.js";
import type { PenaltyFunction } from "../solvers/problems.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import type { Answer } from "./answer.js";
import { pointsOf, shaped, valuesAt } from "./curve.js";
import {
  AT_RUIN_HINTS,
  type Extent,
  type MethodOptions,
  methodFields,
  type Reserves,
  reserveField,
} from "./options.js";
import { NO_BREAKS, type Penalty, penaltyFunctionOf, penaltySchema } from "./penalty.js";
import { type Quantity, type Subject, subjectOf } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of a request for the Gerber-Shiu function. A request is plain data, so its penalty is too. */
export interface PenaltyRequestOptions<Reserve = Reserves> extends MethodOptions {
  /** The initial capital. A list gives a curve. */
  reserve: Reserve;
  /** δ, the force of interest at which the penalty is discounted. The default is 0. */
  discount?: number;
  /** What ruin costs. The default is 1. */
  penalty?: Penalty;
}

/** The options of `gerberShiu`, with the penalty as a function. */
export interface PenaltyOptions<Reserve = Reserves> extends Omit<PenaltyRequestOptions<Reserve>, "penalty"> {
  /** What ruin costs, given the deficit at ruin. It is never negative, and the default is 1. */
  penalty?: (deficit: number) => number;
  /** Takes the place of `penalty`, and also sees the surplus just before ruin. It needs the compound Poisson model. */
  jointPenalty?: (surplus: number, deficit: number) => number;
}

export const gerberShiuQuantity: Quantity<
  "gerber-shiu",
  PenaltyRequestOptions,
  PenaltyRequestOptions<Extent>,
  PenaltyRequestOptions<readonly Extent[]>
> = {
  name: "gerber-shiu",
  functionName: "gerberShiu",
  summary: "The expected discounted penalty at ruin",
  fields: { reserve: reserveField, discount: amount.optional(), penalty: penaltySchema.optional(), ...methodFields },
  hints: { ...AT_RUIN_HINTS, jointPenalty: 'In a request, give "penalty", with "of" set to "surplus" or "claim"' },
  answer: (subject, options) => penaltySteps(subject, options, options.penalty && penaltyFunctionOf(options.penalty)),
};

function* penaltySteps(
  subject: Subject,
  options: Omit<PenaltyRequestOptions, "penalty">,
  penalty: PenaltyFunction | undefined,
): Steps<Answer<number | number[]>> {
  const { reserve, discount = 0, tolerance } = options;
  const points = pointsOf(reserve);
  const answer = yield* solve(subject, options, {
    quantity: "gerber-shiu",
    problem: { horizon: Infinity, discount, penalty, tolerance },
    evaluate: (curve) => valuesAt(curve, points, tolerance),
  });
  return shaped(answer, "reserve", reserve, points);
}

const callable = <Call>(): z.ZodType<Call> => z.custom<Call>((value) => typeof value === "function", "a function");
const optionsSchema = record({
  ...gerberShiuQuantity.fields,
  penalty: z.unknown().optional(),
  jointPenalty: callable<(surplus: number, deficit: number) => number>().optional(),
});

/**
 * The Gerber-Shiu function: the expected penalty at ruin, discounted to time 0. The penalty is a function, or plain data
 * of the type `Penalty`. It needs phase-type claims.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * // The expected deficit, and the probability of ruin with a deficit above 2.
 * gerberShiu(model, { reserve: 0, penalty: (deficit) => deficit }); // { value: 0.833333..., ... }
 * gerberShiu(model, { reserve: 0, penalty: { kind: "indicator", min: 2 } }); // { value: 0.112779..., ... }
 */
export function gerberShiu(model: Model, options: PenaltyOptions<Extent> | PenaltyRequestOptions<Extent>): Answer;
export function gerberShiu(
  model: Model,
  options: PenaltyOptions<readonly Extent[]> | PenaltyRequestOptions<readonly Extent[]>,
): Answer<number[]>;
export function gerberShiu(model: Model, options: PenaltyOptions | PenaltyRequestOptions): Answer<number | number[]> {
  const subject = subjectOf(model);
  const { penalty, jointPenalty, ...rest } = check(optionsSchema, options, "options");
  if (penalty !== undefined && jointPenalty)
    throw new Refusal("penalty and jointPenalty are both given; leave one out");
  const given = (): PenaltyFunction | undefined => {
    if (jointPenalty) return { at: jointPenalty, usesSurplus: true, breaks: NO_BREAKS };
    if (typeof penalty === "function")
      return { at: (_, deficit) => penalty(deficit), usesSurplus: false, breaks: NO_BREAKS };
    return penalty === undefined ? undefined : penaltyFunctionOf(check(penaltySchema, penalty, "penalty"));
  };
  return runOnThisThread(penaltySteps(subject, rest, given()));
}
