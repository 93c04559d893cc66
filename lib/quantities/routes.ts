/** Which route computes ruin for which model. */

import { oneLargeValue } from "../asymptotic/by-horizon.js";
import { cramerLundberg, embrechtsVeraverbeke } from "../asymptotic/for-ever.js";
import { oneLargeEvent } from "../asymptotic/lines/ruin.js";
import { broken } from "../checks/check.js";
import { Refusal } from "../checks/refusal.js";
import { structureOf } from "../dependence/amounts.js";
import { INDEPENDENT } from "../dependence/extremes.js";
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
import type { Method } from "./answer.js";
import { type NotionOptions, type ShareOptions, sharesFor } from "./lines.js";
import type { HorizonOptions } from "./options.js";

/** The relative error that recursions, matrix methods and closed forms are held to, unless the user sets another. */
export const NINE_DIGITS = 1e-9;

/** Each route that a quantity has: it gives what it found, or why it does not apply. */
export type Routes<Found> = Partial<Record<Method, () => Found | string>>;

/** Takes the route that was asked for. If that does not apply, the refusal names those that do. */
export function choose<Found extends object>(
  routes: Routes<Found>,
  asked: Method | "auto" = "auto",
): Found & { method: Method } {
  const method = asked === "auto" ? "exact" : asked;
  const found = routes[method]?.() ?? "this model and quantity have no such route";
  if (typeof found !== "string") return { ...found, method };
  const applies = (route: () => Found | string): boolean => {
    try {
      return typeof route() !== "string";
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  };
  const others = Object.entries(routes).filter(([name, route]) => name !== method && applies(route));
  const advice =
    others.length > 0 ? `Use method ${others.map(([name]) => `"${name}"`).join(" or ")}` : "No other method applies";
  throw new Refusal(`method "${method}" does not apply: ${found}. ${advice}`);
}

export function ruinRoute(
  model: Model,
  options: HorizonOptions & ShareOptions & NotionOptions,
): RuinCurve & { method: Method } {
  const horizon = Number(options.horizon ?? Infinity);
  const shares = sharesFor(model, options.shares);
  if (model.kind === "discrete") {
    if (Math.floor(horizon) !== horizon)
      throw broken("horizon", horizon, "a whole number of periods in a discrete model");
    return choose({ exact: () => discreteRuin(model, horizon) }, options.method);
  }
  if (model.kind === "multiline" || (model.kind === "modulated" && model.states[0].kind === "multiline")) {
    const [book, notion = "transfer"] = [bookOf(model), options.notion];
    return choose(
      {
        exact: () => (horizon === 0 ? constantCurve(0) : ruinOfLines(book, shares, notion, horizon, options.tolerance)),
        asymptotic: () => oneLargeEvent(book, shares, transferOf(notion, book.transfer), horizon),
      },
      options.method,
    );
  }
  return choose(
    {
      exact: () => exactRuin(model, horizon, options.tolerance),
      asymptotic: () => (horizon < Infinity ? asymptoticByHorizon(model, horizon) : withWalk(model, asymptoticForEver)),
    },
    options.method,
  );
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
