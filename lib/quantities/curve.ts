/** What the quantities that take a reserve, or a list of them, have in common. */
import { type Curve, SMALLEST } from "../numerics/estimate.js";
import { type Answer, answerOf, type Method } from "./answer.js";
import type { Extent } from "./options.js";

export interface CurveRoute {
  method: Method;
  at(reserves: Float64Array): Curve;
  warnings: string[];
}

/** Evaluates a route at the reserves, in the order given, and warns where `tolerance` is missed. */
export function curveAnswer(
  route: CurveRoute,
  reserve: Extent | readonly Extent[],
  tolerance: number,
): Answer<number | number[]> {
  const asked = Array.isArray(reserve) ? reserve : [reserve];
  const reserves = new Float64Array(asked.length);
  let isSorted = true;
  for (let i = 0; i < asked.length; i++) {
    reserves[i] = Number(asked[i]);
    isSorted &&= i === 0 || reserves[i] >= reserves[i - 1];
  }
  const order = isSorted ? undefined : Uint32Array.from(asked.keys()).sort((a, b) => reserves[a] - reserves[b] || 0);
  const curve = route.at(order ? reserves.toSorted() : reserves);
  const value = new Array<number>(asked.length);
  const error = new Array<number>(asked.length);
  let worst = 0;
  let underflows = false;
  for (let i = 0; i < asked.length; i++) {
    value[order ? order[i] : i] = curve.value[i];
    error[order ? order[i] : i] = curve.error[i];
    if (curve.value[i] >= SMALLEST) worst = Math.max(worst, curve.error[i] / curve.value[i]);
    else if (curve.error[i] > SMALLEST) worst = Infinity;
    else underflows ||= curve.error[i] > 0;
    if (Number.isNaN(curve.value[i] + curve.error[i]))
      throw new Error(`the ${route.method} route gave no number at reserve ${asked[order?.[i] ?? i]}`);
  }
  const warnings = [...route.warnings];
  if (underflows) warnings.push(`a value is below ${SMALLEST}, where doubles lose digits and then reach 0`);
  if (worst > tolerance) warnings.push(missedTolerance(worst, tolerance));
  return Array.isArray(reserve)
    ? answerOf(route.method, value, error, warnings)
    : answerOf(route.method, value[0], error[0], warnings);
}

export function missedTolerance(reached: number, tolerance: number): string {
  const size = reached < Infinity ? `may reach ${reached.toExponential(1)}` : "is unbounded";
  return `the relative error ${size}, which is more than ${tolerance}: at these parameters, the method allows no better`;
}

/** Rounding can pass 1, and so can a first-order formula at a small reserve. */
export function asProbability({ method, at, warnings }: CurveRoute): CurveRoute {
  const noted = [...warnings];
  const capped: CurveRoute["at"] = (reserves) => {
    const curve = at(reserves);
    const last = curve.value.findLastIndex((value) => value > 1);
    if (last >= 0 && method === "asymptotic")
      noted.push(`the formula exceeds 1 at reserve ${reserves[last]}, which is too small for it, so 1 is given`);
    for (let i = 0; i < reserves.length; i++) {
      curve.value[i] = Math.min(curve.value[i], 1);
      curve.error[i] = Math.min(curve.error[i], 1);
    }
    return curve;
  };
  return { method, at: capped, warnings: noted };
}
