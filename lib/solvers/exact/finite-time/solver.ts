/**
 * Finite-time ruin for any claims and any waits, in every model of one line with independent amounts. The renewal equations are
 * solved on grids whose step is halved each time, and extrapolated to a step of 0. For each reserve, the cheapest of three routes is
 * taken (routes.ts):
 *
 * - Usually the equations are marched in time (march.ts), at a cost that grows with the square of the number of claims.
 * - A reserve far above the whole premium has a coarse grid of its own (far.ts), so its size costs nothing.
 * - With many claims, the Laplace transform in time is inverted (inversion.ts), at a cost that grows at most in proportion to them.
 */
import { NOT_SPECIAL_CASE } from "../../../checks/decline.js";
import { MAX_SECONDS } from "../../../checks/work.js";
import { type CurveFunction, constantCurve, onFinite } from "../../../numerics/estimate.js";
import { SIX_DIGITS } from "../../problems.js";
import { servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { GridExtrapolation, type GridPlan, MAX_GRID_CELLS } from "../grids/grid.js";
import { cheapestRoute, type Route, type RouteName, type RouteTask } from "./routes.js";

export const renewalEquations: DirectSolver<"semiMarkov"> = {
  name: "renewal-equations",
  method: "exact",
  form: "semiMarkov",
  horizon: "finite",
  assumes: "",
  algorithm:
    "The renewal equations, by FFT with Richardson extrapolation. They are marched in time, or with many claims their Laplace transform is inverted",
  accuracy: "tolerance",
  serves: servesRuin((form, { horizon, tolerance = SIX_DIGITS, isOptional, negligible, isOneOfMany }) => {
    const [{ wait, steps }] = form.states;
    if (form.classes.length === 0) return constantCurve(0);
    // Seal's formula serves the compound Poisson form, and is quicker.
    if (form.states.length === 1 && steps.length === 1 && wait.exponentialRate) return NOT_SPECIAL_CASE;
    return finiteTimeRuin(
      { form, horizon, tolerance, negligible, isOneOfMany },
      MAX_SECONDS[isOptional ? "optional" : "required"],
    );
  }),
};

/** No grid is used that would take more than `patience` seconds. `only` allows just one route, so that tests can compare them. */
export function finiteTimeRuin(
  task: Omit<RouteTask, "top" | "outflows">,
  patience: number,
  only?: RouteName,
): CurveFunction {
  const { form, horizon, tolerance, negligible, isOneOfMany } = task;
  const outflows: RouteTask["outflows"] = [];
  let last: { top: number; route: Route } | undefined;
  const routeFor = (top: number): Route => {
    if (last?.top !== top) last = { top, route: cheapestRoute({ ...task, top, outflows }, only) };
    return last.route;
  };
  const plan = (top: number): GridPlan => {
    const { isExact, isBlurred, solve, secondsAt } = routeFor(top);
    const weight = isBlurred ? Math.max(patience / MAX_SECONDS.optional, 1) : 1;
    // The largest simple grid takes about a second. A blurred one gains too little from a long wait.
    return { cells: 0, isExact, solve, work: (level) => weight * MAX_GRID_CELLS * secondsAt(level) };
  };
  const overhang = horizon * Math.max(...form.states.map(({ premium }) => premium));
  // Atoms of the claims are on nodes or smoothed, so only those of the waits make the errors irregular.
  const hasAtoms = form.states.some(({ wait }) => wait.hasAtoms);
  const grids = new GridExtrapolation(
    { overhang, hasAtoms, plan, patience, negligible, isOneOfMany, isProbability: true },
    tolerance,
  );
  const at: CurveFunction["at"] = (reserves) => {
    const { value, error } = grids.at(reserves);
    return { value: value.map((probability) => Math.min(probability, 1)), error };
  };
  const cost = (top: number): number => {
    if (grids.reaches(top)) return 0;
    const { seconds, isBlurred } = routeFor(top);
    // Blurred grids are refined for as long as they may be, and simulation does about as well.
    return isBlurred ? Math.max(seconds, 2 * MAX_SECONDS.optional) : seconds;
  };
  return { at: onFinite(at), cost, warnings: [], tolerance };
}
