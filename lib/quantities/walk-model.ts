/** The checks of functions that serve only renewal and threshold models. */
import { check } from "../checks/check.js";
import { Refusal } from "../checks/refusal.js";
import { structureOf } from "../dependence/amounts.js";
import { INDEPENDENT } from "../dependence/extremes.js";
import { type Model, modelSchema } from "../models/index.js";
import { missingLoading, type RandomWalk, type WalkModel, walkOf } from "../models/walk.js";
import { missingPhases } from "../solvers/exact/phase-type/ladder.js";

export function walkModel(model: Model, what: string): WalkModel {
  const checked = check(modelSchema, model, "model");
  if (checked.kind !== "renewal" && checked.kind !== "threshold") {
    throw new Refusal(`${what} needs a renewal or threshold model, and this one is "${checked.kind}"`);
  }
  if (structureOf(checked.dependence) === INDEPENDENT) return checked;
  throw new Refusal(`${what} needs independent amounts, and these have "${checked.dependence?.kind}" dependence`);
}

/** The model's walk, if its claims are of phase type. */
export function phaseTypeWalk(model: Model, what: string, max?: number): RandomWalk & { warnings: string[] } {
  const walk = walkOf(walkModel(model, what));
  const missing = missingPhases(walk, max);
  if (missing) throw new Refusal(`${what} cannot be found: ${missing}`);
  const unloaded = missingLoading(walk);
  return { ...walk, warnings: unloaded ? [unloaded] : [] };
}
