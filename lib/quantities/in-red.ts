/** The expected time and area in red, summed over the lines (Biard's thesis, chapter 3). */
import { Decline } from "../checks/decline.js";
import { Refusal } from "../checks/refusal.js";
import { type Forms, formsOfMarkovModulated } from "../models/forms/index.js";
import { describeNoLoading, hasLoading } from "../models/forms/loading.js";
import { marginalOf } from "../models/forms/markov-modulated.js";
import { asMarkovWalk, hasUnboundedLoss } from "../models/forms/markov-walk.js";
import type { Model } from "../models/index.js";
import type { CurveFunction } from "../numerics/estimate.js";
import type { AnswerValues, RedOrder } from "../solvers/problems.js";
import type { Answer } from "./answer.js";
import { pointsOf, shaped, valuesAt } from "./curve.js";
import {
  type Extent,
  type HorizonOptions,
  horizonFields,
  horizonFor,
  type Reserves,
  reserveField,
  type ShareOptions,
  type SolvencyOptions,
  shareFields,
  sharesFor,
  solvencyFields,
} from "./options.js";
import { functionOf, type Quantity } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of `timeInRed`, `areaInRed` and `areaInRedBound`. */
export interface RedOptions<Reserve = Reserves> extends HorizonOptions, ShareOptions {
  /** The initial capital: the total surplus at time 0. A list gives a curve. */
  reserve: Reserve;
}

/** The options of `timeInRed` and `areaInRed`, with `whileSolvent`. */
export interface SolventRedOptions<Reserve = Reserves> extends RedOptions<Reserve>, SolvencyOptions {}

/** As a union, these also cover the options of `ruinProbability`, so that a list can hold it beside `timeInRed` and call each. */
type EitherOptions<Reserve = Reserves> = RedOptions<Reserve> | SolventRedOptions<Reserve>;

type InRed<Name extends string> = Quantity<
  Name,
  SolventRedOptions,
  SolventRedOptions<Extent>,
  SolventRedOptions<readonly Extent[]>
>;

function inRed<Name extends "time-in-red" | "area-in-red">(
  name: Name,
  order: RedOrder,
): Omit<InRed<Name>, "summary" | "functionName"> {
  return {
    name,
    fields: { reserve: reserveField, ...horizonFields, ...shareFields, ...solvencyFields },
    *answer(subject, options) {
      const { reserve, tolerance, whileSolvent } = options;
      const process = subject.forms.process();
      const problem = {
        horizon: horizonFor(process, options.horizon),
        shares: sharesFor(process, options.shares),
        tolerance,
        whileSolvent,
      };
      // While the company is solvent, no deficit exceeds the reserve plus the premiums, however heavy the tails.
      if (!whileSolvent) checkFiniteInRed(subject.forms, order, problem.horizon);
      const points = pointsOf(reserve);
      const answer = yield* solve<"time-in-red" | "area-in-red">(subject, options, {
        quantity: name,
        problem,
        points,
        evaluate: (curve) => finiteValuesAt(curve, points, tolerance),
      });
      return shaped(answer, "reserve", reserve, points);
    },
  };
}

export const timeInRedQuantity: InRed<"time-in-red"> = {
  ...inRed("time-in-red", 1),
  functionName: "timeInRed",
  summary: "The expected time that the surplus spends below 0, summed over the lines",
};

export const areaInRedQuantity: InRed<"area-in-red"> = {
  ...inRed("area-in-red", 2),
  functionName: "areaInRed",
  summary: "The expected deficit, integrated over time and summed over the lines",
};

const runTime = functionOf(timeInRedQuantity);
const runArea = functionOf(areaInRedQuantity);

/**
 * The expected time in red: how long the surplus is below 0 by the horizon, if business goes on after ruin. It is summed
 * over the lines. The request is refused if the expectation is infinite. With `whileSolvent`, only the time during which
 * the total surplus is positive counts.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * timeInRed(model, { reserve: 10 }); // { value: 4.7218..., method: "exact", ... }
 */
export function timeInRed(model: Model, options: EitherOptions<Extent>): Answer;
export function timeInRed(model: Model, options: EitherOptions<readonly Extent[]>): Answer<number[]>;
export function timeInRed(model: Model, options: EitherOptions): Answer<number | number[]>;
export function timeInRed(model: Model, options: EitherOptions): Answer<number | number[]> {
  return runTime(model, options);
}

/**
 * The expected area in red: the deficit, integrated over time up to the horizon, if business goes on after ruin. It is
 * summed over the lines. The request is refused if the expectation is infinite. With `whileSolvent`, only the time during
 * which the total surplus is positive counts.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * areaInRed(model, { reserve: 10 }); // { value: 28.331..., method: "exact", ... }
 */
export function areaInRed(model: Model, options: EitherOptions<Extent>): Answer;
export function areaInRed(model: Model, options: EitherOptions<readonly Extent[]>): Answer<number[]>;
export function areaInRed(model: Model, options: EitherOptions): Answer<number | number[]>;
export function areaInRed(model: Model, options: EitherOptions): Answer<number | number[]> {
  return runArea(model, options);
}

/** @internal */
export function finiteValuesAt(curve: CurveFunction, points: number[], tolerance: number | undefined): AnswerValues {
  const at: CurveFunction["at"] = (reserves) => {
    const found = curve.at(reserves);
    if (!found.value.includes(Infinity)) return found;
    throw new Refusal("the expectation is too large for a double; use larger units of money and time");
  };
  return valuesAt({ ...curve, at }, points, tolerance);
}

/** Over a finite horizon, only Poisson arrivals have an exact solver. */
const ANY_WALK_ADVICE = "give a horizon and simulate";

/** @internal Refuses an expectation that is known to be infinite. */
export function checkFiniteInRed(forms: Forms, order: RedOrder, horizon: number): void {
  if (horizon === 0) return;
  const refuse = (because: string, advice: string): never => {
    throw new Refusal(`the expected ${order === 1 ? "time" : "area"} in red is infinite: ${because}; ${advice}`);
  };
  const hasNoMean = order === 2 && forms.process().classes.some(({ claim }) => claim.mean === Infinity);
  const advice = hasNoMean ? "ask for the time in red over a finite horizon instead" : "give a horizon";
  const streams = forms.markovModulated();
  const lines = streams instanceof Decline ? [] : streams.premiums[0].map((_, line) => marginalOf(streams, line));
  // The claims need a finite moment of this order.
  const moment = horizon < Infinity ? order - 1 : order + 1;
  for (const [line, marginal] of lines.entries()) {
    const where = lines.length > 1 ? `on line ${line}, ` : "";
    const index = Math.min(...marginal.streams.map(({ claim }) => claim.tailIndex));
    const poisson = horizon < Infinity ? undefined : formsOfMarkovModulated(marginal).compoundPoisson();
    if (poisson instanceof Decline) continue;
    if (index <= moment) refuse(`${where}the claims have tail index ${index}, and it must be above ${moment}`, advice);
    if (poisson && !hasLoading(poisson)) refuse(where + describeNoLoading(poisson), advice);
  }
  if (hasNoMean) refuse("some claims have an infinite mean", advice);
  const form =
    horizon < Infinity
      ? undefined
      : [forms.randomWalk(), forms.markovWalk()].find((each) => !(each instanceof Decline));
  if (!form || form instanceof Decline) return;
  const walk = asMarkovWalk(form);
  const index = Math.min(...walk.classes.map(({ claim }) => claim.tailIndex));
  if (index <= moment && walk.meanWait < Infinity)
    refuse(`the claims have tail index ${index}, and it must be above ${moment}`, ANY_WALK_ADVICE);
  if (!hasLoading(walk) && hasUnboundedLoss(walk)) refuse(describeNoLoading(walk), ANY_WALK_ADVICE);
}
