import { broken } from "../checks/check.js";
import { amount, choice, wholeNumber } from "../checks/fields.js";
import type { Model } from "../models/index.js";
import { MAX_SPACINGS } from "../solvers/counts/spacings.js";
import type { Answer } from "./answer.js";
import { asProbability, pointsOf, shaped, valuesAt } from "./curve.js";
import { countField, horizonFor, type MethodOptions, methodFields } from "./options.js";
import { functionOf, type Quantity } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of `severeCount`. */
export interface CountOptions<Count = number | readonly number[]> extends MethodOptions {
  /** The number of severe claims whose probability is wanted. A list gives the probability of each. */
  count: Count;
  /** The time up to which the claims are counted. A claim exactly at it counts. */
  horizon: number;
  /** The number of claims of both kinds by the horizon, to condition on. It needs exponential waits. By default it is unknown. */
  given?: number;
  /** One of the paper's own two methods, in the place of the faster default. They need exponential waits. */
  by?: "formulas" | "recursion";
}

export const severeCountQuantity: Quantity<
  "severe-count",
  CountOptions,
  CountOptions<number>,
  CountOptions<readonly number[]>
> = {
  name: "severe-count",
  functionName: "severeCount",
  summary: "The probability of exactly `count` severe claims by the horizon",
  fields: {
    horizon: amount,
    count: countField,
    given: wholeNumber(0, MAX_SPACINGS).optional(),
    by: choice(["formulas", "recursion"]).optional(),
    ...methodFields,
  },
  *answer(subject, options) {
    const { count, given, by, tolerance } = options;
    const horizon = horizonFor(subject.forms.process(), options.horizon);
    if (given && horizon === 0) throw broken("horizon", 0, "positive when claims are given");
    const points = pointsOf(count);
    const answer = yield* solve(subject, options, {
      quantity: "severe-count",
      problem: { horizon, given, by, tolerance },
      points,
      evaluate: (curve, method) => valuesAt(asProbability(curve, method), points, tolerance),
    });
    return shaped(answer, "count", count, points);
  },
};

const run = functionOf(severeCountQuantity);

/**
 * The probability of exactly `count` severe claims by the horizon. Biard, Lefèvre, Loisel and Nagaraja call that number M+
 * in an earthquake model and M- in a flood model. In a threshold model it is their M, the number of claims that follow a
 * wait in the highest band.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const model = earthquake({ premium: 2, wait: unit, threshold: 1, run: 2, ordinary: unit, severe: unit });
 * severeCount(model, { horizon: 10, count: [0, 1, 2] }).value[1]; // 0.50336...
 */
export function severeCount(model: Model, options: CountOptions<number>): Answer;
export function severeCount(model: Model, options: CountOptions<readonly number[]>): Answer<number[]>;
export function severeCount(model: Model, options: CountOptions): Answer<number | number[]>;
export function severeCount(model: Model, options: CountOptions): Answer<number | number[]> {
  return run(model, options);
}
