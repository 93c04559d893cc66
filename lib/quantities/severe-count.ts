import { broken, check } from "../checks/check.js";
import { amount, choice, record, wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { distributionOf } from "../distributions/index.js";
import type { Gauge } from "../models/gauge.js";
import { type Model, modelSchema } from "../models/index.js";
import { longWait } from "../solvers/counts/index.js";
import { MAX_SPACINGS } from "../solvers/counts/spacings.js";
import { type CountQuestion, exactSevereCount } from "../solvers/exact/spacings/index.js";
import type { Question } from "../solvers/simulation/experiment.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import type { Answer } from "./answer.js";
import { choose, NINE_DIGITS } from "./choose.js";
import { asProbability, curveAnswer } from "./curve.js";
import { countField, type RouteOptions, routeFields } from "./options.js";
import { horizonFor } from "./routes.js";
import { simulatedCurve } from "./simulated.js";

export interface CountOptions<Count = number | readonly number[]> extends CountQuestion, RouteOptions {
  /** A list gives the probability of each. */
  count: Count;
}

/** @internal */
export const countFields = {
  horizon: amount,
  count: countField,
  given: wholeNumber(0, MAX_SPACINGS).optional(),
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
  return runOnThisThread(countSteps(check(modelSchema, model, "model"), check(optionsSchema, options, "options")));
}

/** @internal */
export function countSteps(model: Model, options: CountOptions): Steps<Answer<number | number[]>> {
  const { count, given, by } = options;
  const horizon = horizonFor(model, options);
  if (!("threshold" in model || (model.kind === "threshold" && model.thresholds.length > 0))) {
    throw new Refusal(
      `a severe count needs an earthquake or flood model, or one with thresholds. This "${model.kind}" model is none`,
    );
  }
  if (given && horizon === 0) throw broken("horizon", 0, "positive when claims are given");
  const gauge: Gauge = "threshold" in model ? model : longWait(model.thresholds.at(-1) as number);
  const ask = (counts: number[]): Question => ({ model, horizon, target: { kind: "count", counts } });
  return choose(
    {
      exact: () => exactSevereCount(gauge, distributionOf(model.wait), options),
      finish: (route) => curveAnswer(asProbability(route), count, options.tolerance ?? route.tolerance ?? NINE_DIGITS),
      simulation: () =>
        given === undefined && !by ? simulatedCurve(options, count, ask, 1) : 'it does not take "given" or "by"',
    },
    options.method,
  );
}
