/** The expected time and area in red, summed over the lines. */

import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { lineWalks, type MarkovModulated } from "../models/book.js";
import { type Model, modelSchema, processOf } from "../models/index.js";
import { type RedOrder, whyEndless } from "../models/red.js";
import { addCurve, type CurveFunction, constantCurve, flatCurve } from "../numerics/estimate.js";
import { asymptoticInRed } from "../solvers/asymptotic/in-red.js";
import { exactInRed } from "../solvers/exact/in-red.js";
import { partOf } from "../solvers/exact/independent-lines.js";
import type { Question } from "../solvers/simulation/experiment.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import type { Answer } from "./answer.js";
import { choose, NINE_DIGITS, type Routes } from "./choose.js";
import { curveAnswer } from "./curve.js";
import { pointsAt, type ShareOptions, shareFields, sharesFor, withBook } from "./lines.js";
import { type Extent, type HorizonOptions, horizonFields, reserveField } from "./options.js";
import { horizonFor } from "./routes.js";
import { simulatedCurve } from "./simulated.js";

export interface RedOptions<Reserve = Extent | readonly Extent[]> extends HorizonOptions, ShareOptions {
  /** The total surplus at time 0. A list gives a curve. */
  reserve: Reserve;
}

/** @internal */
export const redFields = { reserve: reserveField, ...horizonFields, ...shareFields };
const optionsSchema = record(redFields);

/** A quantity that gives one value for one reserve, and a curve for a list. */
export interface RedQuantity {
  (model: Model, options: RedOptions<Extent>): Answer;
  (model: Model, options: RedOptions<readonly Extent[]>): Answer<number[]>;
  (model: Model, options: RedOptions): Answer<number | number[]>;
}

type Lines = (book: MarkovModulated, horizon: number) => CurveFunction[] | string;

function quantity(steps: (model: Model, options: RedOptions) => Steps<Answer<number | number[]>>): RedQuantity {
  return ((model: Model, options: RedOptions) =>
    runOnThisThread(
      steps(check(modelSchema, model, "model"), check(optionsSchema, options, "options")),
    )) as RedQuantity;
}

/** The expected time that the surplus spends below 0, summed over the lines. Refuses if that is infinite. */
export const timeInRed: RedQuantity = quantity((model, options) => redSteps(1, model, options));

/** The expected deficit, integrated over time and summed over the lines. Refuses if that is infinite. */
export const areaInRed: RedQuantity = quantity((model, options) => redSteps(2, model, options));

/**
 * An upper bound on the area by a horizon, from the area for ever: I(u) - I(u + (c - λμ) T). It holds by Jensen's
 * inequality. The thesis's section 3.3.3 prints it as a lower bound.
 */
export const areaInRedBound: RedQuantity = quantity((model, options) => {
  checkFinite(model, 2, Infinity);
  return choose(redRoutes(2, model, options, boundFrom), options.method);
});

function boundFrom(lines: Lines): Lines {
  return (book, horizon) => {
    const walks = lineWalks(book);
    const forEver = lines(book, Infinity);
    if (typeof forEver === "string" || typeof walks === "string") return forEver;
    return forEver.map((route, line) => {
      const gained = walks[line] ? walks[line].meanGain * walks[line].rate * horizon : 0;
      const at: CurveFunction["at"] = (reserves) => {
        const [now, later] = [reserves, reserves.map((reserve) => reserve + gained)].map(route.at);
        return {
          value: now.value.map((area, i) => Math.max(area - later.value[i], 0)),
          error: now.error.map((error, i) => error + later.error[i]),
        };
      };
      return { ...route, at };
    });
  };
}

/** @internal */
export function redSteps(order: RedOrder, model: Model, options: RedOptions): Steps<Answer<number | number[]>> {
  const horizon = horizonFor(model, options);
  const shares = sharesFor(model, options.shares);
  checkFinite(model, order, horizon);
  const ask = (reserves: number[]): Question => ({
    model,
    horizon,
    target: { kind: "red", points: pointsAt(reserves, shares), order },
  });
  const simulation = (): Steps<Answer<number | number[]>> | string =>
    simulatedCurve(options, options.reserve, ask, order === 1 ? horizon * shares.length : Infinity);
  return choose({ ...redRoutes(order, model, options), simulation }, options.method);
}

function redRoutes(
  order: RedOrder,
  model: Model,
  options: RedOptions,
  derive = (lines: Lines): Lines => lines,
): Routes<CurveFunction, Answer<number | number[]>> {
  const horizon = horizonFor(model, options);
  const shares = sharesFor(model, options.shares);
  const total = (lines: Lines) => (): CurveFunction | string => {
    const routes = withBook(model, (book) => derive(lines)(book, horizon));
    return typeof routes === "string" ? routes : summed(routes, shares);
  };
  const exact = total((book, until) => exactLines(book, order, until, options.tolerance));
  return {
    exact: () => (horizon === 0 ? constantCurve(0) : exact()),
    asymptotic: total((book, until) => asymptoticInRed(book, order, until)),
    finish: (route) => curveAnswer(route, options.reserve, options.tolerance ?? route.tolerance ?? NINE_DIGITS),
  };
}

/** @internal */
export function checkFinite(model: Model, order: RedOrder, horizon: number): void {
  const byLine = withBook(model, (book) => ({ why: whyEndless(book, order, horizon) }));
  const hasNoMean = order === 2 && horizon > 0 && processOf(model).classes.some(({ claim }) => claim.mean === Infinity);
  const why = (typeof byLine === "object" && byLine.why) || (hasNoMean && "some claims have an infinite mean");
  if (!why) return;
  throw new Refusal(
    `the expected ${order === 1 ? "time" : "area"} in red is infinite: ${why}${horizon < Infinity || hasNoMean ? "" : "; give a horizon"}`,
  );
}

/** @internal */
export function exactLines(
  book: MarkovModulated,
  order: RedOrder,
  horizon: number,
  tolerance?: number,
): CurveFunction[] | string {
  const walks = lineWalks(book);
  return typeof walks === "string" ? walks : walks.map((walk) => exactInRed(walk, order, horizon, tolerance));
}

function summed(routes: CurveFunction[], shares: number[]): CurveFunction {
  const at: CurveFunction["at"] = (reserves) => {
    const total = flatCurve(reserves.length);
    for (const [line, route] of routes.entries()) addCurve(total, route.at(partOf(reserves, shares[line])));
    if (total.value.includes(Infinity)) throw new Refusal("the expectation is infinite, or too large for a double");
    return total;
  };
  return { at, warnings: [], tolerance: routes.find(({ tolerance }) => tolerance)?.tolerance };
}
