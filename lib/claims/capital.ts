/** The capital and the ruin curve of a fitted model, to the accuracy that a report needs and within its patience. */
import { Refusal, TooLarge } from "../checks/refusal.js";
import type { Model } from "../models/index.js";
import type { Answer } from "../quantities/answer.js";
import type { RouteOptions } from "../quantities/options.js";
import { reserveSteps } from "../quantities/required-reserve.js";
import { ruinProbability } from "../quantities/ruin-probability.js";
import { settle } from "../simulation/rounds.js";

/** The relative error of the exact route. Estimation error is a hundred times as large, or more. */
const FINE = 1e-4;

/** The most claims that one simulation draws, and the fewest paths that it is held to. */
const [MOST_CLAIMS, FEWEST_PATHS] = [2e7, 2000];

export interface Goal {
  horizon: number;
  probability: number;
  seed: number;
  /** Claims in a year. */
  rate: number;
}

function byBestRoute<Found>(
  model: Model,
  { horizon, seed, rate }: Goal,
  tolerance: number,
  answer: (options: RouteOptions & { horizon: number }) => Found,
): Found {
  try {
    if (model.kind === "renewal") return answer({ horizon, method: "exact", tolerance });
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
  const paths = Math.max(Math.round(MOST_CLAIMS / (rate * horizon + 5)), FEWEST_PATHS);
  return answer({ horizon, method: "simulation", seed, paths, tolerance: Math.max(tolerance, 0.01) });
}

export function capitalOf(model: Model, goal: Goal, guess = 0, tolerance = FINE): Answer {
  return byBestRoute(model, goal, tolerance, (options) =>
    settle(reserveSteps(model, { ...options, probability: goal.probability }, guess)),
  );
}

export function ruinAt(model: Model, goal: Goal, reserve: number): Answer {
  return byBestRoute(model, goal, FINE, (options) => ruinProbability(model, { ...options, reserve }));
}

/** It is for drawing, so it is rougher. */
export function ruinCurve(model: Model, goal: Goal, reserve: number[]): Answer<number[]> {
  return byBestRoute(model, goal, model.kind === "renewal" ? 0.01 : 0.03, (options) =>
    ruinProbability(model, { ...options, reserve }),
  );
}

/** A side result, or why there is none. Its refusal does not cost the user the report. */
export type Attempt<Found = Answer> = Found | { refused: string };

export function attempt<Found>(run: () => Found): Attempt<Found> {
  try {
    return run();
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    throw error;
  }
}
