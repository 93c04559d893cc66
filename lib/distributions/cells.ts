/** A law's tail, averaged over the cells of a grid. These averages are the tail of a lattice law with the same mean. */

import { WITH_ENDS } from "../numerics/gauss.js";
import { integrate } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { Sum } from "../numerics/sum.js";
import type { Atom, Distribution, Measure, Piece } from "./distribution.js";

export interface CellAverages {
  /** The mean of P(X > x) over each cell. */
  flat: Float64Array;
  /** The same, weighted by how far into the cell x lies, from 0 to 1. */
  leaning: Float64Array;
}

const SIDE = Math.sqrt(0.15);

export function zeroAverages(count: number): CellAverages {
  return { flat: new Float64Array(count), leaning: new Float64Array(count) };
}

export function cellAverages(distribution: Measure, step: number, count: number): CellAverages {
  const cells = atomAverages(distribution.atoms(), step, count);
  for (const piece of distribution.pieces) addPiece(cells, piece, step);
  return cells;
}

export function atomAverages(atoms: readonly Atom[], step: number, count: number): CellAverages {
  const cells = zeroAverages(count);
  const above = new Sum();
  let next = atoms.length - 1;
  for (let j = count - 1; j >= 0 && atoms.length > 0; j--) {
    for (; next >= 0 && atoms[next].value / step >= j + 1; next--) above.add(atoms[next].weight);
    cells.flat[j] = above.value;
    cells.leaning[j] = above.value / 2;
    for (let i = next; i >= 0 && atoms[i].value / step > j; i--) {
      const part = atoms[i].value / step - j;
      cells.flat[j] += atoms[i].weight * part;
      cells.leaning[j] += (atoms[i].weight * part * part) / 2;
    }
  }
  return cells;
}

/** Three Gauss points serve a cell where the tail is nearly straight. Any other cell is integrated adaptively. */
export function addPiece(
  { flat, leaning }: CellAverages,
  { weight, min, max, survival, variable }: Piece,
  step: number,
): void {
  const marks = [min, max, ...variable.landmarks.map(variable.value)].map((x) => x / step).filter((x) => x > 1e-25);
  for (let j = 0, edge = 1; j < flat.length && edge > 0; j++) {
    const left = survival((j + 0.5 - SIDE) * step);
    const middle = survival((j + 0.5) * step);
    const right = survival((j + 0.5 + SIDE) * step);
    const next = survival((j + 1) * step);
    const hasEnd = (min > j * step && min < (j + 1) * step) || (next === 0 && max < (j + 1) * step);
    const bend = Math.max(Math.abs(left + right - 2 * middle), Math.abs(edge + next - 2 * middle) / 2);
    if (edge < 1e-305 || (j > 0 && !hasEnd && bend <= 3e-4 * middle)) {
      const mean = (5 * (left + right) + 8 * middle) / 18;
      flat[j] += weight * mean;
      leaning[j] += weight * (mean / 2 + (5 * SIDE * (right - left)) / 18);
    } else {
      // In the first cell, a heavy tail falls over many scales.
      const scales = j === 0 && middle < 0.01 ? Array.from({ length: 60 }, (_, k) => 4 ** -k) : [];
      const breaks = partition(j, j + 1, [...marks, ...scales]);
      // The law may end in a sliver of this cell, too thin to have digits of its own. So it is judged beside the last.
      const lift = next === 0 && hasEnd && j > 0 ? survival((j - 0.5) * step) : 0;
      flat[j] +=
        weight * Math.max(integrate((x) => lift + survival(x * step), breaks, 1e-10, WITH_ENDS).value - lift, 0);
      leaning[j] +=
        weight *
        Math.max(integrate((x) => lift + (x - j) * survival(x * step), breaks, 1e-9, WITH_ENDS).value - lift, 0);
    }
    edge = next;
  }
}

/** Where the law has a jump or a kink, up to `reach`. A grid through all of them converges more regularly. */
export function* kinksOf(distribution: Measure, reach: number): Generator<number> {
  for (const { value } of distribution.atoms()) if (value <= reach) yield value;
  for (const { min, max } of distribution.pieces) yield* [min, max].filter((end) => end <= reach);
}

/** How many independent waits fit in a horizon, to within a factor of 2 and one wait. */
export function expectedWaits(wait: Distribution, horizon: number): number {
  return horizon > 0 ? 1 / cellAverages(wait, horizon, 1).flat[0] : 0;
}
