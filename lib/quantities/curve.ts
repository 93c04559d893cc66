/** What the quantities that take one point, or a list of points, have in common. */
import { type Curve, type CurveFunction, SMALLEST } from "../numerics/estimate.js";
import type { Method } from "../solvers/method.js";
import { type AnswerValues, NINE_DIGITS, toleranceWarnings } from "../solvers/problems.js";
import { type Answer, type CURVE_OPTIONS, type ListAnswer, single } from "./answer.js";
import type { Reserves } from "./options.js";

/** The points as numbers, in the order in which they were asked for. */
export function pointsOf(asked: Reserves): number[] {
  if (typeof asked !== "object") return [Number(asked)];
  const points = new Array<number>(asked.length);
  for (let i = 0; i < asked.length; i++) points[i] = Number(asked[i]);
  return points;
}

/** For a list, the answer with the points that it was asked at, under the option's own name. Otherwise its one value. */
export function shaped(
  answer: ListAnswer,
  option: (typeof CURVE_OPTIONS)[number],
  asked: Reserves,
  points: number[],
): Answer<number | number[]> {
  return Array.isArray(asked) ? { ...answer, [option]: points } : single(answer);
}

/** Evaluates a curve at points in any order, and warns where the tolerance is missed. */
export function valuesAt(curve: CurveFunction, points: readonly number[], tolerance?: number): AnswerValues {
  const { length } = points;
  const given = new Float64Array(length);
  let isSorted = true;
  for (let i = 0; i < length; i++) {
    given[i] = points[i];
    isSorted &&= i === 0 || given[i] >= given[i - 1];
  }
  const order = isSorted ? undefined : Uint32Array.from(points.keys()).sort((a, b) => given[a] - given[b] || 0);
  const found = curve.at(order ? given.toSorted() : given);
  // Starting from a fraction makes V8 store these as plain doubles at once.
  const value = new Array<number>(length).fill(0.5);
  const error = new Array<number>(length).fill(0.5);
  let worst = 0;
  let underflows = false;
  for (let i = 0; i < length; i++) {
    const place = order ? order[i] : i;
    value[place] = found.value[i];
    error[place] = found.error[i];
    if (found.value[i] >= SMALLEST) worst = Math.max(worst, found.error[i] / found.value[i]);
    else if (found.error[i] > SMALLEST) worst = Infinity;
    else underflows ||= found.error[i] > 0;
    if (Number.isNaN(found.value[i] + found.error[i])) throw new Error(`the solver gave no number at ${points[place]}`);
  }
  const warnings = [
    ...curve.warnings,
    ...(underflows ? [`a value is below ${SMALLEST}, where doubles lose digits and then reach 0`] : []),
    ...toleranceWarnings(worst, tolerance ?? curve.tolerance ?? NINE_DIGITS),
  ];
  return { value, error, warnings };
}

/** The curve, cut off at 1. Rounding can exceed 1, and so can a first-order formula at a small reserve. */
export function asProbability(curve: CurveFunction, method: Method): CurveFunction {
  const warnings = [...curve.warnings];
  const at = (points: Float64Array): Curve => {
    const found = curve.at(points);
    const last = method === "asymptotic" ? found.value.findLastIndex((value) => value > 1) : -1;
    if (last >= 0)
      warnings.push(`the formula exceeds 1 at reserve ${points[last]}, which is too small for it, so 1 is given`);
    for (let i = 0; i < points.length; i++) {
      found.value[i] = Math.min(found.value[i], 1);
      found.error[i] = Math.min(found.error[i], 1);
    }
    return found;
  };
  return { ...curve, at, warnings };
}
