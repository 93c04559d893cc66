import { Decline } from "../checks/decline.js";
import type { MarkovWalk } from "../models/forms/markov-walk.js";
import type { RandomWalk } from "../models/forms/random-walk.js";
import type { Model } from "../models/index.js";
import { unlessPhaseType } from "../solvers/exact/phase-type/claim-phases.js";
import { required } from "./no-solver.js";
import { subjectOf } from "./quantity.js";

/**
 * The random walk of a model with phase-type claims, for the functions whose results are laid out by phase. The model's own
 * classes of claims keep their own phases, where the walk allows it. `what` names the function.
 */
export function phaseTypeWalk(model: Model, what: string, maxPhases?: number): RandomWalk {
  const { forms } = subjectOf(model);
  const byCause = forms.walkByCause();
  const walk = byCause instanceof Decline ? required(forms.randomWalk(), what) : byCause;
  return required(unlessPhaseType(walk, maxPhases) ?? walk, what);
}

/** The same, or the model's Markov random walk if it has a state. */
export function phaseTypeWalkOfAnyStates(model: Model, what: string): RandomWalk | MarkovWalk {
  const markov = subjectOf(model).forms.markovWalk();
  if (markov instanceof Decline && markov.obstacle !== "assumption") return phaseTypeWalk(model, what);
  const walk = required(markov, what);
  return required(unlessPhaseType(walk) ?? walk, what);
}
