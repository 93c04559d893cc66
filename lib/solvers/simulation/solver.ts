/** The simulation solver. It puts each quantity as a question about paths, and turns the estimates into values. */
import { Decline } from "../../checks/decline.js";
import { lineCount, type Process } from "../../models/forms/process.js";
import { formsOf } from "../../models/index.js";
import type { Problem, RedOrder, RedProblem } from "../problems.js";
import type { SimulationSolver } from "../solver.js";
import type { Points, Question, Target } from "./experiment.js";
import { simulateReserve } from "./reserve.js";
import type { Steps } from "./rounds.js";
import { sharesByArea } from "./shares-by-area.js";
import { sharesByRuin } from "./shares-by-ruin.js";
import { sharesOnLattice } from "./shares-on-lattice.js";
import { Simulation, type SimulationResult, TOO_FEW, worstError } from "./simulation.js";
import type { Sampling, SimulatedValues } from "./values.js";

export const monteCarlo: SimulationSolver = {
  name: "monte-carlo",
  method: "simulation",
  form: "process",
  horizon: "any",
  assumes:
    "Over an infinite horizon: only ruin and the reserve, for a random walk or a Markov random walk with light tails, or for the compound Poisson form",
  algorithm: "Monte Carlo simulation, with the estimator that does best in a short trial",
  accuracy: "a standard error of `tolerance`",
  serves: {
    "ruin-probability": (process, problem, sampling) =>
      simulateCurve(process, problem, sampling, 1, (reserves) => ({
        kind: "ruin",
        points: pointsAt(reserves, problem.shares),
        notion: problem.notion,
      })),

    "time-in-red": (process, problem, sampling) => simulateInRed(1, process, problem, sampling),
    "area-in-red": (process, problem, sampling) => simulateInRed(2, process, problem, sampling),

    "severe-count"(process, problem, sampling) {
      const severeClaims = formsOf(sampling.model).severeClaims();
      if (severeClaims instanceof Decline) return severeClaims;
      if (problem.given !== undefined || problem.by) return new Decline("option", 'a request without "given" or "by"');
      return simulateCurve(process, problem, sampling, 1, (counts) => ({ kind: "count", counts }));
    },

    "required-reserve"(process, problem, sampling) {
      const { horizon, shares, notion } = problem;
      const simulation = new Simulation(process, sampling, problem.tolerance);
      const questionAt = (reserves: number[]): Question => ({
        model: sampling.model,
        horizon,
        target: { kind: "ruin", points: pointsAt(reserves, shares), notion },
      });
      function* steps(): Steps<SimulatedValues> {
        const { value, standardError, result } = yield* simulateReserve(
          simulation,
          questionAt,
          problem,
          process.hasFixedWaits,
        );
        return valuesOf([value], [standardError], result, standardError / value);
      }
      return simulation.unlessServed(questionAt([0])) ?? steps();
    },

    allocation(process, problem, sampling) {
      const { horizon, criterion, notion } = problem;
      const simulation = new Simulation(process, sampling, problem.tolerance);
      const questionOf = (target: Target): Question => ({ model: sampling.model, horizon, target });
      const isByRuin = criterion === "ruin-probability";
      const isByPlainArea = criterion === "area-in-red" && !problem.whileSolvent;
      const search = isByRuin ? sharesByRuin : isByPlainArea ? sharesByArea : sharesOnLattice;
      function* steps(): Steps<SimulatedValues> {
        const result = yield* search(simulation, questionOf, problem, lineCount(process));
        return valuesOf([...result.value], [...result.standardError], result, Math.max(...result.standardError));
      }
      const target: Target = isByRuin ? { kind: "ruin", points: [], notion } : { kind: "red", points: [], order: 1 };
      return simulation.unlessServed(questionOf(target)) ?? steps();
    },
  },
};

/** Each line's part of each reserve. */
function pointsAt(reserves: number[], shares: readonly number[]): Points {
  return reserves.map((reserve) => shares.map((share) => share * reserve));
}

function simulateInRed(
  order: RedOrder,
  process: Process,
  problem: RedProblem,
  sampling: Sampling,
): Steps<SimulatedValues> | Decline {
  const max = order === 1 ? problem.horizon * problem.shares.length : Infinity;
  return simulateCurve(process, problem, sampling, max, (reserves) => ({
    kind: "red",
    points: pointsAt(reserves, problem.shares),
    order,
    totals: problem.whileSolvent ? reserves : undefined,
  }));
}

/** `reached` is the relative error that is left. */
function valuesOf(
  value: number[],
  standardError: number[],
  { paths, estimator, isMet }: Pick<SimulationResult, "paths" | "estimator" | "isMet">,
  reached: number,
): SimulatedValues {
  const size = reached < Infinity ? ` at a relative standard error of ${reached.toPrecision(2)}` : "";
  const spent = `the budget of ${paths.toLocaleString("en")} paths was spent${size}, short of the tolerance. Allow more "paths"`;
  return { value, standardError, paths, estimator, isMet, warnings: isMet ? [] : [spent] };
}

/**
 * One set of paths for a value or a whole curve. `targetAt` gets the distinct finite points in increasing order. At an
 * infinite one the value is 0. No value exceeds `max`.
 */
function simulateCurve(
  process: Process,
  { horizon, tolerance }: Problem,
  sampling: Sampling,
  max: number,
  targetAt: (points: number[]) => Target,
): Steps<SimulatedValues> | Decline {
  const points = [...new Set(sampling.points.filter(Number.isFinite))].sort((a, b) => a - b);
  if (points.length === 0) return new Decline("option", "a finite reserve");
  const simulation = new Simulation(process, sampling, tolerance);
  const question = { model: sampling.model, horizon, target: targetAt(points) };
  function* steps(): Steps<SimulatedValues> {
    const result = yield* simulation.run(question);
    const { value, standardError, unseen } = result;
    const index = new Map(points.map((point, i) => [point, i]));
    const asAsked = (curve: Float64Array): number[] =>
      sampling.points.map((point) => Math.min(curve[index.get(point) ?? -1] ?? 0, max));
    const values = valuesOf(asAsked(value), asAsked(standardError), result, worstError(result));
    const rare = value.findIndex((each, i) => standardError[i] > TOO_FEW * each);
    if (rare < 0) return values;
    // With no ruin in n plain paths this is 3 / n, the usual 95% bound.
    const bounds = value.map((each, i) => each + 2 * standardError[i] + unseen[i]);
    const warning = `too few paths saw the event at ${points[rare]}, so trust only the 95% upper bound, which is ${Math.min(bounds[rare], max).toPrecision(2)} there`;
    return { ...values, upperBound: asAsked(bounds), warnings: [warning, ...values.warnings] };
  }
  return simulation.unlessServed(question) ?? steps();
}
