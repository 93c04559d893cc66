/**
 * A jump that lies between two nodes leaves an error that depends on where in its cell it lies, so no extrapolation removes it.
 * Such a jump is therefore moved by a random amount, with a triangular density of one cell to each side. That adds only a series in
 * the square of the step, and the error no longer depends on the position, up to the fourth order.
 */
import type { Piece } from "../../../distributions/distribution.js";
import { isTied } from "../../../numerics/ties.js";

/** A density's jump is smoothed only if the density changes by less than this factor over the cell beside it. */
const MAX_DENSITY_CHANGE = 16;

const FACTORIALS = [1, 1, 2, 6, 24, 120];

/** What smoothing adds to y₊ⁿ / n! at y. */
function gain(n: number, y: number): number {
  const power = (order: number, x: number): number => (x > 0 ? x ** order / FACTORIALS[order] : 0);
  return power(n + 2, y + 1) - 2 * power(n + 2, y) + power(n + 2, y - 1) - power(n, y);
}

/**
 * Smooths a unit step (`order` 0) or a ramp of unit slope (`order` 1) that starts at `position`, in cells. `add` gets what that adds
 * in each cell: the mean, and the mean after multiplying by how far into the cell a point lies.
 */
export function smooth(
  order: 0 | 1,
  position: number,
  add: (cell: number, mean: number, moment: number) => void,
): void {
  for (let cell = Math.floor(position) - 1; cell <= position + 1; cell++) {
    const start = cell - position;
    const atEnd = gain(order + 1, start + 1);
    add(cell, atEnd - gain(order + 1, start), atEnd - gain(order + 2, start + 1) + gain(order + 2, start));
  }
}

export function isOnNode(position: number): boolean {
  return isTied(position, Math.round(position));
}

/** A jump is smoothed on every grid if it is off the first one, except while the smoothing would reach below 0. */
export function isSmoothed(at: number, step: number, firstStep: number): boolean {
  return at >= step && !isOnNode(at / firstStep);
}

/** The jump of the density where a part of the piece starts (`inward` is the step) or ends (it is minus the step), or 0 if it is too sharp. */
export function densityJump({ weight, density }: Piece, at: number, inward: number): number {
  const change = density(at + inward) / density(at);
  return change < MAX_DENSITY_CHANGE && change > 1 / MAX_DENSITY_CHANGE ? Math.sign(inward) * weight * density(at) : 0;
}
