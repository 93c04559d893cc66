/**
 * For which exponential tilts r the discounted walk has finite transforms. The matrix of E[e^(r × loss - δ × wait)] over one step
 * must have a spectral radius below 1, which holds in a strip between the two roots of Lundberg's equation.
 */
import { onAxis } from "../../../numerics/fourier.js";
import { type ClaimCells, transformsOf } from "./claim-lattice.js";
import type { Network } from "./network.js";

/** The roots only place a circle, so each bracket is halved just this often. */
const HALVINGS = 20;

/** Whether a discount is enough at the tilt, which is for one cell of `step`. The lags of the network count such cells. */
export function convergenceTest(
  { branches, stateCount }: Network,
  cells: ClaimCells[],
  step: number,
  tilt: number,
): (discount: number) => boolean {
  const transforms = transformsOf(cells, tilt);
  return (discount) => {
    const matrix = Array.from({ length: stateCount }, (_, i) => new Float64Array(stateCount).fill(1, i, i + 1));
    for (const { weights, premium, steps, feeds } of branches) {
      const wait = onAxis(weights, -tilt - (discount * step) / premium);
      for (const { share, next, claimClass } of steps)
        for (const state of feeds)
          matrix[state][next] -= share * wait * (claimClass === undefined ? 1 : transforms[claimClass]);
    }
    // The radius of K is below 1 exactly when all the pivots of I - K are positive.
    for (const [k, pivotRow] of matrix.entries()) {
      if (!(pivotRow[k] > 0)) return false;
      for (const row of matrix.slice(k + 1))
        for (let j = k + 1; j < stateCount; j++) row[j] -= (row[k] * pivotRow[j]) / pivotRow[k];
    }
    return true;
  };
}

/** How far from 0 a condition holds, up to `max`. It holds near 0, and the search starts at `first`. */
export function reachOf(holds: (distance: number) => boolean, first: number, max: number): number {
  let low = 0;
  let high = first;
  for (; holds(high); high *= 2) {
    if (high >= max) return max;
    low = high;
  }
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}
