/** The shares that minimise the plain area in red. One set of paths gives each line's time in red, and these are made equal. */
import { Refusal } from "../../checks/refusal.js";
import { type CurveFunction, curveOf } from "../../numerics/estimate.js";
import { range } from "../../numerics/range.js";
import { countUpTo } from "../../numerics/search.js";
import { equalTimes } from "../optimisers/equal-times.js";
import type { AllocationProblem } from "../problems.js";
import type { Question, Target } from "./experiment.js";
import type { Steps } from "./rounds.js";
import type { Estimates, Simulation, SimulationResult } from "./simulation.js";

/** The intervals of the grid of reserves. They are narrowest near 0, where the time in red changes fastest. */
const INTERVALS = 64;

/** The curves are given an error of this many standard errors, so that the shares' errors average over a wider stretch. */
const DEVIATIONS = 2;

export function* sharesByArea(
  simulation: Simulation,
  questionOf: (target: Target) => Question,
  { reserve, scale }: AllocationProblem,
  lines: number,
): Steps<Omit<SimulationResult, "unseen">> {
  const grid = range(0, INTERVALS).map((k) => reserve * (k / INTERVALS) ** 2);
  const points = grid.map((each) => new Array<number>(lines).fill(each));

  /** Interpolated geometrically, or linearly down to a 0. */
  const timeInRed = ({ value, standardError }: Estimates, line: number): CurveFunction => ({
    warnings: [],
    at([u]) {
      const k = countUpTo(grid, u) - 1;
      if (k === INTERVALS) return curveOf([{ value: 0, error: 0 }]);
      const at = k * lines + line;
      const part = (u - grid[k]) / (grid[k + 1] - grid[k]);
      const between = (curve: Float64Array): number =>
        curve[at + lines] > 0 ? curve[at] ** (1 - part) * curve[at + lines] ** part : curve[at] * (1 - part);
      return curveOf([{ value: between(value), error: DEVIATIONS * between(standardError) }]);
    },
  });
  const split = (found: Estimates): Omit<Estimates, "unseen"> | undefined => {
    try {
      const times = range(0, lines - 1).map((line) => timeInRed(found, line));
      const { shares, ownErrors } = equalTimes(times, reserve, scale);
      const shared = Math.hypot(...ownErrors) / lines;
      return {
        value: Float64Array.from(shares),
        standardError: Float64Array.from(ownErrors, (own) => Math.hypot(own, shared) / DEVIATIONS),
      };
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  };

  const result = yield* simulation.run(
    questionOf({ kind: "red", points, order: 1, byLine: true }),
    (found) => Math.max(...(split(found)?.standardError ?? [Infinity])) / simulation.tolerance,
  );
  const found = split(result);
  if (found) return { ...result, ...found };
  throw tooRareToSplit(result.paths);
}

export function tooRareToSplit(paths: number): Refusal {
  return new Refusal(
    `a deficit is too rare at this reserve for ${paths.toLocaleString("en")} paths to compare the splits; use a smaller reserve or more "paths"`,
  );
}
