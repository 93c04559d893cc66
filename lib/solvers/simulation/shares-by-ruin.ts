/**
 * The shares that minimise simulated ruin. The ellipsoid method needs only the direction of the slope, so kinks do not
 * trouble it. Every step reads that slope off the same paths, by central differences. The search is repeated on
 * independent sets of paths, and the spread of its results gives the standard error.
 */
import { Refusal, TooLarge } from "../../checks/refusal.js";
import { normalized, sum } from "../../numerics/sum.js";
import { Ellipsoid } from "../optimisers/ellipsoid.js";
import type { AllocationProblem } from "../problems.js";
import type { EstimatorRun } from "./budget.js";
import { experimentOf } from "./estimators.js";
import type { Question, Target } from "./experiment.js";
import type { Steps } from "./rounds.js";
import { settingOf } from "./setting.js";
import { type Simulation, type SimulationResult, TOO_FEW, worstError } from "./simulation.js";

/** The steps of one search grow like the square of the lines. */
const MAX_LINES = 8;

/** The searches whose mean is the answer. Each may be this many tolerances out, since the mean of ten is much closer. */
const REPEATS = 10;
const SLACK = 4;

/** If the searches disagree by too much, they are all repeated with this many times the paths. */
const GROWTH = 4;

/** The pilot run may take this fraction of the default budget, and the last set of searches this much of the rest. */
const PILOT_SHARE = 0.25;
const LAST_SHARE = 1 - 1 / GROWTH;

/** A difference spans this fraction of the ellipsoid's width, up to a limit. Never less than the tolerance, though. */
const DIFFERENCE_FRACTION = 1 / 8;
const MAX_DIFFERENCE = 0.05;

/** Each search has random streams of its own, from a multiple of this on. */
const STREAMS_APART = 2 ** 32;

interface Search {
  shares: number[];
  /** If no path told the neighbouring splits apart, the search stopped, and the best one may be this far off. */
  unexplored: number;
}

export function* sharesByRuin(
  simulation: Simulation,
  questionOf: (target: Target) => Question,
  { reserve, notion }: AllocationProblem,
  lines: number,
): Steps<Omit<SimulationResult, "unseen">> {
  if (lines > MAX_LINES) {
    throw new TooLarge(
      `this is too large to simulate: the limit for an allocation by ruin is ${MAX_LINES} lines; use method "asymptotic"`,
    );
  }
  const { tolerance } = simulation;
  const equal = new Array<number>(lines).fill(1 / lines);
  /** Ruin with each share in turn moved down and up by `difference`. */
  const around = (shares: number[], difference: number): Question => {
    const points = shares.flatMap((share, i) =>
      [Math.max(share - difference, 0), share + difference].map((moved) =>
        shares.with(i, moved).map((each) => each * reserve),
      ),
    );
    return questionOf({ kind: "ruin", points, notion });
  };

  const pilot = yield* simulation.run(
    around(equal, tolerance),
    (found) => worstError(found) / (SLACK * tolerance),
    PILOT_SHARE,
  );
  if (!(worstError(pilot) < TOO_FEW)) {
    throw new Refusal(
      `ruin is too rare at this reserve for ${pilot.paths.toLocaleString("en")} paths to compare the splits; use a smaller reserve or method "asymptotic"`,
    );
  }
  const { estimator } = pilot;
  const candidateFor = (question: Question): EstimatorRun => ({
    estimator,
    experiment: experimentOf(settingOf(question), estimator),
  });
  // In n dimensions, the ellipsoid's width falls by a factor of e in about 2n² steps.
  const steps = Math.ceil(2 * (lines - 1) ** 2 * Math.log(SLACK / tolerance));
  const allPaths = simulation.budget.pathsFor(candidateFor(around(equal, 0)), LAST_SHARE);
  const maxPaths = Math.max(Math.floor(allPaths / (REPEATS * steps)), 2);

  function* search(repeat: number, paths: number): Steps<Search> {
    const ellipsoid = new Ellipsoid(equal);
    for (let step = 0; step < steps; step++) {
      const difference = Math.max(tolerance, Math.min(DIFFERENCE_FRACTION * ellipsoid.width(), MAX_DIFFERENCE));
      const shares = ellipsoid.centre;
      const done = (repeat + step / steps) / REPEATS;
      const question = around(shares, difference);
      const stream = STREAMS_APART * (repeat + 1);
      const { sums } = yield* simulation.draw(question, candidateFor(question), paths, [done, done], stream);
      const slopes = shares.map(
        (share, i) => (sums[2 * i + 1] - sums[2 * i]) / (difference + Math.min(share, difference)),
      );
      if (slopes.every((slope) => slope === 0)) return { shares: normalized(shares), unexplored: ellipsoid.width() };
      ellipsoid.cut(slopes);
    }
    return { shares: normalized(ellipsoid.centre), unexplored: 0 };
  }

  const pilotRatio = Math.max(worstError(pilot) / (SLACK * tolerance), 1 / GROWTH);
  for (
    let paths = Math.min(Math.ceil(pilot.paths * pilotRatio ** 2), maxPaths);
    ;
    paths = Math.min(GROWTH * paths, maxPaths)
  ) {
    const results: Search[] = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) results.push(yield* search(repeat, paths));
    const value = Float64Array.from(equal, (_, i) => sum(results.map(({ shares }) => shares[i])) / REPEATS);
    // The differences round a kink off, which moves all the searches alike by up to about a third of the tolerance.
    // Searches that stopped early agree because they started alike, so what they left unexplored is an error too.
    const bias = Math.hypot(tolerance / 3, sum(results.map(({ unexplored }) => unexplored)) / REPEATS / Math.sqrt(3));
    const standardError = value.map((mean, i) =>
      Math.hypot(
        Math.sqrt(sum(results.map(({ shares }) => (shares[i] - mean) ** 2)) / (REPEATS * (REPEATS - 1))),
        bias,
      ),
    );
    const isMet = Math.max(...standardError) <= tolerance;
    if (isMet || paths === maxPaths) return { value, standardError, paths: paths * REPEATS, estimator, isMet };
  }
}
