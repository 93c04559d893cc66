import { check } from "../checks/check.js";
import { Decline } from "../checks/decline.js";
import { record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { Model } from "../models/index.js";
import { type CurveFunction, formulaCurve } from "../numerics/estimate.js";
import { ASK_FOR_RUIN } from "../solvers/exact/lundberg-equation.js";
import { lundbergFactor, markovLundbergRoot } from "../solvers/markov-lundberg.js";
import { type Answer, directAnswer, single } from "./answer.js";
import { pointsOf, shaped, valuesAt } from "./curve.js";
import { required } from "./no-solver.js";
import { type Extent, type MethodOptions, methodFields, type Reserves, reserveField } from "./options.js";
import { functionOf, type Quantity, subjectOf } from "./quantity.js";
import { solve } from "./solve.js";

export const adjustmentCoefficientQuantity: Quantity<"adjustment-coefficient", MethodOptions> = {
  name: "adjustment-coefficient",
  functionName: "adjustmentCoefficient",
  summary: "The rate R at which ultimate ruin falls with the reserve, for light tails",
  fields: methodFields,
  hints: { horizon: "The coefficient belongs to ultimate ruin, and takes no horizon" },
  *answer(subject, options) {
    const problem = { horizon: Infinity, tolerance: options.tolerance };
    return single(
      yield* solve(subject, options, { quantity: "adjustment-coefficient", problem, evaluate: (root) => root() }),
    );
  },
};

const run = functionOf(adjustmentCoefficientQuantity);

/**
 * The adjustment coefficient, or Lundberg exponent, R. For light-tailed claims the ultimate probability of ruin falls
 * like exp(-Ru) with the reserve u. The request is refused where there is no such coefficient.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * adjustmentCoefficient(model); // { value: 0.166666..., method: "exact", ... }
 */
export function adjustmentCoefficient(model: Model, options: MethodOptions = {}): Answer {
  return run(model, options) as Answer;
}

/** The options of a function that takes nothing but the reserve. */
export interface BoundOptions<Reserve> {
  /** The initial capital. A list gives a curve. */
  reserve: Reserve;
}

const boundSchema = record({ reserve: reserveField });

/**
 * Lundberg's upper bound exp(-Ru) on the ultimate probability of ruin, for the adjustment coefficient R and the reserve u.
 * It needs independent amounts. In an earthquake, flood or modulated model the bound is K exp(-Ru), with a constant K that
 * allows for the state, and it is cut off at 1.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * lundbergBound(model, { reserve: 6 }); // { value: 0.367879..., ... }
 */
export function lundbergBound(model: Model, options: BoundOptions<Extent>): Answer;
export function lundbergBound(model: Model, options: BoundOptions<readonly Extent[]>): Answer<number[]>;
export function lundbergBound(model: Model, options: BoundOptions<Reserves>): Answer<number | number[]> {
  const { forms } = subjectOf(model);
  const markov = forms.markovWalk();
  if (markov instanceof Decline)
    required(markov.obstacle === "assumption" ? markov : forms.randomWalk(), "Lundberg's bound");
  const { reserve } = check(boundSchema, options, "options");
  const { value: root, error = 0, solver = "" } = adjustmentCoefficient(model);
  const factor =
    markov instanceof Decline ? { value: 1, error: 0 } : lundbergFactor(markov, markovLundbergRoot(markov));
  if (!(factor.value + factor.error < Infinity))
    throw new Refusal(`the constant in Lundberg's bound is too large to compute; ${ASK_FOR_RUIN}`);
  const boundWith = (constant: number, rate: number): CurveFunction["at"] =>
    formulaCurve((u) => Math.min(constant * Math.exp(-rate * u), 1));
  const bound = boundWith(factor.value, root);
  const highest = boundWith(factor.value + factor.error, root - error);
  const at: CurveFunction["at"] = (reserves) => {
    const { value } = bound(reserves);
    return { value, error: highest(reserves).value.map((high, i) => high * (1 + Number.EPSILON) - value[i]) };
  };
  const points = pointsOf(reserve);
  return shaped(directAnswer("exact", solver, valuesAt({ at, warnings: [] }, points)), "reserve", reserve, points);
}
