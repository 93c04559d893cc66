/**
 * Finite-time ruin for any claims and any waits, in every model of one line with independent amounts. It marches the renewal
 * equations on grids whose step is halved each time (march.ts), and extrapolates to a step of 0. A reserve far above the whole
 * premium has a coarse grid of its own (far.ts). The cost grows with the square of the number of claims in the horizon.
 */
import { NOT_SPECIAL_CASE } from "../../../checks/decline.js";
import { MAX_SECONDS } from "../../../checks/work.js";
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { type CurveFunction, constantCurve, onFinite } from "../../../numerics/estimate.js";
import { SIX_DIGITS } from "../../problems.js";
import { servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { GridExtrapolation, type GridPlan, MAX_GRID_CELLS } from "../compound-poisson/grid.js";
import { lastLevel, marchCost } from "./cost.js";
import { farGrid } from "./far.js";
import { layoutFor } from "./layout.js";
import { nearGrid } from "./near.js";
import { networkOf } from "./network.js";

/** A reserve of this many times the whole premium is far, if the premium lowers the claims' tail there by less than a quarter. */
const FAR = { premiums: 32, tailRatio: 0.75 };

/** The cells of the first coarse grid. */
const FAR_CELLS = 64;

/** With more steps than this in the first grid, even its cost would take too long to judge. */
const MAX_FIRST_STEPS = 2e4;

/** Each grid takes four times as long as the one before, so all of them take this many times as long as the last. */
const ALL_LEVELS = 4 / 3;

export const renewalMarch: DirectSolver<"semiMarkov"> = {
  name: "renewal-march",
  method: "exact",
  form: "semiMarkov",
  horizon: "finite",
  assumes: "",
  algorithm: "The renewal equations, marched along the lines u + ct = constant, by FFT with Richardson extrapolation",
  accuracy: "tolerance",
  serves: servesRuin((form, { horizon, tolerance = SIX_DIGITS, isOptional }) => {
    const [{ wait, steps }] = form.states;
    if (form.classes.length === 0) return constantCurve(0);
    // Seal's formula serves the compound Poisson form, and is quicker.
    if (form.states.length === 1 && steps.length === 1 && wait.exponentialRate) return NOT_SPECIAL_CASE;
    return marchedCurve(form, horizon, tolerance, isOptional ? MAX_SECONDS.optional : MAX_SECONDS.required);
  }),
};

/** No grid is refined past a cost of `patience` seconds. */
export function marchedCurve(form: SemiMarkov, horizon: number, tolerance: number, patience: number): CurveFunction {
  const earned = horizon * Math.max(...form.states.map(({ premium }) => premium));
  const tail = (amount: number): number => Math.max(...form.classes.map(({ claim }) => claim.survival(amount)));

  const plan = (top: number): GridPlan & { seconds: number } => {
    const isFar = top >= FAR.premiums * earned && tail(top + earned) > FAR.tailRatio * tail(top);
    const layout = layoutFor(form, horizon, isFar ? 0 : top, tolerance);
    const { grid } = layout.at(0);
    const first = grid.steps <= MAX_FIRST_STEPS ? networkOf(form, grid) : undefined;
    const cost = first ? marchCost(layout, first, isFar ? 0 : top) : () => Infinity;
    return {
      cells: grid.steps,
      isExact: layout.isExact && !isFar,
      seconds: ALL_LEVELS * cost(lastLevel(form, layout, tolerance, !isFar)),
      work: (level) => MAX_GRID_CELLS * cost(level),
      solve(level) {
        const { grid, pace } = layout.at(level);
        const network = (level === 0 && first) || networkOf(form, grid);
        return isFar
          ? farGrid(form, layout, network, top, FAR_CELLS * 2 ** level, pace)
          : nearGrid(form, layout, network, top, (layout.premium * grid.step) / pace, pace);
      },
    };
  };

  const hasAtoms = form.classes.some(({ claim }) => claim.hasAtoms) || form.states.some(({ wait }) => wait.hasAtoms);
  const grids = new GridExtrapolation({ overhang: earned, hasAtoms, plan, patience }, tolerance);
  const at: CurveFunction["at"] = (reserves) => {
    const { value, error } = grids.at(reserves);
    return { value: value.map((probability) => Math.min(probability, 1)), error };
  };
  return { at: onFinite(at), cost: (top) => plan(top).seconds, warnings: [], tolerance };
}
