/** A solution on one grid of reserves, and its value between the nodes. */
import { floorWithTies } from "../../../numerics/ties.js";

/** Grids end this many nodes past their reserve, for interpolation. */
export const PADDING = 8;

/** Interpolation needs this many nodes below a reserve. Nearer to 0 its error cannot be judged. */
export const NODES_BELOW = 3;

export interface Nodes {
  step: number;
  /** The reserve of the first node. */
  origin: number;
  values: Float64Array;
  /** Each value is the mean over a cell, and stands at its middle. */
  isAveraged?: boolean;
  /** The solution is a step function, and each value holds from its node up to the next. */
  isStepwise?: boolean;
  /** The error at a reserve from jumps of the solution that the grid smooths over. Extrapolation does not show it. */
  blur?(reserve: number): number;
  /** The size of the rounding and aliasing errors near a node. */
  noise(node: number): number;
  /** Whether the grid is fine enough for its error at this reserve to be judged. */
  resolves(reserve: number): boolean;
}

/** Lagrange's formula through the six nearest nodes. */
export function interpolate({ origin, step, values, isStepwise }: Nodes, reserve: number): number {
  const position = (reserve - origin) / step;
  if (isStepwise) return values[floorWithTies(position)];
  const first = Math.max(Math.floor(position) - 2, 0);
  const x = position - first;
  const low = x * (x - 1);
  const middle = (x - 2) * (x - 3);
  const high = (x - 4) * (x - 5);
  return (
    (middle * high * (5 * x * values[first + 1] - (x - 1) * values[first]) +
      10 * low * high * ((x - 2) * values[first + 3] - (x - 3) * values[first + 2]) +
      low * middle * ((x - 4) * values[first + 5] - 5 * (x - 5) * values[first + 4])) /
    120
  );
}

/** What interpolation may miss, from the sixth differences nearby. It is large beside a kink or a jump. */
export function interpolationError({ origin, step, values, isAveraged, isStepwise }: Nodes, reserve: number): number {
  if (isStepwise) return 0;
  const position = (reserve - origin) / step;
  const first = Math.max(Math.floor(position) - NODES_BELOW, 0);
  let max = 0;
  for (let j = first; j < first + 3; j++) {
    const sides =
      values[j] + values[j + 6] - 6 * (values[j + 1] + values[j + 5]) + 15 * (values[j + 2] + values[j + 4]);
    max = Math.max(max, Math.abs(sides - 20 * values[j + 3]));
  }
  // On a node nothing is interpolated, unless the nodes are cell averages.
  const offNode = isAveraged ? 0.5 : Math.abs(position - Math.round(position));
  return (max * offNode) / 2;
}
