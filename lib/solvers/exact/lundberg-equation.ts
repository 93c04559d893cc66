/** The adjustment coefficient of a random walk or a Markov random walk, as the positive root of Lundberg's equation. */
import { Refusal } from "../../checks/refusal.js";
import { describeNoLoading, hasLoading } from "../../models/forms/loading.js";
import { hasUnboundedLoss, type MarkovWalk } from "../../models/forms/markov-walk.js";
import { hasLightTails, isRuinImpossible, type RandomWalk } from "../../models/forms/random-walk.js";
import type { Estimate } from "../../numerics/estimate.js";
import { lundbergRoot } from "../lundberg.js";
import { markovLundbergRoot } from "../markov-lundberg.js";
import { type AnswerValues, NINE_DIGITS, toleranceWarnings } from "../problems.js";
import type { DirectSolver } from "../solver.js";

export function noCoefficient(because: string, advice: string): Refusal {
  return new Refusal(`the adjustment coefficient does not exist: ${because}; ${advice}`);
}

export function coefficientValues({ value, error }: Estimate, tolerance = NINE_DIGITS): AnswerValues {
  return { value: [value], error: [error], warnings: toleranceWarnings(error / value, tolerance) };
}

export const ASK_FOR_RUIN = "ask for the probability of ruin instead";

function checkCoefficientExists(walk: RandomWalk | MarkovWalk): void {
  if (!hasLightTails(walk))
    throw noCoefficient("the claims have a heavy tail, with no exponential moment", ASK_FOR_RUIN);
  if (!hasLoading(walk)) throw noCoefficient(describeNoLoading(walk), "raise the premium");
}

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
        checkCoefficientExists(walk);
        return coefficientValues(lundbergRoot(walk), tolerance);
      },
  },
};

export const markovLundbergEquation: DirectSolver<"markovWalk"> = {
  name: "markov-lundberg-equation",
  method: "exact",
  form: "markovWalk",
  horizon: "infinite",
  assumes: "Light tails and a positive loading",
  algorithm: "The positive root of Lundberg's equation for the loss between two visits to one state",
  accuracy: "1e-9",
  serves: {
    "adjustment-coefficient":
      (walk, { tolerance }) =>
      () => {
        if (!hasUnboundedLoss(walk))
          throw noCoefficient("the loss has an upper limit, so ruin is impossible from a large reserve", ASK_FOR_RUIN);
        checkCoefficientExists(walk);
        return coefficientValues(markovLundbergRoot(walk).root, tolerance);
      },
  },
};
