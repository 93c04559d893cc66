/**
 * How many paths a simulation may draw. The default budget is about half a minute on one thread, for all that one answer
 * draws, its trials included. It is counted in steps and not by the clock, so that a seed always gives the same digits.
 */
import { TooLarge } from "../../checks/refusal.js";
import type { ClaimClass, Process } from "../../models/forms/process.js";
import { sum } from "../../numerics/sum.js";
import type { Experiment } from "./experiment.js";
import type { Estimator } from "./values.js";

/** One thread takes about eight million steps a second, when a step draws one exponential wait and one exponential claim. */
export const DEFAULT_STEPS = 2.4e8;

/** About a day on one thread. */
const MAX_STEPS = 1e12;

/** A trial, and the first round of a run, has this many paths, unless they take more than this share of the budget left. */
const FIRST_PATHS = 4096;
const FIRST_SHARE = 1 / 32;

/** Fewer paths give no usable standard error, so a run has this many even if that overdraws the default budget. */
const MIN_PATHS = 100;

/** The time that a step takes besides its two draws, in units of one exponential draw. */
const STEP_OVERHEAD = 1;

/** What a copula adds to each claim, besides the inversion of the claim's survival function, in the same units. */
const COPULA_COST = 4;

/** Under a tilt, every claim but an exponential one is drawn by rejection, at about this cost in the same units. */
const REJECTION_COST = 5;

/** An experiment, and the estimator that it is. */
export interface EstimatorRun {
  estimator: Estimator;
  experiment: Experiment;
}

export class Budget {
  private stepsLeft = DEFAULT_STEPS;

  /** `paths` is the user's own budget, if any. It holds for each run on its own, and leaves out the trials. */
  constructor(
    private readonly process: Process,
    private readonly paths: number | undefined,
  ) {}

  /** The most paths that a run may draw. Under the default budget it gets the fraction `share` of what is left. */
  pathsFor(candidate: EstimatorRun, share: number): number {
    if (this.paths === undefined) return Math.max(this.affordable(candidate, share), MIN_PATHS);
    const steps = this.paths * candidate.experiment.cost;
    if (steps <= MAX_STEPS) return this.paths;
    throw new TooLarge(
      `this is too large to simulate: ${this.paths} paths take ${steps.toExponential(1)} steps, and the limit is ${MAX_STEPS.toExponential(0)}; use fewer paths`,
    );
  }

  firstPaths(candidate: EstimatorRun): number {
    return Math.min(
      this.pathsFor(candidate, 1),
      FIRST_PATHS,
      Math.max(this.affordable(candidate, FIRST_SHARE), MIN_PATHS),
    );
  }

  /** A trial that cannot have the smallest number of paths within its share of the budget is not held. */
  canAffordTrial(candidate: EstimatorRun): boolean {
    return this.affordable(candidate, FIRST_SHARE) >= MIN_PATHS;
  }

  spend(candidate: EstimatorRun, paths: number): void {
    if (this.paths === undefined) this.stepsLeft = Math.max(this.stepsLeft - paths * this.stepsPerPath(candidate), 0);
  }

  private affordable(candidate: EstimatorRun, share: number): number {
    return Math.floor((share * this.stepsLeft) / this.stepsPerPath(candidate));
  }

  /** The experiment's own count of steps, times how much longer the model's draws take than exponential ones. */
  private stepsPerPath({ estimator, experiment }: EstimatorRun): number {
    const { classes, waitCost } = this.process;
    const claimCost = ({ claim: { costs, abscissa, exponentialRate }, structure }: ClaimClass): number => {
      if (structure.construction !== "blocks") return COPULA_COST + costs.inverse;
      if (estimator === "tilting" && !exponentialRate) return REJECTION_COST;
      return estimator === "large-source" && abscissa === 0 ? costs.inverse : costs.sample;
    };
    const drawCost = waitCost + sum(classes.map(claimCost)) / classes.length;
    return (experiment.cost * (STEP_OVERHEAD + drawCost)) / (STEP_OVERHEAD + 2);
  }
}
