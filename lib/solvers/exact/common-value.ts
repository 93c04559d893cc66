/**
 * Ruin when all claims are equal. Given their common value, the claims are constant and so independent, and ψ is the mean
 * of the resulting probabilities over that value. In a mixture with independence, that is one more case of the mean.
 * Each case is an inner problem for the table, so the cost is that of one answer for each value that a claim can take.
 * This is the simplest case of common-factor/, and is kept apart because a plain sum gives six digits at any number of reserves.
 */
import { allOrDecline, type Decline, NOT_SPECIAL_CASE, unlessDeclined } from "../../checks/decline.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import { atomic } from "../../distributions/atomic.js";
import { formsOfMarkovRenewal } from "../../models/forms/index.js";
import { addCurve, type CurveFunction, flatCurve } from "../../numerics/estimate.js";
import { SIX_DIGITS } from "../problems.js";
import { servesRuin } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";

/** Each value takes a grid of its own, and this many take a few seconds. */
const MAX_VALUES = 200;

export const commonValue: DirectSolver<"markovRenewal"> = {
  name: "common-value",
  method: "exact",
  form: "markovRenewal",
  horizon: "any",
  assumes: `Exponential waits, and one class of comonotonic claims with at most ${MAX_VALUES} values, or a mixture of that with independence`,
  algorithm: "The mean, over the common value, of ruin with constant claims",
  accuracy: "tolerance",
  serves: servesRuin((form, problem, ask) => {
    const [{ claim, structure, causes }] = form.classes;
    const allEqual = structure.comonotonicProbability;
    if (!allEqual || form.classes.length > 1) return NOT_SPECIAL_CASE;
    if (claim.pieces.length > 0 || claim.max === Infinity || claim.atoms().length > MAX_VALUES) return NOT_SPECIAL_CASE;

    const cases = claim
      .atoms()
      .map(({ value, weight }) => ({ weight: allEqual * weight, claim: atomic([value], [1]) }));
    if (allEqual < 1) cases.push({ weight: 1 - allEqual, claim });
    const inner = cases.map((each) => {
      const classes = [{ claim: each.claim, structure: INDEPENDENT, causes }];
      return ask(formsOfMarkovRenewal({ ...form, classes }), "ruin-probability", problem);
    });
    return unlessDeclined(allOrDecline(inner), (curves): CurveFunction | Decline => {
      // Only with exponential waits is a grid cheap enough to give every value one at six digits.
      if (!form.wait.exponentialRate && curves.some(({ tolerance }) => tolerance)) return NOT_SPECIAL_CASE;
      const at: CurveFunction["at"] = (reserves) => {
        const total = flatCurve(reserves.length);
        for (const [i, curve] of curves.entries()) addCurve(total, curve.at(reserves), cases[i].weight);
        return { ...total, value: total.value.map((probability) => Math.min(probability, 1)) };
      };
      return { at, warnings: [], tolerance: problem.tolerance ?? SIX_DIGITS };
    });
  }),
};
