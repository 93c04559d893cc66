import { check } from "../checks/check.js";
import { record, shapeField } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { type Dependence, dependenceSchema, structureOf } from "../dependence/amounts.js";
import { constantCount } from "../numerics/counts.js";
import { type Curve, curveOf } from "../numerics/estimate.js";
import { type Answer, directAnswer } from "./answer.js";
import { pointsOf, shaped, valuesAt } from "./curve.js";
import { countField } from "./options.js";

/** The options of `tailCoefficient`. */
export interface CoefficientOptions<Count = number | readonly number[]> {
  /** How many amounts are summed. A list gives a value for each. */
  count: Count;
  /** The index α of their regularly varying tail. */
  shape: number;
}

const optionsSchema = record({ count: countField, shape: shapeField });

/**
 * The tail coefficient q of a dependence: P(X₁ + ... + Xₙ > x) ~ q P(X > x) for large x, when the n amounts have one regularly
 * varying distribution. It is n under independence, and n to the power of the tail index under comonotonicity.
 *
 * @example
 * tailCoefficient(comonotonic(), { count: 3, shape: 2 }); // { value: 9, ... }
 */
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
    throw new Refusal(`the tail coefficient is too large for a double at shape ${shape}; use a smaller shape or count`);
  };
  const points = pointsOf(count);
  return shaped(
    directAnswer("exact", "tail-coefficient", valuesAt({ at, warnings: [] }, points)),
    "count",
    count,
    points,
  );
}
