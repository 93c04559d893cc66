/** The approximation of Cramér and Lundberg for light tails: ψ(u) ~ C e^-Ru, where R is the adjustment coefficient. */
import { Decline, NOT_SPECIAL_CASE, unlessDeclined, unmetAssumption } from "../../checks/decline.js";
import { compoundPoissonOf } from "../../models/forms/compound-poisson.js";
import { unlessLoaded } from "../../models/forms/loading.js";
import { hasLightTails, type RandomWalk } from "../../models/forms/random-walk.js";
import { type CurveFunction, type Estimate, formulaCurve } from "../../numerics/estimate.js";
import { unlessPhaseType } from "../exact/phase-type/claim-phases.js";
import { ladderOf } from "../exact/phase-type/ladder.js";
import { ladderConstant } from "../exact/phase-type/ladder-curves.js";
import { cramerConstantUnlessNearPole, lundbergRoot, NEAR_POLE, unlessCoefficientExists } from "../lundberg.js";
import { servesRuin } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";

export const cramerLundberg: DirectSolver<"randomWalk"> = {
  name: "cramer-lundberg",
  method: "asymptotic",
  form: "randomWalk",
  horizon: "infinite",
  assumes: "Light tails, a positive loading, and phase-type claims or the compound Poisson form",
  algorithm: "C exp(-Ru), for the adjustment coefficient R and Cramér's constant C",
  accuracy: "first order",
  serves: servesRuin((walk) => {
    if (!hasLightTails(walk)) return NOT_SPECIAL_CASE;
    const declined = unlessCoefficientExists(walk);
    if (declined) return declined;
    const root = lundbergRoot(walk);
    return unlessDeclined(constantOf(walk, root), (constant) => exponentialCurve(constant, root));
  }),
};

export const markovCramerLundberg: DirectSolver<"markovWalk"> = {
  name: "markov-cramer-lundberg",
  method: "asymptotic",
  form: "markovWalk",
  horizon: "infinite",
  assumes: "Phase-type claims and a positive loading",
  algorithm: "C exp(-Ru), where C depends on the state at time 0",
  accuracy: "first order",
  serves: servesRuin((walk) => {
    if (!hasLightTails(walk)) return NOT_SPECIAL_CASE;
    const declined = unlessPhaseType(walk) ?? unlessLoaded(walk);
    if (declined) return declined;
    const ladder = ladderOf(walk);
    const constant = ladderConstant(ladder);
    return constant ? exponentialCurve(constant, ladder.root) : NEAR_POLE;
  }),
};

function exponentialCurve(constant: number, root: Estimate): CurveFunction {
  return { at: formulaCurve((reserve) => constant * Math.exp(-root.value * reserve)), warnings: [] };
}

function constantOf(walk: RandomWalk, root: Estimate): number | Decline {
  const poisson = compoundPoissonOf(walk);
  if (!(poisson instanceof Decline)) return cramerConstantUnlessNearPole(poisson, root);
  const notPhaseType = unlessPhaseType(walk);
  if (notPhaseType) return unmetAssumption(`${notPhaseType.needs}, or ${poisson.needs}`);
  return ladderConstant(ladderOf(walk)) || NEAR_POLE;
}
