/**
 * The shares that minimise the time in red, or the area in red while the company is solvent. The total surplus does not depend
 * on the split, so even with `whileSolvent` the criterion is a sum of terms, each a function of one line's reserve. A time need
 * not be convex, and an area may have straight stretches, so equal slopes do not settle the minimum. One set of paths gives
 * every term on a lattice of shares, and dynamic programming finds the best split on it. If the tolerance asks for more, a
 * finer lattice closes in on that split.
 *
 * The paths are drawn in batches. The standard error is the spread of the best split when the batches are given random
 * weights (the Bayesian bootstrap). So it stays large for as long as two distant splits are about as good as each other.
 */
import { TooLarge } from "../../checks/refusal.js";
import { Random } from "../../numerics/random.js";
import { range } from "../../numerics/range.js";
import { sum } from "../../numerics/sum.js";
import { cheapestSplit } from "../optimisers/lattice-split.js";
import type { AllocationProblem } from "../problems.js";
import { addSums, type Experiment, type PathSums, type Question, type Target, zeroSums } from "./experiment.js";
import type { Steps } from "./rounds.js";
import { tooRareToSplit } from "./shares-by-area.js";
import type { Estimates, Simulation, SimulationResult } from "./simulation.js";

/** The work of one search on a finer lattice grows like the square of the lines. */
const MAX_LINES = 50;

/** A lattice has about this many intervals for each line, so the first one is fine enough for the default tolerance. */
const INTERVALS = 100;

/** Whatever the tolerance, the last lattice has at least this many intervals in an equal share. */
const INTERVALS_PER_SHARE = 10;

/** Each lattice is this many times finer than the last, and so reaches a dozen of the last one's intervals to either side. */
const ZOOM = 4;

/** With these, the standard error is itself known to about 15%. */
const BATCHES = 32;
const RESAMPLES = 64;

/** A round multiplies the paths by this. Looking more often would favour a standard error that is small by chance. */
const GROWTH = 2;

/** Each lattice but the last may take this fraction of the default budget left, so that a finer one can still follow. */
const LATTICE_SHARE = 0.75;

/** The reserve is cut into `units`. Each line gets its entry of `floors`, and from 0 to `intervals` more. */
interface Lattice {
  units: number;
  floors: number[];
  intervals: number;
}

interface Minimum {
  /** Each line's units, and the root mean square of their change under the bootstrap. */
  split: number[];
  spreads: number[];
  /** Whether any path was in red at that split. */
  isSeen: boolean;
}

export function* sharesOnLattice(
  simulation: Simulation,
  questionOf: (target: Target) => Question,
  { reserve, criterion, whileSolvent, scale }: AllocationProblem,
  lines: number,
): Steps<Omit<SimulationResult, "unseen">> {
  if (lines > MAX_LINES) {
    throw new TooLarge(
      `this is too large to simulate: the limit for this allocation is ${MAX_LINES} lines; use the criterion "area-in-red" without "whileSolvent"`,
    );
  }
  const { tolerance, budget } = simulation;
  const order = criterion === "time-in-red" ? 1 : 2;
  // The equal split lies on every lattice.
  const intervals = lines * Math.ceil(INTERVALS / lines);
  let lattice: Lattice = { units: intervals, floors: new Array<number>(lines).fill(0), intervals };
  for (;;) {
    const { units, floors } = lattice;
    const points = range(0, intervals).map((k) => floors.map((floor) => ((floor + k) / units) * reserve));
    const totals = whileSolvent ? points.map(() => reserve) : undefined;
    const question = questionOf({ kind: "red", points, order, byLine: true, totals });
    const candidate = yield* simulation.choose(question, (found) => errorAtMinimum(lattice, found) / tolerance);
    const isLast = units * tolerance >= 1 && units >= INTERVALS_PER_SHARE * lines;
    const maxSize = Math.floor(budget.pathsFor(candidate, isLast ? 1 : LATTICE_SHARE) / BATCHES);
    // An experiment's unseen area is that of a typical claim, but one path's deficit may span the whole lattice.
    const unseenFactor = order === 1 ? 1 : (reserve * intervals) / (units * scale);
    const batches = Array.from({ length: BATCHES }, () => zeroSums(candidate.experiment.outputs));

    for (let size = Math.floor(budget.firstPaths(candidate) / BATCHES); ; size = Math.min(GROWTH * size, maxSize)) {
      for (const batch of batches) {
        const done = sum(batches.map(({ paths }) => paths)) / (BATCHES * maxSize);
        addSums(batch, yield* simulation.draw(question, candidate, size - batch.paths, [done, done]));
      }
      const { split, spreads, isSeen } = minimumOf(lattice, batches, candidate.experiment, unseenFactor);
      // The best split on the lattice may be half an interval from the best of all.
      const standardError = Float64Array.from(spreads, (spread) => Math.hypot(spread, 1 / 2) / units);
      const isMet = Math.max(...standardError) <= tolerance;
      if (!isLast && size < maxSize && Math.max(...spreads) <= 1) {
        const nextFloors = split.map((each) => Math.max(ZOOM * each - Math.floor(intervals / 2), 0));
        lattice = { units: ZOOM * units, floors: nextFloors, intervals };
        break;
      }
      if (!(isLast && isMet) && size < maxSize) continue;
      const paths = sum(batches.map((batch) => batch.paths));
      if (!(isMet || isSeen)) throw tooRareToSplit(paths);
      const value = Float64Array.from(split, (each) => each / units);
      return { value, standardError, paths, estimator: candidate.estimator, isMet };
    }
  }
}

/** `values` has an entry for each line at each point. The result says which point each line takes. */
function bestPoints({ units, floors, intervals }: Lattice, values: Float64Array): number[] {
  const costs = floors.map((_, line) =>
    Float64Array.from({ length: intervals + 1 }, (_, k) => values[k * floors.length + line]),
  );
  return cheapestSplit(costs, units - sum(floors));
}

function outputsOf(points: number[]): number[] {
  return points.map((k, line) => k * points.length + line);
}

/** The relative error of the criterion at the best split, by which the estimators are compared. */
function errorAtMinimum(lattice: Lattice, { value, standardError }: Estimates): number {
  const outputs = outputsOf(bestPoints(lattice, value));
  return Math.hypot(...outputs.map((i) => standardError[i])) / sum(outputs.map((i) => value[i]));
}

function minimumOf(
  lattice: Lattice,
  batches: PathSums[],
  { outputs, unit, unseen }: Experiment,
  unseenFactor: number,
): Minimum {
  const { floors, intervals } = lattice;
  const total = zeroSums(outputs);
  for (const batch of batches) addSums(total, batch);
  const best = bestPoints(lattice, total.sums);
  // Where no path is in red, all the resamples would agree. So each also gets, on every line, a path that has not been met.
  const unmet = outputsOf(best).map((i) => (unseen(i, total) / unit) * total.paths * unseenFactor);
  const random = new Random(total.paths);
  const resamples = range(1, RESAMPLES).map(() => {
    const heights = unmet.map((each) => each * random.exponential());
    const values = total.sums.map(
      (_, i) => heights[i % floors.length] * (1 - Math.floor(i / floors.length) / intervals),
    );
    for (const { sums } of batches) {
      const weight = random.exponential();
      for (let i = 0; i < outputs; i++) values[i] += weight * sums[i];
    }
    return bestPoints(lattice, values);
  });
  return {
    split: best.map((k, line) => floors[line] + k),
    spreads: best.map((k, line) => Math.sqrt(sum(resamples.map((points) => (points[line] - k) ** 2)) / RESAMPLES)),
    isSeen: outputsOf(best).some((i) => total.sums[i] > 0),
  };
}
