/** The expected time and area in red, summed over the lines. */
import { asymptoticInRed } from "../asymptotic/in-red.js";
import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { exactInRed } from "../exact/in-red.js";
import { partOf } from "../exact/independent-lines.js";
import { type Book, lineWalks } from "../models/book.js";
import { type Model, modelSchema } from "../models/index.js";
import { type RedOrder, whyEndless } from "../models/red.js";
import { addCurve, flatCurve, type RuinCurve } from "../numerics/estimate.js";
import type { Answer } from "./answer.js";
import { curveAnswer } from "./curve.js";
import { type ShareOptions, shareFields, sharesFor, withBook } from "./lines.js";
import { type Extent, type HorizonOptions, horizonFields, reserveField } from "./options.js";
import { choose, NINE_DIGITS } from "./routes.js";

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

/** The expected time that the surplus spends below 0, summed over the lines. Refuses if that is infinite. */
export const timeInRed: RedQuantity = redQuantity(1);

/** The expected deficit, integrated over time and summed over the lines. Refuses if that is infinite. */
export const areaInRed: RedQuantity = redQuantity(2);

/**
 * An upper bound on the area by a horizon, from the area for ever: I(u) - I(u + (c - λμ) T). It holds by Jensen's
 * inequality. The thesis's section 3.3.3 prints it as a lower bound.
 */
export const areaInRedBound: RedQuantity = redQuantity(2, (book, horizon, lines) => {
  const [walks, forEver] = [lineWalks(book), lines(book, Infinity)];
  if (typeof forEver === "string" || typeof walks === "string") return forEver;
  return forEver.map((route, line) => {
    const gained = walks[line] ? walks[line].margin * walks[line].rate * horizon : 0;
    const at: RuinCurve["at"] = (reserves) => {
      const [now, later] = [reserves, reserves.map((reserve) => reserve + gained)].map(route.at);
      return {
        value: now.value.map((area, i) => Math.max(area - later.value[i], 0)),
        error: now.error.map((error, i) => error + later.error[i]),
      };
    };
    return { ...route, at };
  });
});

type Lines = (book: Book, horizon: number) => RuinCurve[] | string;

/** `derive` makes each line's curve from those of a route. */
function redQuantity(
  order: RedOrder,
  derive = (book: Book, horizon: number, lines: Lines): RuinCurve[] | string => lines(book, horizon),
): RedQuantity {
  const answer = (model: Model, options: RedOptions): Answer<number | number[]> => {
    const checked = check(modelSchema, model, "model");
    const { reserve, method, tolerance, ...rest } = check(optionsSchema, options, "options");
    const shares = sharesFor(checked, rest.shares);
    const total = (lines: Lines) => (): RuinCurve | string =>
      withBook(checked, (book) => {
        const routes = derive(book, Number(rest.horizon ?? Infinity), (each, horizon) =>
          lines(finite(each, order, horizon), horizon),
        );
        return typeof routes === "string" ? routes : summed(routes, shares);
      });
    const route = choose(
      {
        exact: total((book, horizon) => exactLines(book, order, horizon, tolerance)),
        asymptotic: total((book, horizon) => asymptoticInRed(book, order, horizon)),
      },
      method,
    );
    return curveAnswer(route, reserve, tolerance ?? route.tolerance ?? NINE_DIGITS);
  };
  return answer as RedQuantity;
}

/** @internal The book, if the expectation is finite. */
export function finite(book: Book, order: RedOrder, horizon: number): Book {
  const why = whyEndless(book, order, horizon);
  if (!why) return book;
  const advice = horizon < Infinity ? "" : ". Give a horizon";
  throw new Refusal(`the expected ${order === 1 ? "time" : "area"} in red is infinite: ${why}${advice}`);
}

/** @internal */
export function exactLines(book: Book, order: RedOrder, horizon: number, tolerance?: number): RuinCurve[] | string {
  const walks = lineWalks(book);
  return typeof walks === "string" ? walks : walks.map((walk) => exactInRed(walk, order, horizon, tolerance));
}

function summed(routes: RuinCurve[], shares: number[]): RuinCurve {
  const at: RuinCurve["at"] = (reserves) => {
    const total = flatCurve(reserves.length);
    for (const [line, route] of routes.entries()) addCurve(total, route.at(partOf(reserves, shares[line])));
    if (total.value.includes(Infinity)) throw new Refusal("the expectation is infinite, or too large for a double");
    return total;
  };
  return { at, warnings: [], tolerance: routes.find(({ tolerance }) => tolerance)?.tolerance };
}
