/**
 * The approximation of Embrechts and Veraverbeke for heavy tails: ψ(u) ~ E[(B - u)₊] / (cE[A] - E[B]), for a claim B, a
 * wait A and the premium rate c. Only the classes with the heaviest tail count in the numerator.
 */
import { NOT_SPECIAL_CASE, unmetAssumption } from "../../checks/decline.js";
import { excessMoment } from "../../distributions/expectation.js";
import { hasLightTails, unlessLoaded } from "../../models/forms/random-walk.js";
import { formulaCurve } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { servesRuin } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";
import { withHeaviestTail } from "./heaviest.js";

export const embrechtsVeraverbeke: DirectSolver<"randomWalk"> = {
  name: "embrechts-veraverbeke",
  method: "asymptotic",
  form: "randomWalk",
  horizon: "infinite",
  assumes: "A heavy tail, a positive loading, and waits with a finite mean",
  algorithm: "The integrated tail of the claims at u, over the expected gain from one claim to the next",
  accuracy: "first order",
  serves: servesRuin((walk) => {
    if (hasLightTails(walk)) return NOT_SPECIAL_CASE;
    if (walk.meanPremium === Infinity) return unmetAssumption("waits with a finite mean");
    const heaviest = withHeaviestTail(walk.bands);
    const formula = (reserve: number): number =>
      sum(heaviest.map(({ probability, claim }) => probability * excessMoment(claim, reserve))) / walk.meanGain;
    return unlessLoaded(walk) ?? { at: formulaCurve(formula), warnings: [] };
  }),
};
