import type { Model } from "../models/index.js";
import type { Answer } from "./answer.js";
import { asProbability, pointsOf, shaped, valuesAt } from "./curve.js";
import {
  type Extent,
  type HorizonOptions,
  horizonFields,
  horizonFor,
  type NotionOptions,
  notionFields,
  type Reserves,
  reserveField,
  type ShareOptions,
  shareFields,
  sharesFor,
} from "./options.js";
import { functionOf, type Quantity } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of `ruinProbability`. */
export interface RuinOptions<Reserve = Reserves> extends HorizonOptions, ShareOptions, NotionOptions {
  /** The initial capital: the surplus at time 0. A list gives a curve, for little more than the cost of one value. */
  reserve: Reserve;
}

export const ruinProbabilityQuantity: Quantity<
  "ruin-probability",
  RuinOptions,
  RuinOptions<Extent>,
  RuinOptions<readonly Extent[]>
> = {
  name: "ruin-probability",
  functionName: "ruinProbability",
  summary: "The probability that the surplus falls strictly below 0",
  fields: { reserve: reserveField, ...horizonFields, ...shareFields, ...notionFields },
  *answer(subject, options) {
    const { reserve, notion = "transfer", tolerance } = options;
    const process = subject.forms.process();
    const points = pointsOf(reserve);
    const answer = yield* solve(subject, options, {
      quantity: "ruin-probability",
      problem: {
        horizon: horizonFor(process, options.horizon),
        shares: sharesFor(process, options.shares),
        notion,
        tolerance,
      },
      points,
      evaluate: (curve, method) => valuesAt(asProbability(curve, method), points, tolerance),
    });
    return shaped(answer, "reserve", reserve, points);
  },
};

const run = functionOf(ruinProbabilityQuantity);

/**
 * The probability of ruin ψ: that the surplus falls strictly below 0. With a `horizon` it is the finite-time probability,
 * and without one the ultimate probability.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * ruinProbability(model, { reserve: 10 }); // { value: 0.157396..., method: "exact", ... }
 * ruinProbability(model, { reserve: [0, 10, 20], horizon: 5 }).value[1]; // 0.0076274...
 */
export function ruinProbability(model: Model, options: RuinOptions<Extent>): Answer;
export function ruinProbability(model: Model, options: RuinOptions<readonly Extent[]>): Answer<number[]>;
export function ruinProbability(model: Model, options: RuinOptions): Answer<number | number[]>;
export function ruinProbability(model: Model, options: RuinOptions): Answer<number | number[]> {
  return run(model, options);
}
