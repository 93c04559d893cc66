/** The capital and the ruin curve of a fitted model, to the accuracy that a report needs and within its patience. */
import { Refusal, TooLarge } from "../../checks/refusal.js";
import type { Model } from "../../models/index.js";
import type { Answer } from "../../quantities/answer.js";
import type { RouteOptions } from "../../quantities/options.js";
import { reserveSteps } from "../../quantities/required-reserve.js";
import { ruinProbability } from "../../quantities/ruin-probability.js";
import { ROUGH } from "../../solvers/optimisers/reserve-search.js";
import { runOnThisThread } from "../../solvers/simulation/rounds.js";

/** The relative error of the exact route. Estimation error is a hundred times as large, or more. */
const FINE = 1e-4;

/** A grid has to span the premium in steps smaller than a claim, so past this many claims it aims at ROUGH only. */
const LARGE_BOOK = 3000;

/** The most claims in the horizon that a grid, and a simulation, can take in a few minutes. */
const MAX_ON_GRID = 300_000;
const MAX_IN_PATH = 20_000;

/** The most claims that one simulation draws, and the fewest paths that it is held to. */
const MAX_CLAIMS = 2e7;
const MIN_PATHS = 2000;

export interface CapitalTarget {
  horizon: number;
  probability: number;
  seed: number;
  /** Claims in a year. */
  rate: number;
}

export const isLargeBook = ({ rate, horizon }: CapitalTarget): boolean => rate * horizon > LARGE_BOOK;
export const canSimulate = ({ rate, horizon }: Pick<CapitalTarget, "rate" | "horizon">): boolean =>
  rate * horizon <= MAX_IN_PATH;

type AnyAnswer = Answer<number | number[]>;
/** `guess` is a value that the answer is likely to be near. */
type Ask<Kind extends AnyAnswer> = (options: RouteOptions & { horizon?: number }, guess?: number) => Kind;

function byBestRoute<Kind extends AnyAnswer>(
  model: Model,
  target: CapitalTarget,
  tolerance: number,
  ask: Ask<Kind>,
): Kind {
  const { horizon, seed, rate } = target;
  try {
    if (model.kind === "renewal")
      return isLargeBook(target)
        ? forLargeBook(target, Math.max(tolerance, ROUGH), ask)
        : ask({ horizon, method: "exact", tolerance });
  } catch (error) {
    if (!(error instanceof TooLarge && canSimulate(target))) throw error;
  }
  if (!canSimulate(target)) throw tooMany(target, MAX_IN_PATH, "a model that has to be simulated");
  const paths = Math.max(Math.round(MAX_CLAIMS / (rate * horizon + 5)), MIN_PATHS);
  return ask({ horizon, method: "simulation", seed, paths, tolerance: Math.max(tolerance, ROUGH) });
}

/** Ruin and capital grow with the horizon. If the first few thousand claims give what for ever does, so does any more. */
function forLargeBook<Kind extends AnyAnswer>(target: CapitalTarget, tolerance: number, ask: Ask<Kind>): Kind {
  const early = ask({ horizon: LARGE_BOOK / target.rate, method: "exact", tolerance });
  const ever = attempt(() => ask({ method: "exact", tolerance: tolerance / 10 }));
  const listed = ({ value, error = 0 }: AnyAnswer): number[][] => [[value].flat(), [error].flat()];
  const [lows, below] = listed(early);
  const [highs, above] = listed("refused" in ever ? early : ever);
  if (!("refused" in ever) && highs.every((high, i) => high - lows[i] <= tolerance * high)) {
    const errors = highs.map((high, i) => Math.max(above[i], high - lows[i] + below[i]));
    return { ...ever, error: Array.isArray(ever.value) ? errors : errors[0] };
  }
  if (target.rate * target.horizon > MAX_ON_GRID)
    throw tooMany(target, MAX_ON_GRID, "so heavy a tail or so thin a loading");
  return ask({ horizon: target.horizon, method: "exact", tolerance }, highs[0]);
}

function tooMany({ rate, horizon }: CapitalTarget, limit: number, subject: string): TooLarge {
  const [count, max] = [Math.round(rate * horizon), limit].map((each) => each.toLocaleString("en"));
  return new TooLarge(`the horizon holds ${count} claims, and the limit for ${subject} is ${max}. Shorten --horizon`);
}

export function capitalOf(model: Model, target: CapitalTarget, guess = 0, tolerance = FINE): Answer {
  return byBestRoute(model, target, tolerance, (options, near = guess) =>
    runOnThisThread(reserveSteps(model, { ...options, probability: target.probability }, near)),
  );
}

export function ruinAt(model: Model, target: CapitalTarget, reserve: number): Answer {
  return byBestRoute(model, target, FINE, (options) => ruinProbability(model, { ...options, reserve }));
}

/** It is for drawing, so it is rougher. */
export function ruinCurve(model: Model, target: CapitalTarget, reserve: number[]): Answer<number[]> {
  return byBestRoute(model, target, model.kind === "renewal" && !isLargeBook(target) ? ROUGH : 0.03, (options) =>
    ruinProbability(model, { ...options, reserve }),
  );
}

/** A side result, or why there is none. Its refusal does not cost the user the report. */
export type Attempt<Kind = Answer> = Kind | { refused: string };

export function attempt<Kind>(run: () => Kind): Attempt<Kind> {
  try {
    return run();
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    throw error;
  }
}
