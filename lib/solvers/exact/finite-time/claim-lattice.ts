/** One class of claims on a lattice of amounts. Entry j of each array is multiplied by e^(tilt j). */
import { type CellAverages, cellAverages } from "../../../distributions/cells.js";
import type { Distribution } from "../../../distributions/distribution.js";
import { onAxis, scaled } from "../../../numerics/fourier.js";
import { sum } from "../../../numerics/sum.js";
import { TIE_TOLERANCE } from "../../../numerics/ties.js";
import { NODES_BELOW, type Nodes } from "../compound-poisson/nodes.js";
import type { Side } from "./network.js";
import { densityJump, isSmoothed, smooth } from "./smoothing.js";

export interface ClaimCells extends CellAverages {
  claim: Distribution;
  step: number;
  /** Whether some atom has not been smoothed. */
  hasSharpAtoms: boolean;
}

/** If the step of the first grid is given, the atoms and the jumps of the density that lie off that grid are smoothed. */
export function claimCells(claim: Distribution, step: number, count: number, firstStep?: number): ClaimCells {
  const isSmooth = (at: number): boolean => firstStep !== undefined && isSmoothed(at, step, firstStep);
  const hasSharpAtoms = claim.atoms().some(({ value }) => value > 0 && !isSmooth(value));
  const cells = { ...cellAverages(claim, step, count), claim, step, hasSharpAtoms };
  /** The survival function falls by `size` at an atom, and its slope by `size` at a jump of the density. */
  const smoothFall = (order: 0 | 1, at: number, size: number): void => {
    if (!isSmooth(at) || at / step + 2 > count) return;
    smooth(order, at / step, (cell, mean, moment) => {
      cells.mean[cell] -= size * mean;
      cells.moment[cell] -= size * moment;
    });
  };
  for (const { value, weight } of claim.atoms()) smoothFall(0, value, weight);
  for (const piece of claim.pieces) {
    smoothFall(1, piece.min, step * densityJump(piece, piece.min, step));
    smoothFall(1, piece.max, step * densityJump(piece, piece.max, -step));
  }
  return cells;
}

/** E[e^(tilt X)] for each class, with X in cells, on the lattice and capped at its end. */
export function transformsOf(cells: readonly ClaimCells[], tilt: number): number[] {
  return cells.map(({ mean }) => 1 + Math.expm1(tilt) * onAxis(mean, tilt));
}

/** Claims smaller than a cell look alike on every such grid, so grids that miss them agree falsely at reserves near 0. */
export function resolvesFor(cells: readonly ClaimCells[]): Nodes["resolves"] {
  const seesClaims = cells.every(({ mean }) => mean[0] <= sum(mean) / 2);
  return (reserve) => seesClaims || reserve === 0 || reserve >= NODES_BELOW * cells[0].step;
}

export interface ClaimLattice {
  /** The mass of each cell is split between its nodes so as to keep its mean. */
  masses: Float64Array;
  /** The mean of P(X > x) over the cell after each node. */
  mean: Float64Array;
  /** P(X > x) at each node, as a branch with that side takes it. */
  survival(side: Side): Float64Array;
  /** Half of the difference between the sides `after` and `before`. Without sharp atoms it is too small to matter. */
  halfJump: Float64Array | undefined;
}

/**
 * Between the nodes, the survival function is replaced by the straight line that fits it best in each cell. That keeps its area,
 * so an atom inside a cell, or claims that are all smaller than one, still count in full.
 */
export function claimLattice({ claim, step, mean, moment, hasSharpAtoms }: ClaimCells, tilt: number): ClaimLattice {
  const tilted = (at: (node: number) => number): Float64Array => mean.map((_, j) => scaled(at(j), tilt * j));
  const after = (j: number): number => 4 * mean[j] - 6 * moment[j];
  const before = (j: number): number => (j > 0 ? 6 * moment[j - 1] - 2 * mean[j - 1] : after(0));
  const sides: Record<Side, (node: number) => number> = {
    after,
    before,
    both: (j) => (after(j) + before(j)) / 2,
    point: (j) => claim.survival(j * step * (1 + TIE_TOLERANCE)),
  };
  const known: Partial<Record<Side, Float64Array>> = {};
  return {
    masses: tilted((j) => (j > 0 ? mean[j - 1] : 1) - mean[j]),
    mean: tilted((j) => mean[j]),
    survival(side) {
      known[side] ??= tilted(sides[side]);
      return known[side];
    },
    halfJump: hasSharpAtoms ? tilted((j) => (after(j) - before(j)) / 2) : undefined,
  };
}
