/** A solver that gives the probability of ruin as a function of the reserve gives the required reserve too, by a search. */
import { type Decline, unlessDeclined } from "../checks/decline.js";
import { Refusal, TooLarge, TooSlow } from "../checks/refusal.js";
import { MAX_SECONDS } from "../checks/work.js";
import type { CurveFunction, Estimate } from "../numerics/estimate.js";
import { MAX_RESERVE, ROUGH, realReserve, SEARCH_PRECISION, wholeReserve } from "./optimisers/reserve-search.js";
import {
  type AnswerValues,
  NINE_DIGITS,
  type RedOrder,
  type RedProblem,
  type ReserveProblem,
  type RuinProblem,
  toleranceWarnings,
} from "./problems.js";
import type { Ask, Computations } from "./solver.js";

/** A finer grid aims this many times below the error that the reserve needs, so that one more search is enough. */
const SAFETY_FACTOR = 4;

/** A solver may start on this many times the limit, since stopping one grid early only costs it a digit, with a warning. */
const OVERRUN = 3;

/** The entries of `serves` for both quantities. `warnAbout` may add warnings about the reserve that is found. */
export function servesRuin<Form>(
  solution: (form: Form, problem: RuinProblem, ask: Ask) => CurveFunction | Decline,
  warnAbout: (reserve: number, form: Form, problem: ReserveProblem) => string[] = () => [],
): Computations<Form> {
  const curveOf: typeof solution = (form, problem, ask) =>
    unlessDeclined(solution(form, problem, ask), (curve) => withinBudget(curve, problem));
  return {
    "ruin-probability": curveOf,
    "required-reserve": (form, problem, ask) =>
      unlessDeclined(curveOf(form, problem, ask), (curve) => () => {
        // No solver declines on account of the tolerance.
        const curveTo = (tolerance: number): CurveFunction =>
          curveOf(form, { ...problem, tolerance }, ask) as CurveFunction;
        const found = leastReserve(curve, curveTo, problem);
        return { ...found, warnings: [...found.warnings, ...warnAbout(found.value[0], form, problem)] };
      }),
  };
}

/** The same curve, which refuses before it starts on reserves that would take too long. */
function withinBudget(curve: CurveFunction, { isOptional }: RuinProblem): CurveFunction {
  const { cost } = curve;
  if (!cost) return curve;
  const at: CurveFunction["at"] = (reserves) => {
    const top = reserves.findLast(Number.isFinite);
    const seconds = top === undefined ? 0 : cost(top);
    if (seconds <= (isOptional ? MAX_SECONDS.optional : OVERRUN * MAX_SECONDS.required)) return curve.at(reserves);
    const size = seconds < Infinity ? `about ${+seconds.toPrecision(1)} s` : "too much time or memory";
    throw new (isOptional ? TooSlow : TooLarge)(
      `this is too large to compute exactly: at reserve ${top} it would take ${size}, and the limit is about ` +
        `${MAX_SECONDS.required} s; use a larger tolerance, a shorter horizon or a smaller reserve`,
    );
  };
  return { ...curve, at };
}

/** The entries of `serves` for the time and the area in red. */
export function servesInRed<Form>(
  curveOf: (form: Form, order: RedOrder, problem: RedProblem, ask: Ask) => CurveFunction | Decline,
): Computations<Form> {
  return {
    "time-in-red": (form, problem, ask) => curveOf(form, 1, problem, ask),
    "area-in-red": (form, problem, ask) => curveOf(form, 2, problem, ask),
  };
}

/** `curveTo` gives the same curve to another tolerance. */
function leastReserve(
  curve: CurveFunction,
  curveTo: (tolerance: number) => CurveFunction,
  problem: ReserveProblem,
): AnswerValues {
  const { probability, guess, isWhole } = problem;
  const floor = curve.at(Float64Array.of(Infinity)).value[0];
  if (floor > probability) {
    const causes = curve.warnings.map((warning) => ` (${warning})`).join("");
    const giveHorizon = problem.horizon === Infinity ? "give a horizon, or " : "";
    throw new Refusal(
      `no reserve is enough: the probability of ruin never falls below ${+floor.toPrecision(6)}${causes}, ` +
        `and ${probability} was asked for; ${giveHorizon}${floor < 1 ? "allow a larger probability" : "raise the premium"}`,
    );
  }
  if (isWhole) {
    const { value, error } = search(curve, problem, 0);
    const tie = `from reserve ${value} to ${value + error - 1} the probability of ruin equals ${probability} to within its error`;
    return { value: [value], error: [error], warnings: error > 0 ? [`${tie}; ${value + error} is surely enough`] : [] };
  }

  // A search on a rough grid is cheap, and leaves the fine grid only a short stretch to look at.
  const isFineGrid = curve.tolerance !== undefined && curve.tolerance < ROUGH;
  let used = curve;
  let { value, error } = search(used, problem, isFineGrid ? search(curveTo(ROUGH), problem, guess).value : guess);
  const tolerance = problem.tolerance ?? curve.tolerance ?? NINE_DIGITS;
  // Where ψ is flat, the reserve has a larger relative error than ψ, and a finer grid has to make up for that.
  if (curve.tolerance && error > tolerance * value && value > 0) {
    used = curveTo((tolerance * tolerance * value) / (SAFETY_FACTOR * error));
    ({ value, error } = search(used, problem, value));
  }
  const missed = value > 0 ? toleranceWarnings(error / value, tolerance) : [];
  return { value: [value], error: [error], warnings: [...used.warnings, ...missed] };
}

function search(curve: CurveFunction, { probability, scale, isWhole }: ReserveProblem, near: number): Estimate {
  const found = isWhole ? wholeReserve(curve, probability) : realReserve(curve, probability, scale, near);
  if (!found) {
    const limit = isWhole ? "2^53, the limit for a whole reserve" : `the limit of ${MAX_RESERVE}`;
    throw new Refusal(
      `no reserve is enough: the probability of ruin is not surely down to ${probability} at ${limit}; allow a larger probability`,
    );
  }
  const { lower, estimate, upper } = found;
  const searchError = isWhole ? 0 : 4 * SEARCH_PRECISION * estimate;
  return { value: estimate, error: Math.max(upper - estimate, estimate - lower) + searchError };
}
