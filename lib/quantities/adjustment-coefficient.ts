import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import type { Model } from "../models/index.js";
import { type CurveFunction, formulaCurve } from "../numerics/estimate.js";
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
 * It needs independent amounts that depend on no wait but the last one.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * lundbergBound(model, { reserve: 6 }); // { value: 0.367879..., ... }
 */
export function lundbergBound(model: Model, options: BoundOptions<Extent>): Answer;
export function lundbergBound(model: Model, options: BoundOptions<readonly Extent[]>): Answer<number[]>;
export function lundbergBound(model: Model, options: BoundOptions<Reserves>): Answer<number | number[]> {
  // The bound holds without a constant only if the surplus is a random walk from one claim to the next.
  required(subjectOf(model).forms.randomWalk(), "Lundberg's bound");
  const { reserve } = check(boundSchema, options, "options");
  const { value: root, error = 0 } = adjustmentCoefficient(model);
  const [bound, highest] = [root, root - error].map((rate) => formulaCurve((u) => Math.exp(-rate * u)));
  const at: CurveFunction["at"] = (reserves) => {
    const { value } = bound(reserves);
    return { value, error: highest(reserves).value.map((high, i) => high * (1 + Number.EPSILON) - value[i]) };
  };
  const points = pointsOf(reserve);
  return shaped(
    directAnswer("exact", "lundberg-equation", valuesAt({ at, warnings: [] }, points)),
    "reserve",
    reserve,
    points,
  );
}
