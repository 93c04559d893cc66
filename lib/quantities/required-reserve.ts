import { inside } from "../checks/fields.js";
import { typicalClaim } from "../models/forms/process.js";
import type { Model } from "../models/index.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import { type Answer, single } from "./answer.js";
import {
  type HorizonOptions,
  horizonFields,
  horizonFor,
  type NotionOptions,
  notionFields,
  type ShareOptions,
  shareFields,
  sharesFor,
} from "./options.js";
import { functionOf, type Quantity, type Subject, subjectOf } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of `requiredReserve`. */
export interface ReserveOptions extends HorizonOptions, ShareOptions, NotionOptions {
  /** The largest acceptable probability of ruin, such as 0.005 for the 99.5% level. */
  probability: number;
}

export const requiredReserveQuantity: Quantity<"required-reserve", ReserveOptions> = {
  name: "required-reserve",
  functionName: "requiredReserve",
  summary: "The smallest reserve that holds the probability of ruin to `probability`",
  fields: { probability: inside(0, 1), ...horizonFields, ...shareFields, ...notionFields },
  answer: (subject, options) => reserveSteps(subject, options, 0),
};

function* reserveSteps(subject: Subject, options: ReserveOptions, guess: number): Steps<Answer> {
  const { probability, notion = "transfer", tolerance } = options;
  const process = subject.forms.process();
  const problem = {
    horizon: horizonFor(process, options.horizon),
    shares: sharesFor(process, options.shares),
    notion,
    tolerance,
    probability,
    guess,
    scale: typicalClaim(process.classes),
    isWhole: process.isDiscreteTime,
  };
  return single(
    yield* solve(subject, options, { quantity: "required-reserve", problem, evaluate: (search) => search() }),
  );
}

const run = functionOf(requiredReserveQuantity);

/**
 * The smallest reserve (initial capital) that holds the probability of ruin to `probability`. In a discrete model it is a
 * whole number. The request is refused if no reserve is enough.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * requiredReserve(model, { probability: 0.005 }); // { value: 30.6959..., method: "exact", ... }
 */
export function requiredReserve(model: Model, options: ReserveOptions): Answer {
  return run(model, options) as Answer;
}

/** @internal The same for options that need no check. A `guess` at the answer saves the search most of its grids. */
export function requiredReserveNear(model: Model, options: ReserveOptions, guess: number): Answer {
  return runOnThisThread(reserveSteps(subjectOf(model), options, guess));
}
