import { check } from "../checks/check.js";
import { Decline } from "../checks/decline.js";
import { record } from "../checks/fields.js";
import { formsOfMarkovModulated } from "../models/forms/index.js";
import { marginalOf } from "../models/forms/markov-modulated.js";
import type { Model } from "../models/index.js";
import { type CurveFunction, constantCurve } from "../numerics/estimate.js";
import { sumOverLines } from "../solvers/line-curves.js";
import { askFor } from "../solvers/pick.js";
import { type Answer, directAnswer } from "./answer.js";
import { pointsOf, shaped } from "./curve.js";
import { areaInRedQuantity, checkFiniteInRed, finiteValuesAt, type RedOptions } from "./in-red.js";
import { required } from "./no-solver.js";
import { type Extent, horizonFor, sharesFor } from "./options.js";
import { subjectOf } from "./quantity.js";

const WHAT = "the bound on the area in red";
const { whileSolvent: _, ...plainFields } = areaInRedQuantity.fields;
const optionsSchema = record(plainFields, { whileSolvent: "The bound is for the plain area, so use areaInRed" });

/**
 * An upper bound on the expected area in red by a horizon T, for compound Poisson lines: I(u) - I(u + gT), where I is
 * the area over an infinite horizon and g the expected gain per unit of time. It holds by Jensen's inequality. Section
 * 3.3.3 of Biard's thesis prints it as a lower bound.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * areaInRedBound(model, { reserve: 10, horizon: 30 }); // { value: 17.908..., ... }
 */
export function areaInRedBound(model: Model, options: RedOptions<Extent>): Answer;
export function areaInRedBound(model: Model, options: RedOptions<readonly Extent[]>): Answer<number[]>;
export function areaInRedBound(model: Model, options: RedOptions): Answer<number | number[]>;
export function areaInRedBound(model: Model, options: RedOptions): Answer<number | number[]> {
  const { forms } = subjectOf(model);
  const { reserve, tolerance, method: asked = "auto", ...rest } = check(optionsSchema, options, "options");
  const horizon = horizonFor(forms.process(), rest.horizon);
  const shares = sharesFor(forms.process(), rest.shares);
  checkFiniteInRed(forms, 2, Infinity);
  const notSimulated = new Decline("option", 'a method other than "simulation"', 'use method "exact" or "asymptotic"');
  const method = required(asked === "simulation" ? notSimulated : asked === "auto" ? "exact" : asked, WHAT);

  const streams = required(forms.markovModulated(), WHAT);
  const lines = shares.map((_, line): CurveFunction => {
    const own = formsOfMarkovModulated(marginalOf(streams, line));
    const { meanGain, rate } = required(own.compoundPoisson(), WHAT);
    if (horizon === 0) return constantCurve(0);
    const area = required(askFor(method)(own, "area-in-red", { horizon: Infinity, shares: [1], tolerance }), WHAT);
    const at: CurveFunction["at"] = (reserves) => {
      const [now, later] = [reserves, reserves.map((u) => u + meanGain * rate * horizon)].map(area.at);
      return {
        value: now.value.map((each, i) => Math.max(each - later.value[i], 0)),
        error: now.error.map((error, i) => error + later.error[i]),
      };
    };
    return { ...area, at };
  });
  const points = pointsOf(reserve);
  const values = finiteValuesAt(sumOverLines(lines, shares), points, tolerance);
  return shaped(directAnswer(method, "jensen-bound", values), "reserve", reserve, points);
}
