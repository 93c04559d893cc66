/** The options that split a reserve among lines, and say what ruin means for them. */
import { broken } from "../checks/check.js";
import { choice, weights } from "../checks/fields.js";
import { distributionOf } from "../distributions/index.js";
import { bookOf, type MarkovModulated } from "../models/book.js";
import type { Model } from "../models/index.js";
import type { Notion } from "../models/ruin-set.js";
import { poissonRate } from "../models/walk.js";
import { normalized } from "../numerics/sum.js";

export interface ShareOptions {
  /** Each line's fraction of the reserve. They are equal by default. */
  shares?: readonly number[];
}

export interface NotionOptions {
  /** What ruin means for several lines. By default it is `transfer`, with the model's own fraction. */
  notion?: Notion;
}

/** @internal */
export const shareFields = { shares: weights.optional() };

/** @internal */
export const notionFields = { notion: choice(["transfer", "or", "sum", "and", "sim"]).optional() };

/** @internal */
export function sharesFor(model: Model, shares: ShareOptions["shares"]): number[] {
  const first = model.kind === "modulated" ? model.states[0] : model;
  const lines = first.kind === "multiline" ? first.premiums.length : 1;
  if (shares && shares.length !== lines)
    throw broken("shares", shares, `a list of ${lines}, one for each line of the model`);
  return normalized(shares ?? new Array<number>(lines).fill(1));
}

/** @internal Takes a route that needs the model to be a book of Poisson streams. */
export function withBook<Found>(model: Model, route: (book: MarkovModulated) => Found | string): Found | string {
  const isBook =
    model.kind === "multiline" ||
    model.kind === "modulated" ||
    (model.kind === "renewal" && poissonRate(distributionOf(model.wait)));
  return isBook ? route(bookOf(model)) : "it needs Poisson arrivals, and claims that do not depend on the waits";
}

/** @internal Each line's part of each reserve. */
export function pointsAt(reserves: number[], shares: number[]): number[][] {
  return reserves.map((reserve) => shares.map((share) => share * reserve));
}
