/** Ruin of several lines that share no shock. Each is then a compound Poisson model, and so is their total. */
import { lineWalks, type MarkovModulated, pooled } from "../../models/book.js";
import { type Notion, transferOf } from "../../models/ruin-set.js";
import type { CompoundPoisson } from "../../models/walk.js";
import { type CurveFunction, constantCurve, flatCurve, ROUNDING } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { exactWalkRuin, SIX_DIGITS } from "./walk.js";

/** A line's part of each reserve. */
export function partOf(reserves: Float64Array, share: number): Float64Array {
  return reserves.map((reserve) => share && share * reserve);
}

/** The route, or why there is none. */
export function ruinOfLines(
  book: MarkovModulated,
  shares: readonly number[],
  notion: Notion,
  horizon: number,
  tolerance = SIX_DIGITS,
): CurveFunction | string {
  const walks = lineWalks(book);
  if (typeof walks === "string") return walks;
  const transfer = walks.length === 1 ? 1 : transferOf(notion, book.transfer);
  if (book.classes.some(({ lines }) => lines.length > 1)) return "it needs lines that share no shock";
  if (transfer !== 0 && transfer !== 1 && notion !== "and")
    return 'it needs a transfer of 0 or 1, or the notion "or", "sum" or "and"';
  const alone = (walk: CompoundPoisson | undefined, within: number): CurveFunction =>
    walk ? (exactWalkRuin(walk, horizon, within) as CurveFunction) : constantCurve(0);
  if (transfer === 1) return alone(pooled(book.classes, sum(book.premiums[0])), tolerance);

  const routes = walks.map((walk) => alone(walk, notion === "and" ? tolerance / walks.length : 0.99 * tolerance));
  const at: CurveFunction["at"] = (reserves) => {
    const { value, error } = flatCurve(reserves.length, notion === "and" ? 1 : 0);
    for (const [line, route] of routes.entries()) {
      const own = route.at(partOf(reserves, shares[line]));
      own.value.forEach((psi, i) => {
        if (notion === "and")
          [value[i], error[i]] = [value[i] * psi, error[i] * (psi + own.error[i]) + value[i] * own.error[i]];
        else
          [value[i], error[i]] = [
            value[i] + (1 - value[i]) * psi,
            (1 - psi + own.error[i]) * error[i] + (1 - value[i]) * own.error[i],
          ];
        error[i] += 3 * ROUNDING * value[i];
      });
    }
    return { value, error };
  };
  const warnings = routes.flatMap((route, line) => route.warnings.map((warning) => `on line ${line}, ${warning}`));
  return { at, warnings, tolerance: routes.some((route) => route.tolerance) ? tolerance : undefined };
}
