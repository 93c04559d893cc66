import { amount } from "../checks/fields.js";
import type { Model } from "../models/index.js";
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
import { functionOf, type Quantity } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of `ruinTransform`. */
export interface TransformOptions<Reserve = Reserves> extends MethodOptions {
  /** The initial capital. A list gives a curve. */
  reserve: Reserve;
  /** δ, the force of interest at which the time of ruin is discounted. The default is 0. */
  discount?: number;
  /** s, the argument of the transform in the deficit. The default is 0. */
  deficitDiscount?: number;
}

export const ruinTransformQuantity: Quantity<
  "ruin-transform",
  TransformOptions,
  TransformOptions<Extent>,
  TransformOptions<readonly Extent[]>
> = {
  name: "ruin-transform",
  functionName: "ruinTransform",
  summary: "The joint Laplace transform of the time of ruin and the deficit at ruin",
  fields: { reserve: reserveField, discount: amount.optional(), deficitDiscount: amount.optional(), ...methodFields },
  hints: AT_RUIN_HINTS,
  *answer(subject, options) {
    const { reserve, discount = 0, deficitDiscount = 0, tolerance } = options;
    const points = pointsOf(reserve);
    const answer = yield* solve(subject, options, {
      quantity: "ruin-transform",
      problem: { horizon: Infinity, discount, deficitDiscount, tolerance },
      evaluate: (curve) => valuesAt(curve, points, tolerance),
    });
    return shaped(answer, "reserve", reserve, points);
  },
};

const run = functionOf(ruinTransformQuantity);

/**
 * The joint Laplace transform E[exp(-δτ - sD); τ < ∞] of the time of ruin τ and the deficit at ruin D. It needs phase-type
 * claims.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * ruinTransform(model, { reserve: 0, deficitDiscount: 1 }); // { value: 0.416666..., ... }
 */
export function ruinTransform(model: Model, options: TransformOptions<Extent>): Answer;
export function ruinTransform(model: Model, options: TransformOptions<readonly Extent[]>): Answer<number[]>;
export function ruinTransform(model: Model, options: TransformOptions): Answer<number | number[]> {
  return run(model, options);
}
