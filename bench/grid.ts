/** How the grid methods grow: with the user's grid of reserves, and with the cells that they solve on. */

import { exponential, lomax, type RenewalModel, range, ruinProbability } from "../lib/index.js";
import type { CompoundPoisson } from "../lib/models/forms/compound-poisson.js";
import { formsOf } from "../lib/models/index.js";
import { ladderProblem } from "../lib/solvers/exact/compound-poisson/ultimate.js";
import { growth } from "./measure.js";

const model: RenewalModel = {
  kind: "renewal",
  premium: 1.2,
  wait: exponential({ rate: 1 }),
  claim: lomax({ shape: 2, scale: 1 }),
};

export function ultimate(count: number): void {
  ruinProbability(model, { reserve: range(1, count) });
}

export function finiteTime(count: number): void {
  ruinProbability(model, { reserve: range(1, count), horizon: 10 });
}

/** Transforms have lengths that are powers of 2, so one call takes five sizes spread over a doubling. */
export function cells(count: number): void {
  const plan = ladderProblem(formsOf(model).compoundPoisson() as CompoundPoisson, 0).plan(1000);
  for (const part of range(0, 0.8, 0.2)) plan.solve(Math.log2(count / plan.cells) + part);
}

export function benchGrid(): void {
  const limits = { time: 15, memory: 10 };
  growth("Lomax claims, ultimate ruin, reserves", import.meta.url, ultimate, [1000, 10_000], limits);
  growth("Lomax claims, finite-time ruin, reserves", import.meta.url, finiteTime, [1000, 10_000], limits);
  growth("Lomax claims, ultimate ruin, cells", import.meta.url, cells, [2000, 20_000], limits);
}
