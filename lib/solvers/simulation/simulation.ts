/** One simulated answer: picks an estimator, and draws paths until the error is small enough or the budget is spent. */

import { Refusal, TooLarge } from "../../checks/refusal.js";
import { SMALLEST } from "../../numerics/estimate.js";
import { noteSeed } from "../../numerics/seeds.js";
import { estimatorsFor, experimentOf } from "./estimators.js";
import {
  addSums,
  type Design,
  type Estimator,
  type Experiment,
  type PathSums,
  type Question,
  zeroSums,
} from "./experiment.js";
import type { Steps } from "./rounds.js";

export interface SimulationOptions {
  tolerance?: number;
  /** Fixes a simulation. It is 1 by default. The other routes ignore this and the next two. */
  seed?: number;
  /** The most paths to draw. By default, as many as take about half a minute. */
  paths?: number;
  /** By default the best that applies, as judged by a short trial. */
  estimator?: Estimator;
}

/** Work is counted in events, of which a thread draws about ten million a second. */
const BUDGET = 3e8;
const MAX_WORK = 1e12;
const CHUNK = 1e6;
const FIRST_PATHS = 4096;
const MIN_PATHS = 256;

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

/** The worst relative error, which is infinite while an output has seen nothing. */
export function worstError({ value, standardError }: Estimates): number {
  return value.reduce(
    (worst, each, i) => Math.max(worst, standardError[i] < 2 * SMALLEST ? 0 : standardError[i] / each),
    0,
  );
}

export class Simulation {
  readonly tolerance: number;
  private stream = 0;

  constructor(private readonly settings: SimulationOptions) {
    this.tolerance = settings.tolerance ?? 0.01;
  }

  /** Why this cannot be simulated, or nothing if it can. */
  obstacle(question: Question): string | undefined {
    const found = estimatorsFor(question);
    const asked = this.settings.estimator;
    if (typeof found === "string" || !asked || found.includes(asked))
      return typeof found === "string" ? found : undefined;
    return `the estimator "${asked}" does not serve this question, and ${found.map((name) => `"${name}"`).join(" or ")} does`;
  }

  /** `shortfall` is the error over what is wanted. */
  *run(
    question: Question,
    shortfall = (found: Estimates): number => worstError(found) / this.tolerance,
  ): Steps<SimulationResult> {
    const { design, experiment } = yield* this.choose(question, shortfall);
    const budget = this.budgetFor(experiment);
    const tally = zeroSums(experiment.outputs);
    for (let goal = this.firstPaths(experiment), end = budget; ; ) {
      const progress: [number, number] = [tally.paths / end, goal / end];
      addSums(tally, yield* this.draw(design, experiment, goal - tally.paths, progress));
      const found = estimatesOf(experiment, tally);
      const short = shortfall(found);
      if (short <= 1 || tally.paths > budget * 0.999)
        return { ...found, paths: tally.paths, estimator: design.estimator, isMet: short <= 1 };
      end = Math.min(budget, Math.ceil(tally.paths * Math.max(1.05 * short ** 2, 1.1)) || budget);
      goal = Math.min(end, 16 * tally.paths);
    }
  }

  budgetFor({ cost }: Experiment): number {
    const paths = this.settings.paths ?? Math.max(Math.floor(BUDGET / cost), MIN_PATHS);
    if (paths * cost <= MAX_WORK) return paths;
    throw new TooLarge(
      `this is too large to simulate: ${paths} paths take ${(paths * cost).toExponential(1)} steps, and the limit is ${MAX_WORK.toExponential(0)}; use fewer paths`,
    );
  }

  private firstPaths(experiment: Experiment): number {
    const budget = this.budgetFor(experiment);
    return Math.min(budget, FIRST_PATHS, Math.max(Math.floor(BUDGET / experiment.cost / 32), MIN_PATHS));
  }

  /** About `paths` more, and never more than that. A `stream` repeats the paths of an earlier call. */
  *draw(
    design: Design,
    experiment: Experiment,
    paths: number,
    progress: [number, number],
    stream?: number,
  ): Steps<PathSums> {
    const chunks = Math.min(Math.ceil((paths * experiment.cost) / CHUNK), paths);
    const round = {
      design,
      experiment,
      seed: noteSeed(this.settings.seed ?? 1),
      chunks,
      size: Math.floor(paths / chunks),
      progress,
    };
    this.stream += chunks;
    return yield { ...round, stream: stream ?? this.stream - chunks };
  }

  /** The trial's paths are thrown away, so that the choice does not bias the answer. */
  *choose(
    question: Question,
    shortfall: (found: Estimates) => number,
  ): Steps<{ design: Design; experiment: Experiment }> {
    const names = this.settings.estimator ? [this.settings.estimator] : (estimatorsFor(question) as Estimator[]);
    const candidates = [];
    let refusal: unknown;
    for (const estimator of names) {
      try {
        const design = { ...question, estimator };
        const experiment = experimentOf(design);
        const paths = this.firstPaths(experiment);
        const trial = names.length > 1 && estimatesOf(experiment, yield* this.draw(design, experiment, paths, [0, 0]));
        const work = trial ? paths * experiment.cost * Math.max(shortfall(trial), 1) ** 2 : 0;
        candidates.push({ design, experiment, work, error: trial ? Math.max(...trial.standardError.slice(-1)) : 0 });
        if (trial && shortfall(trial) <= 1) break;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal ??= error;
      }
    }
    if (candidates.length === 0) throw refusal;
    // A trial is noisy, so a later estimator has to win clearly.
    return candidates.reduce((best, next) =>
      2 * next.work < best.work || (best.work === Infinity && 2 * next.error < best.error) ? next : best,
    );
  }
}

function estimatesOf({ unit, unseen: unseenAt }: Experiment, tally: PathSums): Estimates {
  const { paths, sums, squares } = tally;
  const unseen = sums.map((_, i) => Math.max(unseenAt(i, tally), SMALLEST));
  const spread = sums.map(
    (total, i) => unit * Math.sqrt(Math.max(squares[i] / paths - (total / paths) ** 2, 0) / (paths - 1)),
  );
  if (!spread.every(Number.isFinite))
    throw new Refusal("the simulated values are too large for a double at these parameters");
  return {
    value: sums.map((total) => (total / paths) * unit),
    standardError: spread.map((each, i) => Math.hypot(each, unseen[i])),
    unseen,
  };
}
