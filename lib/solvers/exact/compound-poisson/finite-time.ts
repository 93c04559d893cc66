/** The compound Poisson model by a horizon, for any claim law and any loading: which lattices to solve on. */

import { cellAverages, kinksOf } from "../../../distributions/cells.js";
import { excessMoment } from "../../../distributions/expectation.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { commonStep } from "../../../numerics/common-step.js";
import type { Curve } from "../../../numerics/estimate.js";
import { powerOfTwo } from "../../../numerics/fourier.js";
import { sum } from "../../../numerics/sum.js";
import type { RedOrder } from "../../problems.js";
import { firstStep } from "./circle.js";
import { GridExtrapolation, type GridPlan, type Nodes, PADDING } from "./grid.js";
import { redAcrossLattice, redOnLattice } from "./in-red.js";
import { type LatticeSolution, sealAcrossLattice, sealOnLattice, survivalFromZero } from "./seal.js";

/** The most cells for claims that lie on a lattice of their own. A finer one is treated like any other law. */
const MAX_EXACT_CELLS = 2 ** 17;

/** ψ for an `order` of 0, or else the time or area in red, at finite reserves in increasing order. The horizon is positive. */
export function finiteTimeCurve(
  walk: CompoundPoisson,
  order: 0 | RedOrder,
  horizon: number,
  tolerance: number,
): (reserves: Float64Array) => Curve {
  const { claim, rate, premium } = walk;
  const earned = premium * horizon;
  const isSmooth = claim.atoms().length === 0;
  const loadOn = (step: number, count: number, duration = step / premium): Float64Array =>
    cellAverages(claim, step, count).flat.map((tail) => tail * rate * duration);

  /** From cells and steps to money and time. Claims were capped at `cap`, and each adds its excess to the area. */
  const inUnits = (
    { values, noise }: LatticeSolution,
    step: number,
    duration: number,
    cap: number,
  ): LatticeSolution => {
    const unit = duration * step ** (order - 1);
    const capped = order === 2 ? (rate * horizon ** 2 * excessMoment(claim, cap)) / 2 : 0;
    return { values: values.map((value) => unit * value + capped), noise: (j) => unit * noise(j) + 1e-12 * capped };
  };

  /** The premium moves the surplus one cell in each step of time. */
  const inStep = (top: number, step: number, steps: number, offset?: number): Nodes => {
    const count = Math.ceil(top / step) + PADDING + 1;
    const load = loadOn(step, count + Math.ceil(steps) + 1);
    // Claims smaller than a cell act on the lattice as rare claims of one cell, which look alike at every step.
    const seesClaims = offset !== undefined || load[0] <= Math.min(0.5, sum(load) / 2);
    return {
      ...(order
        ? inUnits(redOnLattice(order, load, count, steps, offset ?? 0), step, step / premium, load.length * step)
        : sealOnLattice(load, count, steps, offset ?? 0)),
      step,
      origin: (offset ?? 0) * step,
      resolves: (reserve) =>
        offset ? reserve >= offset * step * (1 - 1e-9) : seesClaims || reserve === 0 || reserve >= 3 * step,
    };
  };

  const plan = (top: number): GridPlan => {
    const span = top + earned;
    const unit =
      claim.pieces.length === 0 && claim.min < span && commonStep(kinksOf(claim, 2 * span), span / MAX_EXACT_CELLS);
    if (unit) {
      // The finer grid serves the reserves between the claims' own nodes, and the offset puts this one on a node.
      const step = firstStep(span / 32, unit);
      const position = top / step;
      const offset = Math.abs(position - Math.round(position)) < 1e-14 * position ? 0 : position % 1;
      return { cells: span / step, isExact: true, solve: () => inStep(top, step, earned / step, offset) };
    }
    if (top > (isSmooth ? 256 : 2 ** 14) * earned) return { cells: 32, solve: (level) => apart(top, 32 * 2 ** level) };
    const shared = commonStep([earned, ...kinksOf(claim, span)], span / 512);
    const kink = !shared && commonStep(kinksOf(claim, span), span / 2 ** 15);
    if (kink && earned >= 32 * kink) {
      // Over a long horizon it matters more that the claims' kinks are on nodes than that the horizon is.
      const step = kink * 2 ** Math.floor(Math.log2(earned / kink / 32));
      return { cells: span / step, solve: (level) => inStep(top, step / 2 ** level, (earned / step) * 2 ** level) };
    }
    const cells = Math.max(32, powerOfTwo((2 * span) / earned));
    const steps = shared ? Math.round(earned / firstStep(span, shared)) : Math.floor((cells * earned) / span);
    return {
      cells: (steps * span) / earned,
      solve: (level) => inStep(top, earned / (steps * 2 ** level), steps * 2 ** level),
    };
  };

  /** Money and time each have `cells` steps. */
  const apart = (top: number, cells: number): Nodes => {
    const step = (top + earned) / cells;
    const count = cells + PADDING;
    // A shift by central differences sees somewhat past the premium, and must not see where the claims are capped.
    const reach = count + 12 + Math.ceil(earned / step);
    const survival = (): Float64Array => survivalFromZero(loadOn(earned / cells, cells + 2), cells + 1, 0);
    return {
      ...(order
        ? inUnits(
            redAcrossLattice(order, loadOn(step, reach, horizon), count, earned / step),
            step,
            horizon,
            reach * step,
          )
        : sealAcrossLattice(loadOn(step, reach, horizon / cells), count, survival(), earned / cells / step)),
      step,
      origin: order === 2 ? 0 : step / 2,
      isAveraged: order < 2,
      resolves: (reserve) => reserve >= Math.max(6 * step, 64 * earned),
    };
  };

  const grid = new GridExtrapolation({ overhang: earned, isSmooth, plan }, tolerance);
  return (reserves) => {
    const { value, error } = grid.at(reserves);
    return { value: value.map((each) => Math.min(each, [1, horizon, Infinity][order])), error };
  };
}
