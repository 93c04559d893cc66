/** Which route computes ruin for which model. */

import { broken } from "../checks/check.js";
import { structureOf } from "../dependence/amounts.js";
import { INDEPENDENT } from "../dependence/extremes.js";
import { distributionOf } from "../distributions/index.js";
import { bookOf } from "../models/book.js";
import type { DiscreteModel } from "../models/discrete.js";
import { type Model, processOf } from "../models/index.js";
import type { MultilineModel } from "../models/multiline.js";
import { transferOf } from "../models/ruin-set.js";
import { asPoisson, missingLoading, type RandomWalk, walkOf } from "../models/walk.js";
import { type CurveFunction, constantCurve, formulaCurve } from "../numerics/estimate.js";
import { cramerLundberg, embrechtsVeraverbeke } from "../solvers/asymptotic/for-ever.js";
import { oneLargeEvent } from "../solvers/asymptotic/lines/ruin.js";
import { oneLargeValue } from "../solvers/asymptotic/single-big-jump.js";
import { classCounts } from "../solvers/counts/index.js";
import { ruinWhenEqual } from "../solvers/exact/comonotonic.js";
import { discreteRuin } from "../solvers/exact/compound-binomial/index.js";
import { ruinOfLines } from "../solvers/exact/independent-lines.js";
import { ladderConstant, ladderOf, missingPhases } from "../solvers/exact/phase-type/ladder.js";
import { exactWalkRuin } from "../solvers/exact/walk.js";
import { clearConstant, hasLightTails, lundbergRoot, missingExponent, NEAR_POLE } from "../solvers/lundberg.js";
import type { Question } from "../solvers/simulation/experiment.js";
import type { Formulas } from "./choose.js";
import { type NotionOptions, pointsAt, type ShareOptions, sharesFor } from "./lines.js";
import type { HorizonOptions } from "./options.js";

export type RuinSettings = HorizonOptions & ShareOptions & NotionOptions;

export function horizonFor(model: Model, { horizon = Infinity }: HorizonOptions): number {
  if (horizon === 0 && "wait" in model && distributionOf(model.wait).cdf(0) > 0)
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

export function ruinFormulas(model: Model, options: RuinSettings): Formulas<CurveFunction> {
  const horizon = horizonFor(model, options);
  const shares = sharesFor(model, options.shares);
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
function withWalk(model: ContinuousModel, route: (walk: RandomWalk) => CurveFunction | string): CurveFunction | string {
  if (model.kind !== "renewal" && model.kind !== "threshold")
    return `it does not cover this question in "${model.kind}" models`;
  if (structureOf(model.dependence) === INDEPENDENT) return route(walkOf(model));
  return `it does not cover this question under "${model.dependence?.kind}" dependence`;
}

function exactRuin(model: ContinuousModel, horizon: number, tolerance?: number): CurveFunction | string {
  if (horizon === 0) return constantCurve(0);
  const comonotonicProbability = model.kind === "renewal" && structureOf(model.dependence).comonotonicProbability;
  if (comonotonicProbability) return ruinWhenEqual(model, comonotonicProbability, horizon, tolerance);
  return withWalk(model, (walk) => exactWalkRuin(walk, horizon, tolerance));
}

function asymptoticByHorizon(model: ContinuousModel, horizon: number): CurveFunction | string {
  const earned = model.kind === "modulated" ? 0 : model.premium * horizon;
  return oneLargeValue(processOf(model).classes, classCounts(model, horizon), earned);
}

function asymptoticForEver(walk: RandomWalk): CurveFunction | string {
  const formula = (at: (reserve: number) => number): CurveFunction => ({ at: formulaCurve(at), warnings: [] });
  if (!hasLightTails(walk)) {
    if (walk.meanPremium === Infinity) return "the formula needs waits with a finite mean";
    return missingLoading(walk) ?? formula(embrechtsVeraverbeke(walk));
  }
  const missing = missingExponent(walk);
  if (missing) return missing;
  const root = lundbergRoot(walk);
  const poisson = asPoisson(walk);
  const notPhaseType = missingPhases(walk);
  if (!poisson && notPhaseType)
    return `Cramér's constant needs exponential waits and one class of claims when ${notPhaseType}`;
  const constant = poisson ? clearConstant(poisson, root) : ladderConstant(ladderOf(walk)) || NEAR_POLE;
  return typeof constant === "string" ? constant : formula(cramerLundberg(constant, root.value));
}
