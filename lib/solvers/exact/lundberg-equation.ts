/** The adjustment coefficient of a random walk, as the positive root of Lundberg's equation. */
import { Refusal } from "../../checks/refusal.js";
import { describeNoLoading, hasLightTails, hasLoading, isRuinImpossible } from "../../models/forms/random-walk.js";
import type { Estimate } from "../../numerics/estimate.js";
import { lundbergRoot } from "../lundberg.js";
import { type AnswerValues, NINE_DIGITS, toleranceWarnings } from "../problems.js";
import type { DirectSolver } from "../solver.js";

export function noCoefficient(because: string, advice: string): Refusal {
  return new Refusal(`the adjustment coefficient does not exist: ${because}; ${advice}`);
}

export function coefficientValues({ value, error }: Estimate, tolerance = NINE_DIGITS): AnswerValues {
  return { value: [value], error: [error], warnings: toleranceWarnings(error / value, tolerance) };
}

export const ASK_FOR_RUIN = "ask for the probability of ruin instead";

export const lundbergEquation: DirectSolver<"randomWalk"> = {
  name: "lundberg-equation",
  method: "exact",
  form: "randomWalk",
  horizon: "infinite",
  assumes: "Light tails and a positive loading",
  algorithm: "The positive root of Lundberg's equation",
  accuracy: "1e-9",
  serves: {
    "adjustment-coefficient":
      (walk, { tolerance }) =>
      () => {
        if (isRuinImpossible(walk))
          throw noCoefficient("no claim can exceed the premium earned before it, so ruin is impossible", ASK_FOR_RUIN);
        if (!hasLightTails(walk))
          throw noCoefficient("the claims have a heavy tail, with no exponential moment", ASK_FOR_RUIN);
        if (!hasLoading(walk)) throw noCoefficient(describeNoLoading(walk), "raise the premium");
        return coefficientValues(lundbergRoot(walk), tolerance);
      },
  },
};
