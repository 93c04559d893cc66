/** The best shares by simulation, under either criterion. */
import { Refusal } from "../checks/refusal.js";
import { type Model, typicalClaim } from "../models/index.js";
import type { Notion } from "../models/ruin-set.js";
import { type CurveFunction, curveOf } from "../numerics/estimate.js";
import { range } from "../numerics/range.js";
import { countUpTo } from "../numerics/search.js";
import { equalTimes } from "../solvers/optimisers/equal-times.js";
import { simulateShares } from "../solvers/simulation/allocation.js";
import type { Points, Question } from "../solvers/simulation/experiment.js";
import type { Steps } from "../solvers/simulation/rounds.js";
import type { Estimates, Simulation } from "../solvers/simulation/simulation.js";
import type { Answer } from "./answer.js";
import { simulatedAnswer } from "./simulated.js";

const INTERVALS = 64;

export interface Sharing {
  model: Model;
  horizon: number;
  reserve: number;
  lines: number;
}

export function simulatedByRuin(
  simulation: Simulation,
  { model, horizon, reserve, lines }: Sharing,
  notion: Notion,
): Steps<Answer<number[]>> | string {
  const ask = (points: Points): Question => ({ model, horizon, target: { kind: "ruin", points, notion } });
  function* steps(): Steps<Answer<number[]>> {
    const outcome = yield* simulateShares(simulation, ask, reserve, lines);
    return simulatedAnswer([...outcome.value], [...outcome.standardError], outcome, Math.max(...outcome.standardError));
  }
  return simulation.obstacle(ask([])) ?? steps();
}

/** One set of paths gives each line's time in red on a grid of reserves, and the times are then made equal. */
export function simulatedByArea(
  simulation: Simulation,
  { model, horizon, reserve, lines }: Sharing,
): Steps<Answer<number[]>> | string {
  const grid = range(0, INTERVALS).map((k) => reserve * (k / INTERVALS) ** 2);
  const points = grid.map((each) => new Array<number>(lines).fill(each));
  const question: Question = { model, horizon, target: { kind: "red", points, order: 1, byLine: true } };
  const split = ({ value, standardError }: Estimates): { shares: number[]; errors: number[] } | undefined => {
    const timeOf = (line: number): CurveFunction => ({
      warnings: [],
      at([u]) {
        const k = countUpTo(grid, u) - 1;
        const at = k * lines + line;
        const part = (u - grid[k]) / (grid[k + 1] - grid[k]);
        const between = (curve: Float64Array): number =>
          k === INTERVALS
            ? 0
            : curve[at + lines] > 0
              ? curve[at] ** (1 - part) * curve[at + lines] ** part
              : curve[at] * (1 - part);
        return curveOf([{ value: between(value), error: 2 * between(standardError) }]);
      },
    });
    try {
      const { shares, doubts } = equalTimes(range(0, lines - 1).map(timeOf), reserve, typicalClaim(model));
      return { shares, errors: doubts.map((doubt) => Math.hypot(doubt, Math.hypot(...doubts) / lines) / 2) };
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  };
  function* steps(): Steps<Answer<number[]>> {
    const outcome = yield* simulation.run(
      question,
      (found) => Math.max(...(split(found)?.errors ?? [Infinity])) / simulation.tolerance,
    );
    const found = split(outcome);
    if (!found)
      throw new Refusal(
        `a deficit is too rare at this reserve for ${outcome.paths.toLocaleString("en")} paths to compare the splits`,
      );
    return simulatedAnswer(found.shares, found.errors, outcome, Math.max(...found.errors));
  }
  return simulation.obstacle(question) ?? steps();
}
