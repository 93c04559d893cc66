/** One simulated answer: picks an estimator, and draws paths until the error is small enough or the budget is spent. */
import { Decline } from "../../checks/decline.js";
import { Refusal } from "../../checks/refusal.js";
import type { Process } from "../../models/forms/process.js";
import { SMALLEST } from "../../numerics/estimate.js";
import { noteSeed } from "../../numerics/seeds.js";
import { Budget, type EstimatorRun } from "./budget.js";
import { estimatorsFor, experimentOf, isSeldomNeeded } from "./estimators.js";
import { addSums, type Experiment, type PathSums, type Question, zeroSums } from "./experiment.js";
import type { Steps } from "./rounds.js";
import { settingOf } from "./setting.js";
import type { Estimator, SimulationOptions } from "./values.js";

const DEFAULT_TOLERANCE = 0.01;

/** The steps in one chunk of paths, which is a tenth of a second's work for one thread. */
const CHUNK_STEPS = 1e6;

/** A run aims this far past the paths that it seems to need, so that it seldom takes one more round. */
const OVERSHOOT = 1.05;

/** A round multiplies the paths by at least the first of these, and at most the second, since an early error is noisy. */
const MIN_GROWTH = 1.1;
const MAX_GROWTH = 16;

/** Rounds are cut into equal chunks, so a run may end just short of its budget. */
const AS_GOOD_AS_SPENT = 0.999;

/** A trial is noisy, so a later estimator has to beat an earlier one by this factor. */
const CLEAR_WIN = 2;

/** An estimator that is seldom needed is not tried if an earlier one needs fewer steps than this, a few seconds' work. */
const QUICK_STEPS = 2e7;

/** A trial is taken to be within this many standard errors of the truth, unless it has missed some way to ruin altogether. */
const TRIAL_DEVIATIONS = 4;

/** By Markov's inequality, an unbiased estimate is seldom this many times too high, however large its error. */
const MAX_OVERESTIMATE = 1000;

/** From this relative standard error, which plain paths reach at about ten ruins, an estimate cannot be trusted. */
export const TOO_FEW = 0.3;

export interface Estimates {
  value: Float64Array;
  standardError: Float64Array;
  /** The part of each standard error that allows for outcomes not yet seen. */
  unseen: Float64Array;
}

export interface SimulationResult extends Estimates {
  paths: number;
  estimator: Estimator;
  /** Whether the error came down to the goal. */
  isMet: boolean;
}

/** The ratio of an error to what is wanted. A run stops when it is 1 or less. */
type Shortfall = (found: Estimates) => number;

/** The worst relative error, which is infinite while an output has seen nothing. */
export function worstError({ value, standardError }: Estimates): number {
  return value.reduce(
    (worst, each, i) => Math.max(worst, standardError[i] < 2 * SMALLEST ? 0 : standardError[i] / each),
    0,
  );
}

export class Simulation {
  readonly tolerance: number;
  readonly budget: Budget;
  /** The first random stream that no chunk has used. */
  private stream = 0;

  constructor(
    process: Process,
    private readonly options: SimulationOptions,
    tolerance = DEFAULT_TOLERANCE,
  ) {
    this.tolerance = tolerance;
    this.budget = new Budget(process, options.paths);
  }

  /** Declines unless some estimator serves the question, and the user's own if one was asked for. */
  unlessServed(question: Question): Decline | undefined {
    const found = estimatorsFor(settingOf(question));
    if (found instanceof Decline) return found;
    const asked = this.options.estimator;
    if (!asked || found.includes(asked)) return undefined;
    const others = found.map((name) => `"${name}"`).join(" or ");
    return new Decline(
      "option",
      `an estimator that serves this question, which "${asked}" does not`,
      `use the estimator ${others}`,
    );
  }

  /** `share` is the fraction of the default budget left that this run may take. */
  *run(
    question: Question,
    shortfall: Shortfall = (found) => worstError(found) / this.tolerance,
    share = 1,
  ): Steps<SimulationResult> {
    const candidate = yield* this.choose(question, shortfall);
    const { estimator, experiment } = candidate;
    const maxPaths = this.budget.pathsFor(candidate, share);
    const total = zeroSums(experiment.outputs);
    let goal = Math.min(this.budget.firstPaths(candidate), maxPaths);
    let expectedPaths = maxPaths;
    for (;;) {
      const progress: [number, number] = [total.paths / expectedPaths, goal / expectedPaths];
      addSums(total, yield* this.draw(question, candidate, goal - total.paths, progress));
      const found = estimatesOf(experiment, total);
      const ratio = shortfall(found);
      if (ratio <= 1 || total.paths > maxPaths * AS_GOOD_AS_SPENT)
        return { ...found, paths: total.paths, estimator, isMet: ratio <= 1 };
      // The error falls like one over the square root of the paths.
      expectedPaths = Math.min(
        maxPaths,
        Math.ceil(total.paths * Math.max(OVERSHOOT * ratio ** 2, MIN_GROWTH)) || maxPaths,
      );
      goal = Math.min(expectedPaths, MAX_GROWTH * total.paths);
    }
  }

  /** About `paths` more, and never more than that. A `stream` repeats the paths of an earlier call. */
  *draw(
    question: Question,
    candidate: EstimatorRun,
    paths: number,
    progress: [number, number],
    stream = this.stream,
  ): Steps<PathSums> {
    const { estimator, experiment } = candidate;
    const chunks = Math.min(Math.ceil((paths * experiment.cost) / CHUNK_STEPS), paths);
    const size = Math.floor(paths / chunks);
    const seed = noteSeed(this.options.seed ?? 1);
    this.stream += chunks;
    this.budget.spend(candidate, chunks * size);
    return yield { design: { ...question, estimator }, experiment, seed, stream, chunks, size, progress };
  }

  /** Tries each estimator briefly. The trials' paths are thrown away, so that the choice does not bias the answer. */
  *choose(question: Question, shortfall: Shortfall): Steps<EstimatorRun> {
    const setting = settingOf(question);
    const names = this.options.estimator ? [this.options.estimator] : (estimatorsFor(setting) as Estimator[]);
    const tried: (EstimatorRun & { work: number; lastError: number; trial?: Estimates })[] = [];
    let refusal: Refusal | undefined;
    for (const estimator of names) {
      if (isSeldomNeeded(setting, estimator) && tried.some(({ work }) => work < QUICK_STEPS)) continue;
      try {
        const candidate = { estimator, experiment: experimentOf(setting, estimator) };
        const { experiment } = candidate;
        const paths = this.budget.firstPaths(candidate);
        if (names.length === 1 || !this.budget.canAffordTrial(candidate)) {
          tried.push({ ...candidate, work: Infinity, lastError: Infinity });
          continue;
        }
        const trial = estimatesOf(experiment, yield* this.draw(question, candidate, paths, [0, 0]));
        const ratio = shortfall(trial);
        const work = paths * experiment.cost * Math.max(ratio, 1) ** 2;
        tried.push({ ...candidate, work, trial, lastError: Math.max(...trial.standardError.slice(-1)) });
        if (ratio <= 1) break;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal ??= error;
      }
    }
    if (tried.length === 0) throw refusal;
    const sound = tried.filter(
      ({ trial }) => !tried.some((other) => trial && other.trial && hasMissed(trial, other.trial)),
    );
    // Where a trial saw nothing, the work is unknown, and the errors at the last output are compared instead.
    return (sound.length > 0 ? sound : tried).reduce((best, next) =>
      CLEAR_WIN * next.work < best.work || (best.work === Infinity && CLEAR_WIN * next.lastError < best.lastError)
        ? next
        : best,
    );
  }
}

/** An estimator that never meets the likeliest way to ruin is far too low, yet looks precise. Another trial may show that. */
function hasMissed(trial: Estimates, other: Estimates): boolean {
  return other.value.some(
    (value, i) =>
      Math.max(value - TRIAL_DEVIATIONS * other.standardError[i], value / MAX_OVERESTIMATE) >
      trial.value[i] + TRIAL_DEVIATIONS * trial.standardError[i],
  );
}

function estimatesOf({ unit, unseen: unseenAt }: Experiment, total: PathSums): Estimates {
  const { paths, sums, squares } = total;
  const unseen = sums.map((_, i) => Math.max(unseenAt(i, total), SMALLEST));
  const seen = sums.map(
    (each, i) => unit * Math.sqrt(Math.max(squares[i] / paths - (each / paths) ** 2, 0) / (paths - 1)),
  );
  if (!seen.every(Number.isFinite))
    throw new Refusal("the simulated values are too large for a double; use larger units of money, or a lighter tail");
  return {
    value: sums.map((each) => (each / paths) * unit),
    standardError: seen.map((each, i) => Math.hypot(each, unseen[i])),
    unseen,
  };
}
