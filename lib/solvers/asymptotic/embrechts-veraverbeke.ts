/**
 * The approximation of Embrechts and Veraverbeke for heavy tails: ψ(u) ~ E[(B - u)₊] / (cE[A] - E[B]), for a claim B, a
 * wait A and the premium rate c. Only the classes with the heaviest tail count in the numerator. With a state, the
 * means are those of the long run.
 */
import { type Decline, NOT_SPECIAL_CASE, unmetAssumption } from "../../checks/decline.js";
import { excessMoment } from "../../distributions/expectation.js";
import { unlessLoaded } from "../../models/forms/loading.js";
import { asMarkovWalk, type MarkovWalk } from "../../models/forms/markov-walk.js";
import { hasLightTails } from "../../models/forms/random-walk.js";
import { type CurveFunction, formulaCurve } from "../../numerics/estimate.js";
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
  serves: servesRuin((walk) => integratedTailCurve(asMarkovWalk(walk))),
};

export const markovEmbrechtsVeraverbeke: DirectSolver<"markovWalk"> = {
  ...embrechtsVeraverbeke,
  name: "markov-embrechts-veraverbeke",
  form: "markovWalk",
  algorithm: "The same, with each class of claims weighted by how often it comes in the long run",
  serves: servesRuin(integratedTailCurve),
};

function integratedTailCurve(walk: MarkovWalk): CurveFunction | Decline {
  if (hasLightTails(walk)) return NOT_SPECIAL_CASE;
  if (walk.meanPremium === Infinity) return unmetAssumption("waits with a finite mean");
  const heaviest = withHeaviestTail(walk.classes);
  const formula = (reserve: number): number =>
    sum(heaviest.map(({ probability, claim }) => probability * excessMoment(claim, reserve))) / walk.meanGain;
  return unlessLoaded(walk) ?? { at: formulaCurve(formula), warnings: [] };
}
