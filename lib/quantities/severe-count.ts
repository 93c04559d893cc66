import { broken, check } from "../checks/check.js";
import { amount, choice, record, wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { distributionOf } from "../distributions/index.js";
import { type CountQuestion, exactSevereCount } from "../exact/spacings/index.js";
import { longWait } from "../models/counts/index.js";
import { MOST_SPACINGS } from "../models/counts/spacings.js";
import type { Gauge } from "../models/gauge.js";
import { type Model, modelSchema } from "../models/index.js";
import type { Answer } from "./answer.js";
import { asProbability, curveAnswer } from "./curve.js";
import { countField, type RouteOptions, routeFields } from "./options.js";
import { choose, NINE_DIGITS } from "./routes.js";

export interface CountOptions<Count = number | readonly number[]> extends CountQuestion, RouteOptions {
  /** A list gives the probability of each. */
  count: Count;
}

/** @internal */
export const countFields = {
  horizon: amount,
  count: countField,
  given: wholeNumber(0, MOST_SPACINGS).optional(),
  by: choice(["formulas", "recursion"]).optional(),
  ...routeFields,
};
const optionsSchema = record(countFields);

/**
 * The probability of exactly `count` severe claims by the horizon: the law of M+ in an earthquake model, and of M- in a
 * flood model. In a threshold model it is the law of M, the number of claims that follow the longest waits.
 */
export function severeCount(model: Model, options: CountOptions<number>): Answer;
export function severeCount(model: Model, options: CountOptions<readonly number[]>): Answer<number[]>;
export function severeCount(model: Model, options: CountOptions): Answer<number | number[]>;
export function severeCount(model: Model, options: CountOptions): Answer<number | number[]> {
  const checked = check(modelSchema, model, "model");
  const { count, method, tolerance, ...question } = check(optionsSchema, options, "options");
  if (!("threshold" in checked || (checked.kind === "threshold" && checked.thresholds.length > 0))) {
    throw new Refusal(
      `a severe count needs an earthquake or flood model, or one with thresholds. This "${checked.kind}" model is none`,
    );
  }
  if (question.given && question.horizon === 0) throw broken("horizon", 0, "positive when claims are given");
  const gauge: Gauge = "threshold" in checked ? checked : longWait(checked.thresholds.at(-1) as number);
  const route = choose({ exact: () => exactSevereCount(gauge, distributionOf(checked.wait), question) }, method);
  return curveAnswer(asProbability(route), count, tolerance ?? route.tolerance ?? NINE_DIGITS);
}
