/** Walks the table of solvers: who takes a problem, and what the others lack. */
import { Decline, NOT_SPECIAL_CASE, type Obstacle, unlessDeclined } from "../checks/decline.js";
import type { Forms } from "../models/forms/index.js";
import type { Method } from "./method.js";
import type { Problems, QuantityName, Solutions } from "./problems.js";
import type { Steps } from "./simulation/rounds.js";
import type { Sampling, SimulatedValues } from "./simulation/values.js";
import type { AnyDirectSolver, Ask, DirectSolver, SimulationSolver, Solver } from "./solver.js";
import { SOLVERS } from "./table.js";

/** A question to the table. */
export interface Query<Name extends QuantityName> {
  forms: Forms;
  quantity: Name;
  problem: Problems[Name];
}

const NEEDS_FINITE = new Decline("horizon", "a finite horizon");
const NEEDS_INFINITE = new Decline("horizon", "an infinite horizon");

function unlessHorizonFits({ horizon }: Solver, asked: number): Decline | undefined {
  if (horizon === "finite" && asked === Infinity) return NEEDS_FINITE;
  return horizon === "infinite" && asked < Infinity ? NEEDS_INFINITE : undefined;
}

const NEEDS_PLAIN_RED = new Decline("option", 'a request without "whileSolvent"');

function unlessOptionsFit(
  { servesWhileSolvent }: AnyDirectSolver,
  problem: Problems[QuantityName],
): Decline | undefined {
  return "whileSolvent" in problem && problem.whileSolvent && !servesWhileSolvent ? NEEDS_PLAIN_RED : undefined;
}

/** The solvers that serve a quantity by a method, in the table's order. */
export function solversFor(quantity: QuantityName, method: Method): Solver[] {
  return SOLVERS.filter(
    (solver) => quantity in solver.serves && (solver.method === method || "servesEveryMethod" in solver),
  );
}

export function attemptDirect<Name extends QuantityName>(
  solver: AnyDirectSolver,
  { forms, quantity, problem }: Query<Name>,
): Solutions[Name] | Decline {
  // The table holds solvers of many forms, and each is given the one that it names.
  const { form, serves } = solver as DirectSolver;
  const compute = serves[quantity];
  if (!compute) return NOT_SPECIAL_CASE;
  return (
    unlessHorizonFits(solver, problem.horizon) ??
    unlessOptionsFit(solver, problem) ??
    unlessDeclined(forms[form](), (found) => compute(found, problem, askFor(solver.method)))
  );
}

export function attemptSimulation<Name extends QuantityName>(
  solver: SimulationSolver,
  { forms, quantity, problem }: Query<Name>,
  sampling: Sampling,
): Steps<SimulatedValues> | Decline {
  const compute = solver.serves[quantity];
  if (!compute) return NOT_SPECIAL_CASE;
  return unlessHorizonFits(solver, problem.horizon) ?? compute(forms.process(), problem, sampling);
}

/** How a solver, or a formula that builds on a quantity, puts an inner problem to the table. */
export function askFor(method: DirectSolver["method"]): Ask {
  return (forms, quantity, problem) => {
    const declines: Decline[] = [];
    for (const solver of solversFor(quantity, method)) {
      if (solver.method === "simulation") continue;
      const found = attemptDirect(solver, { forms, quantity, problem });
      if (!(found instanceof Decline)) return found;
      declines.push(found);
    }
    return closestDecline(declines) ?? NOT_SPECIAL_CASE;
  };
}

/** From the solvers that came closest to taking a problem to those that were furthest from it. */
const CLOSENESS: Obstacle[][] = [["assumption", "option"], ["family"], ["horizon"]];

/**
 * What the solvers that came closest lack, as one decline. Meeting any one of their needs is a step towards an answer,
 * so the needs are joined by "or". Of the solvers that are further off, the first speaks for all.
 */
export function closestDecline(declines: readonly Decline[]): Decline | undefined {
  const groups = CLOSENESS.map((obstacles) => declines.filter(({ obstacle }) => obstacles.includes(obstacle)));
  const [close] = groups;
  if (close.length === 0) return groups.flat()[0];
  const needs = [...new Set(close.map((decline) => decline.needs))].join(", or ");
  return new Decline(close[0].obstacle, needs, close.find(({ advice }) => advice)?.advice);
}
