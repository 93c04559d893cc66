/** Puts a problem to the solvers of the method that was asked for, in the table's order, and answers with the first that takes it. */
import { Decline } from "../checks/decline.js";
import { TooLarge, TooSlow } from "../checks/refusal.js";
import type { Method } from "../solvers/method.js";
import { attemptDirect, attemptSimulation, solversFor } from "../solvers/pick.js";
import type { AnswerValues, Problems, QuantityName, Solutions } from "../solvers/problems.js";
import type { Steps } from "../solvers/simulation/rounds.js";
import type { SimulatedValues } from "../solvers/simulation/values.js";
import type { Solver } from "../solvers/solver.js";
import { directAnswer, type ListAnswer } from "./answer.js";
import { refusalFor } from "./no-solver.js";
import type { MethodOptions } from "./options.js";
import type { Subject } from "./quantity.js";

export interface SolveTask<Name extends QuantityName> {
  quantity: Name;
  problem: Problems[Name];
  /** The reserves or counts of a curve. */
  points?: readonly number[];
  /** Evaluates what an exact or asymptotic solver found. */
  evaluate(solution: Solutions[Name], method: Method): AnswerValues;
}

/** Simulation is no substitute for an exact solver at a tolerance below this, which would take it millions of paths. */
const MIN_SIMULATED_TOLERANCE = 1e-3;

/**
 * The method `auto` tries the exact solvers, of which those that would be slow step aside, and then simulation. If that cannot
 * answer either, the ones that stepped aside get their turn after all.
 */
export function* solve<Name extends QuantityName>(
  { model, forms }: Subject,
  { method: asked = "auto", seed, paths, estimator }: MethodOptions,
  { quantity, problem, points = [], evaluate }: SolveTask<Name>,
): Steps<ListAnswer> {
  const query = { forms, quantity, problem };
  const sampling = { model, points, seed, paths, estimator };
  const isOptional = (problem.tolerance ?? 1) >= MIN_SIMULATED_TOLERANCE;
  const methods: Method[] = asked === "auto" ? ["exact", "simulation", "exact"] : [asked];
  const declines = new Map<Method, Decline[]>();
  const tooLarge = new Map<Solver, TooLarge>();
  for (const [turn, method] of methods.entries()) {
    const posed =
      asked === "auto" && turn === 0 ? { ...query, problem: { ...problem, isOptional, hasFallback: true } } : query;
    declines.set(method, []);
    for (const solver of solversFor(quantity, method)) {
      if (tooLarge.has(solver)) continue;
      try {
        if (solver.method === "simulation") {
          const steps = attemptSimulation(solver, query, sampling);
          if (!(steps instanceof Decline)) return simulatedAnswer(solver.name, yield* steps);
          declines.get(method)?.push(steps);
        } else {
          const solution = attemptDirect(solver, posed);
          // A solver that serves every method draws no paths, so its answer is never called a simulation.
          const shown = method === "simulation" ? solver.method : method;
          if (!(solution instanceof Decline)) return directAnswer(shown, solver.name, evaluate(solution, shown));
          declines.get(method)?.push(solution);
        }
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
        if (!(error instanceof TooSlow)) tooLarge.set(solver, error);
      }
    }
  }
  if (tooLarge.size > 0) throw new TooLarge(Array.from(tooLarge.values(), ({ message }) => message).join("; and "));
  throw refusalFor(query, sampling, declines);
}

function simulatedAnswer(solver: string, values: SimulatedValues): ListAnswer {
  const { value, standardError, paths, estimator, isMet, upperBound, warnings } = values;
  return {
    value,
    method: "simulation",
    solver,
    standardError,
    paths,
    estimator,
    stopped: isMet ? "tolerance" : "budget",
    ...(upperBound && { upperBound }),
    ...(warnings.length > 0 && { warnings }),
  };
}
