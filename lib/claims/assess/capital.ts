/** The capital and the ruin curve of a fitted model, as accurately as a report needs and within a few minutes. */
import { TooLarge } from "../../checks/refusal.js";
import type { Answer } from "../../quantities/answer.js";
import type { MethodOptions } from "../../quantities/options.js";
import { requiredReserveNear } from "../../quantities/required-reserve.js";
import { ruinProbability } from "../../quantities/ruin-probability.js";
import { ROUGH } from "../../solvers/optimisers/reserve-search.js";
import type { ModelWithMethod } from "../fit/claim-distribution.js";
import { attempt } from "./attempt.js";

/** The relative tolerance of an exact figure. The estimation error is at least a hundred times as large. */
const REPORT_TOLERANCE = 1e-4;

/**
 * The relative tolerance of a curve that is slow to compute. On a logarithmic axis, 3% is about the width of the line.
 */
const SLOW_CURVE_TOLERANCE = 0.03;

/**
 * A book is large if more claims than this are expected within the horizon. The exact method's grid has to span the
 * premium income in steps smaller than a claim, so for a large book it aims only at the ROUGH tolerance.
 */
const LARGE_BOOK_CLAIMS = 3000;

/** The infinite-time answer is computed this many times as accurately as the tolerance that it is compared within. */
const ULTIMATE_ACCURACY_FACTOR = 10;

/** The exact method takes a few minutes with this many claims expected within the horizon. */
const MAX_CLAIMS_EXACT = 300_000;

/** A simulation takes a few minutes with this many claims expected in each path. */
const MAX_CLAIMS_PER_PATH = 20_000;

/** One simulation draws about this many claims over all its paths, so that its time hardly depends on the book. */
const SIMULATION_BUDGET = 2e7;

/** Starting a path costs about as much as drawing this many claims. */
const PATH_OVERHEAD = 5;

/** This many paths are allowed whatever the budget. At a ruin probability of 0.005, about ten of them are ruined. */
const MIN_PATHS = 2000;

/** The capital has to keep the probability of ruin within `horizon` years down to `probability`. */
export interface CapitalTarget {
  horizon: number;
  probability: number;
  seed: number;
  /** Claims per year. */
  rate: number;
}

export const isLargeBook = ({ rate, horizon }: CapitalTarget): boolean => rate * horizon > LARGE_BOOK_CLAIMS;
export const canSimulate = ({ rate, horizon }: Pick<CapitalTarget, "rate" | "horizon">): boolean =>
  rate * horizon <= MAX_CLAIMS_PER_PATH;

type ValueOrCurve = Answer<number | number[]>;

/** Computes one quantity of one model with these options. `guess` is a value that the answer is likely to be near. */
type Computation<Result extends ValueOrCurve> = (
  options: MethodOptions & { horizon?: number },
  guess?: number,
) => Result;

/** Uses the model's own method, and falls back on simulation if the problem is too large for the exact one. */
function byBestMethod<Result extends ValueOrCurve>(
  method: ModelWithMethod["method"],
  target: CapitalTarget,
  tolerance: number,
  run: Computation<Result>,
): Result {
  const { horizon, seed, rate } = target;
  try {
    if (method === "exact")
      return isLargeBook(target)
        ? forLargeBook(target, Math.max(tolerance, ROUGH), run)
        : run({ horizon, method, tolerance });
  } catch (error) {
    if (!(error instanceof TooLarge && canSimulate(target))) throw error;
  }
  if (!canSimulate(target)) throw tooMany(target, MAX_CLAIMS_PER_PATH, "a model that has to be simulated");
  const paths = Math.max(Math.round(SIMULATION_BUDGET / (rate * horizon + PATH_OVERHEAD)), MIN_PATHS);
  return run({ horizon, method: "simulation", seed, paths, tolerance: Math.max(tolerance, ROUGH) });
}

/**
 * The ruin probability and the required capital both grow with the horizon. So the answer lies between two that are
 * cheap to compute: the one for a short horizon, which holds only LARGE_BOOK_CLAIMS claims, and the infinite-time one.
 * If those two agree within the tolerance, the infinite-time answer is returned, with an error that covers the gap
 * between them. Only otherwise is the full horizon computed.
 */
function forLargeBook<Result extends ValueOrCurve>(
  target: CapitalTarget,
  tolerance: number,
  run: Computation<Result>,
): Result {
  const short = run({ horizon: LARGE_BOOK_CLAIMS / target.rate, method: "exact", tolerance });
  const ultimate = attempt(() => run({ method: "exact", tolerance: tolerance / ULTIMATE_ACCURACY_FACTOR }));
  const listed = ({ value, error = 0 }: ValueOrCurve): number[][] => [[value].flat(), [error].flat()];
  const [lows, lowErrors] = listed(short);
  const [highs, highErrors] = listed("refused" in ultimate ? short : ultimate);
  if (!("refused" in ultimate) && highs.every((high, i) => high - lows[i] <= tolerance * high)) {
    const errors = highs.map((high, i) => Math.max(highErrors[i], high - lows[i] + lowErrors[i]));
    return { ...ultimate, error: Array.isArray(ultimate.value) ? errors : errors[0] };
  }
  if (target.rate * target.horizon > MAX_CLAIMS_EXACT)
    throw tooMany(target, MAX_CLAIMS_EXACT, "so heavy a tail or so thin a loading");
  return run({ horizon: target.horizon, method: "exact", tolerance }, highs[0]);
}

function tooMany({ rate, horizon }: CapitalTarget, limit: number, subject: string): TooLarge {
  const [count, max] = [Math.round(rate * horizon), limit].map((each) => each.toLocaleString("en"));
  return new TooLarge(`the horizon holds ${count} claims, and the limit for ${subject} is ${max}; shorten --horizon`);
}

export function capitalOf(
  { model, method }: ModelWithMethod,
  target: CapitalTarget,
  guess = 0,
  tolerance = REPORT_TOLERANCE,
): Answer {
  return byBestMethod(method, target, tolerance, (options, near = guess) =>
    requiredReserveNear(model, { ...options, probability: target.probability }, near),
  );
}

export function ruinAt({ model, method }: ModelWithMethod, target: CapitalTarget, reserve: number): Answer {
  return byBestMethod(method, target, REPORT_TOLERANCE, (options) => ruinProbability(model, { ...options, reserve }));
}

/** The curve is only drawn, so it has a looser tolerance than the figures that the report quotes. */
export function ruinCurve(
  { model, method }: ModelWithMethod,
  target: CapitalTarget,
  reserve: number[],
): Answer<number[]> {
  const tolerance = method === "exact" && !isLargeBook(target) ? ROUGH : SLOW_CURVE_TOLERANCE;
  return byBestMethod(method, target, tolerance, (options) => ruinProbability(model, { ...options, reserve }));
}
