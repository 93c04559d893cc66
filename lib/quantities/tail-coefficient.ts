import { check } from "../checks/check.js";
import { record, shapeField } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { type Dependence, dependenceSchema, structureOf } from "../dependence/amounts.js";
import { constantCount } from "../numerics/counts.js";
import { type Curve, curveOf } from "../numerics/estimate.js";
import type { Answer } from "./answer.js";
import { NINE_DIGITS } from "./choose.js";
import { curveAnswer } from "./curve.js";
import { countField } from "./options.js";

export interface CoefficientOptions<Count = number | readonly number[]> {
  /** How many amounts are summed. A list gives a value for each. */
  count: Count;
  /** The index α of their regularly varying tail. */
  shape: number;
}

const optionsSchema = record({ count: countField, shape: shapeField });

/** The q with P(X₁ + ... + Xₙ > x) ~ q P(X > x) for large x. It is n under independence. */
export function tailCoefficient(dependence: Dependence, options: CoefficientOptions<number>): Answer;
export function tailCoefficient(
  dependence: Dependence,
  options: CoefficientOptions<readonly number[]>,
): Answer<number[]>;
export function tailCoefficient(dependence: Dependence, options: CoefficientOptions): Answer<number | number[]> {
  const structure = structureOf(check(dependenceSchema, dependence, "dependence"));
  const { count, shape } = check(optionsSchema, options, "options");
  const at = (counts: Float64Array): Curve => {
    const curve = curveOf(
      Array.from(counts, (n) => (n > 1 ? structure.tailCoefficient(constantCount(n), shape) : { value: n, error: 0 })),
    );
    if (curve.value.every(Number.isFinite)) return curve;
    throw new Refusal(`the tail coefficient is too large for a double at shape ${shape}`);
  };
  return curveAnswer({ method: "exact", at, warnings: [] }, count, NINE_DIGITS);
}
