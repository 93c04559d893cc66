/** Which route computes ruin for which model. */

import { oneLargeValue } from "../asymptotic/by-horizon.js";
import { cramerLundberg, embrechtsVeraverbeke } from "../asymptotic/for-ever.js";
import { oneLargeEvent } from "../asymptotic/lines/ruin.js";
import { broken } from "../checks/check.js";
import { structureOf } from "../dependence/amounts.js";
import { INDEPENDENT } from "../dependence/extremes.js";
import { distributionOf } from "../distributions/index.js";
import { ruinWhenEqual } from "../exact/comonotonic.js";
import { discreteRuin } from "../exact/discrete/index.js";
import { ruinOfLines } from "../exact/independent-lines.js";
import { ladderConstant, ladderOf, missingPhases } from "../exact/phase-type/ladder.js";
import { exactWalkRuin } from "../exact/walk.js";
import { bookOf } from "../models/book.js";
import { classCounts } from "../models/counts/index.js";
import type { DiscreteModel } from "../models/discrete.js";
import { type Model, processOf } from "../models/index.js";
import { clearConstant, hasLightTails, lundbergRoot, missingExponent, NEAR_POLE } from "../models/lundberg.js";
import type { MultilineModel } from "../models/multiline.js";
import { transferOf } from "../models/ruin-set.js";
import { asPoisson, missingLoading, type Walk, walkOf } from "../models/walk.js";
import { constantCurve, formulaCurve, type RuinCurve } from "../numerics/estimate.js";
import type { Question } from "../simulation/experiment.js";
import type { Formulas } from "./choose.js";
import { type NotionOptions, pointsAt, type ShareOptions, sharesFor } from "./lines.js";
import type { HorizonOptions } from "./options.js";

export type RuinSettings = HorizonOptions & ShareOptions & NotionOptions;

export function horizonFor(model: Model, { horizon = Infinity }: HorizonOptions): number {
  if (horizon === 0 && "wait" in model && distributionOf(model.wait).head(0) > 0)
    throw broken("horizon", 0, "positive when a wait can be 0");
  if (model.kind !== "discrete" || Math.floor(Number(horizon)) === Number(horizon)) return Number(horizon);
  throw broken("horizon", horizon, "a whole number of periods in a discrete model");
}

/** The question that a simulation of ruin at these reserves answers. */
export function ruinQuestion(model: Model, options: RuinSettings): (reserves: number[]) => Question {
  const [horizon, shares, notion = "transfer"] = [
    horizonFor(model, options),
    sharesFor(model, options.shares),
    options.notion,
  ];
  return (reserves) => ({ model, horizon, target: { kind: "ruin", points: pointsAt(reserves, shares), notion } });
}

export function ruinFormulas(model: Model, options: RuinSettings): Formulas<RuinCurve> {
  const [horizon, shares] = [horizonFor(model, options), sharesFor(model, options.shares)];
  if (model.kind === "discrete") return { exact: () => discreteRuin(model, horizon) };
  if (model.kind === "multiline" || (model.kind === "modulated" && model.states[0].kind === "multiline")) {
    const [book, notion = "transfer"] = [bookOf(model), options.notion];
    return {
      exact: () => (horizon === 0 ? constantCurve(0) : ruinOfLines(book, shares, notion, horizon, options.tolerance)),
      asymptotic: () => oneLargeEvent(book, shares, transferOf(notion, book.transfer), horizon),
    };
  }
  return {
    exact: () => exactRuin(model, horizon, options.tolerance),
    asymptotic: () => (horizon < Infinity ? asymptoticByHorizon(model, horizon) : withWalk(model, asymptoticForEver)),
  };
}

type ContinuousModel = Exclude<Model, DiscreteModel | MultilineModel>;

/** Takes a route that needs the surplus to be a random walk. */
function withWalk(model: ContinuousModel, route: (walk: Walk) => RuinCurve | string): RuinCurve | string {
  if (model.kind !== "renewal" && model.kind !== "threshold")
    return `it does not cover this question in "${model.kind}" models`;
  if (structureOf(model.dependence) === INDEPENDENT) return route(walkOf(model));
  return `it does not cover this question under "${model.dependence?.kind}" dependence`;
}

function exactRuin(model: ContinuousModel, horizon: number, tolerance?: number): RuinCurve | string {
  if (horizon === 0) return constantCurve(0);
  const together = model.kind === "renewal" && structureOf(model.dependence).together;
  if (together) return ruinWhenEqual(model, together, horizon, tolerance);
  return withWalk(model, (walk) => exactWalkRuin(walk, horizon, tolerance));
}

function asymptoticByHorizon(model: ContinuousModel, horizon: number): RuinCurve | string {
  const earned = model.kind === "modulated" ? 0 : model.premium * horizon;
  return oneLargeValue(processOf(model).classes, classCounts(model, horizon), earned);
}

function asymptoticForEver(walk: Walk): RuinCurve | string {
  const formula = (at: (reserve: number) => number): RuinCurve => ({ at: formulaCurve(at), warnings: [] });
  if (!hasLightTails(walk)) {
    if (walk.income === Infinity) return "the formula needs waits with a finite mean";
    return missingLoading(walk) ?? formula(embrechtsVeraverbeke(walk));
  }
  const missing = missingExponent(walk);
  if (missing) return missing;
  const [root, poisson] = [lundbergRoot(walk), asPoisson(walk)];
  const notPhaseType = missingPhases(walk);
  if (!poisson && notPhaseType)
    return `Cramér's constant needs exponential waits and one class of claims when ${notPhaseType}`;
  const constant = poisson ? clearConstant(poisson, root) : ladderConstant(ladderOf(walk)) || NEAR_POLE;
  return typeof constant === "string" ? constant : formula(cramerLundberg(constant, root.value));
}
