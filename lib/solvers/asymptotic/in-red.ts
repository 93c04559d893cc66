/** The expected time and area in red of one line, at a large reserve (Biard's thesis, sections 3.3 and 3.4). */
import { excessMoment } from "../../distributions/expectation.js";
import { lineWalks, type MarkovModulated, streamsOn } from "../../models/book.js";
import { accruedOccupation } from "../../models/environment.js";
import type { RedOrder } from "../../models/red.js";
import { type CurveFunction, formulaCurve } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { clearConstant, lundbergRoot, missingExponent } from "../lundberg.js";

export interface RedFormula extends CurveFunction {
  /** The index of a regularly varying tail, and `Infinity` for a lighter one. */
  shape: number;
}

/**
 * With heavy tails these are integrals of the tail, as in Theorem 3.3.8. For a Pareto law they equal the forms with
 * u P(X > u) in 3.3.5, 3.3.7 and 3.4.3. Returns a formula for each line, or why there is none.
 */
export function asymptoticInRed(book: MarkovModulated, order: RedOrder, horizon: number): RedFormula[] | string {
  const formula = (shape: number, at: (reserve: number) => number): RedFormula => ({
    shape,
    at: formulaCurve(at),
    warnings: [],
  });
  const heavy = (streams: MarkovModulated["classes"], factors: number[], power: number): RedFormula => {
    const shape = Math.min(...streams.map(({ claim }) => claim.tailIndex));
    const heaviest = streams.filter(({ claim }) => claim.abscissa === 0 && claim.tailIndex === shape);
    return formula(shape, (u) =>
      sum(heaviest.map(({ rate, state, claim }) => rate * factors[state] * excessMoment(claim, u, power))),
    );
  };
  const isHeavy = (streams: MarkovModulated["classes"]): boolean => streams.some(({ claim }) => claim.abscissa === 0);
  const lines = book.premiums[0].map((_, line) => streamsOn(book, line).filter(({ claim }) => claim.max > 0));

  if (horizon < Infinity) {
    if (book.classes.some(({ isPerEvent, structure }) => !(isPerEvent || structure.isTailIndependent)))
      return "it needs large claims to come one at a time";
    const exposures = book.environment.initial.map((_, state) => accruedOccupation(book.environment, state, horizon));
    const met = lines.map((streams) => streams.filter(({ state }) => exposures[state] > 0));
    if (met.some((streams) => streams.length > 0 && !isHeavy(streams))) {
      return "over a finite horizon the formula needs heavy tails. For light ones, areaInRedBound gives an upper bound";
    }
    return met.map((streams) => heavy(streams, exposures, order - 1));
  }
  const walks = lineWalks(book);
  if (typeof walks === "string") return walks;
  const found = walks.map((walk, line): RedFormula | string => {
    if (!walk || isHeavy(lines[line]))
      return heavy(lines[line], [(walk?.meanGain ?? 1) ** -2 * (walk?.rate ?? 1) ** -2], order + 1);
    const missing = missingExponent(walk);
    if (missing) return missing;
    const root = lundbergRoot(walk);
    const constant = clearConstant(walk, root);
    if (typeof constant === "string") return constant;
    return formula(
      Infinity,
      (u) => (constant * Math.exp(-root.value * u)) / (walk.meanGain * walk.rate * root.value ** order),
    );
  });
  return found.find((each) => typeof each === "string") ?? (found as RedFormula[]);
}

/**
 * Theorems 3.4.2 and 3.4.5, for any number of lines: when one line has the heaviest of regularly varying tails, each
 * other gets the share at which its time in red is that of the heaviest with the whole reserve. Nothing, in other cases.
 */
export function sharesByRule(times: RedFormula[], reserve: number, horizon: number): number[] | string | undefined {
  const shapes = times.map(({ shape }) => shape);
  const heaviest = shapes.indexOf(Math.min(...shapes));
  if (shapes.includes(Infinity) || shapes.lastIndexOf(shapes[heaviest]) !== heaviest) return undefined;
  const atWhole = times.map(({ at }) => at(Float64Array.of(reserve)).value[0]);
  const shares = atWhole.map((time, i) =>
    i === heaviest ? 0 : (time / atWhole[heaviest]) ** (1 / (shapes[i] - (horizon < Infinity ? 0 : 2))),
  );
  if (Math.min(...atWhole) === 0) return "the claims' tails at this reserve are below the range of a double";
  return sum(shares) < 1
    ? shares.with(heaviest, 1 - sum(shares))
    : "the reserve is too small for the rule, which would leave the riskiest line nothing";
}
