/**
 * Richardson extrapolation of values from grids whose step is halved each time, with an estimate of the error that is left.
 *
 * The error of a grid is a series in the square of its step. Each column of Romberg's table cancels one more term. The error
 * of a column is judged from its last changes, and the column with the smallest is used. One small change proves nothing,
 * since two grids can agree by accident, so earlier changes count too, reduced by how much they should have fallen since.
 */
import type { Estimate } from "../../../numerics/estimate.js";

/** The table is built from this many of the finest grids, which is enough to judge its third column. */
export function gridsUsed(hasAtoms: boolean): number {
  return hasAtoms ? 6 : 5;
}

/** The stated error is this many times the change. That covers any error which falls by a quarter or more at each halving. */
const SAFETY_FACTOR = 3;

/**
 * An atom between two nodes adds an error that depends on where it lies in its cell. That error falls only on average, no column
 * cancels it, and three grids agree by accident about once in a thousand. So with atoms a third change is needed, and the
 * three are divided by no more than these.
 */
const DISCOUNTS_WITH_ATOMS = [1, 2, 8];

/** `values` go from the coarsest grid to the finest. With too few of them to judge, the error is infinite. */
export function extrapolate(values: readonly number[], hasAtoms: boolean): Estimate {
  let best: Estimate = { value: 0, error: Infinity };
  let column = values;
  for (let order = 1; column.length > 0; order++) {
    // The first column's changes are mostly the regular term in the square of the step, which two of them show well enough.
    const discounts = hasAtoms ? DISCOUNTS_WITH_ATOMS.slice(0, order + 1) : [1, 2 ** (order + 1)];
    const last = column.length - 1;
    if (last < discounts.length) break;
    const changes = discounts.map((discount, k) => Math.abs(column[last - k] - column[last - k - 1]) / discount);
    const error = SAFETY_FACTOR * Math.max(...changes);
    if (error < best.error) best = { value: column[last], error };
    column = column.slice(1).map((finer, k) => finer + (finer - column[k]) / (4 ** order - 1));
  }
  return best;
}
