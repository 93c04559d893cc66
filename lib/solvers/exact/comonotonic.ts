/** Ruin in the compound Poisson model when all claims are equal: the mean, over their common value, of ruin with constant claims. */
import { distributionOf } from "../../distributions/index.js";
import type { RenewalModel } from "../../models/renewal.js";
import { asPoisson, walkOf } from "../../models/walk.js";
import { addCurve, type CurveFunction, flatCurve } from "../../numerics/estimate.js";
import { exactWalkRuin, SIX_DIGITS } from "./walk.js";

const MAX_VALUES = 200;

/** With probability `together` the claims are all equal, and otherwise independent. Returns the route, or why there is none. */
export function ruinWhenEqual(
  model: RenewalModel,
  comonotonicProbability: number,
  horizon: number,
  tolerance = SIX_DIGITS,
): CurveFunction | string {
  const walk = walkOf(model);
  const claim = distributionOf(model.claim);
  if (!asPoisson(walk) || claim.pieces.length > 0 || claim.atoms().length > MAX_VALUES) {
    return `with comonotonic claims it needs exponential waits, and claims that take at most ${MAX_VALUES} values`;
  }
  const cases = claim.atoms().map(({ value, weight }) => ({
    weight: comonotonicProbability * weight,
    walk: walkOf({ ...model, claim: { kind: "constant", value } }),
  }));
  if (comonotonicProbability < 1) cases.push({ weight: 1 - comonotonicProbability, walk });
  const parts = cases.map((each) => ({
    ...each,
    route: exactWalkRuin(each.walk, horizon, tolerance) as CurveFunction,
  }));
  const at: CurveFunction["at"] = (reserves) => {
    const total = flatCurve(reserves.length);
    for (const { route, weight } of parts) addCurve(total, route.at(reserves), weight);
    return { ...total, value: total.value.map((probability) => Math.min(probability, 1)) };
  };
  return { at, warnings: [], tolerance };
}
