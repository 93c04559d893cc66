/**
 * The compound Poisson model over a finite horizon, for any claim distribution and any loading: which grids to solve on.
 * seal.ts and in-red.ts solve on one grid, and grid.ts extrapolates from several. There are three kinds of grid.
 *
 * - Claims that are all multiples of one amount are solved once, on that lattice, with no error but rounding.
 * - Usually the premium moves the surplus by one cell in each step of time, so money and time share a grid.
 * - A reserve far above the whole premium would make that grid too long. Money and time then have separate steps.
 */
import { cellAverages, kinksOf } from "../../../distributions/cells.js";
import { excessMoment } from "../../../distributions/expectation.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { commonStep } from "../../../numerics/common-step.js";
import type { Curve } from "../../../numerics/estimate.js";
import { powerOfTwo } from "../../../numerics/fourier.js";
import { sum } from "../../../numerics/sum.js";
import { isAtMost } from "../../../numerics/ties.js";
import type { RedOrder } from "../../problems.js";
import { FIRST_CELLS, firstStep, GridExtrapolation, type GridPlan } from "../grids/grid.js";
import { NODES_BELOW, type Nodes, PADDING } from "../grids/nodes.js";
import { redAcrossLattice, redOnLattice } from "./in-red.js";
import { type LatticeSolution, sealAcrossLattice, sealOnLattice, survivalFromZero } from "./seal.js";

/** The most cells for claims that lie on a lattice of their own. A finer lattice is treated like any other distribution. */
const MAX_EXACT_CELLS = 2 ** 17;

/** Such a lattice is divided until it has about this many cells, so that reserves between its own nodes can be interpolated. */
const MIN_EXACT_CELLS = FIRST_CELLS ** 2;

/** A reserve this close to a node, relative to its size, is on it. */
const ON_NODE = 1e-14;

/**
 * Money and time get separate steps when the reserve is more than this many times the whole premium. With atoms the answer has
 * jumps, which separate steps blur, so they are put off until a shared grid can hardly be refined any more.
 */
const SEPARATE_FROM = { smooth: 2 ** 8, withAtoms: 2 ** 14 };

/** A grid with separate steps is accurate only for reserves of at least this many cells, and this many times the premium. */
const SEPARATE_RESOLVES = { cells: 6, premiums: 64 };

/** The central differences that move such a grid by the premium reach about this many cells further. */
const SHIFT_REACH = 12;

/** The most cells in a first grid that has both the horizon and the claims' kinks on nodes, and in one that has the kinks alone. */
const MAX_ALIGNED_CELLS = { horizonAndKinks: 2 ** 9, kinks: 2 ** 15 };

/** The relative error of the mean excess of a claim over the end of the grid. */
const EXCESS_ERROR = 1e-12;

/** ψ for an `order` of 0, or else the time or area in red, at finite reserves in increasing order. The horizon is positive. */
export function finiteTimeCurve(
  walk: CompoundPoisson,
  order: 0 | RedOrder,
  horizon: number,
  tolerance: number,
  negligible = 0,
): (reserves: Float64Array) => Curve {
  const { claim, rate, premium } = walk;
  const earned = premium * horizon;
  const hasAtoms = claim.atoms().length > 0;
  const loadOn = (step: number, count: number, duration = step / premium): Float64Array =>
    cellAverages(claim, step, count).mean.map((survival) => survival * rate * duration);

  /** From cells and steps to money and time. Claims were capped at `cap`, and each adds its excess to the area. */
  const inUnits = (
    { values, noise }: LatticeSolution,
    step: number,
    duration: number,
    cap: number,
  ): LatticeSolution => {
    const unit = duration * step ** (order - 1);
    const capped = order === 2 ? (rate * horizon ** 2 * excessMoment(claim, cap)) / 2 : 0;
    return {
      values: values.map((value) => unit * value + capped),
      noise: (j) => unit * noise(j) + EXCESS_ERROR * capped,
    };
  };

  /** The horizon has `steps` steps. On the claims' own lattice, the first node is at the fraction `offset` of a cell. */
  const sharedGrid = (top: number, step: number, steps: number, offset?: number): Nodes => {
    const count = Math.ceil(top / step) + PADDING + 1;
    const load = loadOn(step, count + Math.ceil(steps) + 1);
    // Claims smaller than a cell act as rare claims of one cell on every such grid, so grids that miss them agree falsely.
    const seesClaims = offset !== undefined || load[0] <= Math.min(0.5, sum(load) / 2);
    return {
      ...(order
        ? inUnits(redOnLattice(order, load, count, steps, offset ?? 0), step, step / premium, load.length * step)
        : sealOnLattice(load, count, steps, offset ?? 0)),
      step,
      origin: (offset ?? 0) * step,
      resolves: (reserve) =>
        offset ? isAtMost(offset * step, reserve) : seesClaims || reserve === 0 || reserve >= NODES_BELOW * step,
    };
  };

  /** Money and time each have `cells` steps. */
  const separateGrids = (top: number, cells: number): Nodes => {
    const step = (top + earned) / cells;
    const count = cells + PADDING;
    // The shift by the premium must not reach the cell at which the claims are capped.
    const reach = count + SHIFT_REACH + Math.ceil(earned / step);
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
      resolves: (reserve) => reserve >= Math.max(SEPARATE_RESOLVES.cells * step, SEPARATE_RESOLVES.premiums * earned),
    };
  };

  const plan = (top: number): GridPlan => {
    const span = top + earned;
    const isDiscrete = claim.pieces.length === 0 && claim.min < span;
    const unit = isDiscrete && commonStep(kinksOf(claim, 2 * span), span / MAX_EXACT_CELLS);
    if (unit) {
      const step = firstStep(span, unit, MIN_EXACT_CELLS);
      // The offset puts this reserve on a node.
      const position = top / step;
      const offset = Math.abs(position - Math.round(position)) < ON_NODE * position ? 0 : position % 1;
      return { cells: span / step, isExact: true, solve: () => sharedGrid(top, step, earned / step, offset) };
    }
    if (top > SEPARATE_FROM[hasAtoms ? "withAtoms" : "smooth"] * earned)
      return { cells: FIRST_CELLS, solve: (level) => separateGrids(top, FIRST_CELLS * 2 ** level) };

    const aligned = commonStep([earned, ...kinksOf(claim, span)], span / MAX_ALIGNED_CELLS.horizonAndKinks);
    const kinkStep = !aligned && commonStep(kinksOf(claim, span), span / MAX_ALIGNED_CELLS.kinks);
    if (kinkStep && earned >= FIRST_CELLS * kinkStep) {
      // Over a long horizon it matters more that the claims' kinks are on nodes than that the horizon is.
      const step = kinkStep * 2 ** Math.floor(Math.log2(earned / kinkStep / FIRST_CELLS));
      return { cells: span / step, solve: (level) => sharedGrid(top, step / 2 ** level, (earned / step) * 2 ** level) };
    }
    // The horizon has at least two steps.
    const cells = Math.max(FIRST_CELLS, powerOfTwo((2 * span) / earned));
    const steps = aligned ? Math.round(earned / firstStep(span, aligned)) : Math.floor((cells * earned) / span);
    return {
      cells: (steps * span) / earned,
      solve: (level) => sharedGrid(top, earned / (steps * 2 ** level), steps * 2 ** level),
    };
  };

  const grid = new GridExtrapolation({ overhang: earned, hasAtoms, plan, negligible }, tolerance);
  const max = [1, horizon, Infinity][order];
  return (reserves) => {
    const { value, error } = grid.at(reserves);
    return { value: value.map((each) => Math.min(each, max)), error };
  };
}
