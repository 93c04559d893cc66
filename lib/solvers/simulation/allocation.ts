/**
 * The shares that minimise simulated ruin. The ellipsoid method needs only the direction of the slope, so kinks do not
 * trouble it. Every step reads that slope off the same paths. The search is repeated on independent sets of paths, and
 * the spread of its results is the standard error.
 */
import { Refusal, TooLarge } from "../../checks/refusal.js";
import { dot } from "../../numerics/markov-chain.js";
import { normalized, sum } from "../../numerics/sum.js";
import { experimentOf } from "./estimators.js";
import type { Design, Points, Question } from "./experiment.js";
import type { Steps } from "./rounds.js";
import { type Simulation, type SimulationResult, worstError } from "./simulation.js";

const MAX_LINES = 8;
const REPEATS = 10;

export function* simulateShares(
  simulation: Simulation,
  ask: (points: Points) => Question,
  reserve: number,
  lines: number,
): Steps<SimulationResult> {
  if (lines > MAX_LINES) {
    throw new TooLarge(
      `this is too large to simulate: the limit for an allocation by ruin is ${MAX_LINES} lines; use method "asymptotic"`,
    );
  }
  const { tolerance } = simulation;
  const equal = new Array<number>(lines).fill(1 / lines);
  const around = (shares: number[], nudge: number): Points =>
    shares.flatMap((share, i) =>
      [Math.max(share - nudge, 0), share + nudge].map((moved) => shares.with(i, moved).map((each) => each * reserve)),
    );
  const trial = yield* simulation.run(ask(around(equal, tolerance)), (found) => worstError(found) / (4 * tolerance));
  if (!(worstError(trial) < 0.3))
    throw new Refusal(
      `ruin is too rare at this reserve for ${trial.paths.toLocaleString("en")} paths to compare the splits`,
    );
  const designAt = (points: Points): Design => ({ ...ask(points), estimator: trial.estimator });
  const steps = Math.ceil(2 * (lines - 1) ** 2 * Math.log(4 / tolerance));
  const max = Math.max(
    Math.floor(simulation.budgetFor(experimentOf(designAt(around(equal, 0)))) / (REPEATS * steps)),
    2,
  );

  for (
    let paths = Math.min(Math.ceil(trial.paths * Math.max(worstError(trial) / (4 * tolerance), 0.25) ** 2), max);
    ;
    paths = Math.min(4 * paths, max)
  ) {
    const results: number[][] = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const ellipsoid = new Ellipsoid(equal);
      for (let step = 0; step < steps; step++) {
        // Each share is moved at least one tolerance either way, which rounds a kink off over as much.
        const nudge = Math.max(tolerance, Math.min(ellipsoid.width() / 8, 0.05));
        const shares = ellipsoid.centre;
        const done = (repeat + step / steps) / REPEATS;
        const design = designAt(around(shares, nudge));
        const { sums } = yield* simulation.draw(
          design,
          experimentOf(design),
          paths,
          [done, done],
          2 ** 32 * (repeat + 1),
        );
        ellipsoid.cut(shares.map((share, i) => (sums[2 * i + 1] - sums[2 * i]) / (nudge + Math.min(share, nudge))));
      }
      results.push(normalized(ellipsoid.centre));
    }
    const value = Float64Array.from(equal, (_, i) => sum(results.map((shares) => shares[i])) / REPEATS);
    const spread = value.map((mean, i) =>
      Math.sqrt(sum(results.map((shares) => (shares[i] - mean) ** 2)) / (REPEATS * (REPEATS - 1))),
    );
    const unseen = value.map(() => tolerance / 3);
    const standardError = spread.map((each, i) => Math.hypot(each, unseen[i]));
    const isMet = Math.max(...standardError) <= tolerance;
    if (isMet || paths === max)
      return { value, standardError, unseen, paths: paths * REPEATS, estimator: trial.estimator, isMet };
  }
}

/** An ellipsoid in the plane where the shares sum to 1. Its centre never has a negative share. */
class Ellipsoid {
  private shape: number[][];

  constructor(public centre: number[]) {
    this.shape = centre.map((_, i) => centre.map((share, j) => Number(i === j) - share));
  }

  width(): number {
    return Math.sqrt(Math.max(...this.shape.map((row, i) => row[i])));
  }

  /** Keeps the half against `slope`. */
  cut(slope: number[]): void {
    const n = this.centre.length - 1;
    const top = Math.max(...slope.map(Math.abs));
    const flat = slope.map((each) => (each - slope[0]) / top);
    const along = this.shape.map((row) => dot(row, flat));
    const length = Math.sqrt(dot(along, flat));
    if (!(length > 1e-12)) return;
    const axis = along.map((each) => each / length);
    this.centre = this.centre.map((share, i) => share - axis[i] / (n + 1));
    this.shape = this.shape.map((row, i) =>
      row.map((entry, j) =>
        n === 1 ? entry / 4 : ((n * n) / (n * n - 1)) * (entry - (2 / (n + 1)) * axis[i] * axis[j]),
      ),
    );
    const min = Math.min(...this.centre);
    if (min < 0) this.cut(this.centre.map((_, i) => -Number(i === this.centre.indexOf(min))));
    this.centre = this.centre.map((share) => Math.max(share, 0));
  }
}
