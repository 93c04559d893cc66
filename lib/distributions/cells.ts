/**
 * A survival function, averaged over the cells of a grid. The averages are the survival function of a lattice distribution with
 * the same mean, so this is the discretisation that is known as local moment matching.
 */
import { WITH_ENDS } from "../numerics/gauss.js";
import { integrate } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { Sum } from "../numerics/sum.js";
import type { Atom, Distribution, Measure, Piece } from "./distribution.js";

export interface CellAverages {
  /** The mean of P(X > x) over each cell. */
  mean: Float64Array;
  /** The mean of t P(X > x), where t from 0 to 1 is how far into the cell x lies. */
  moment: Float64Array;
}

/** The outer nodes of the three-point Gauss rule lie this far from the middle of a cell. Its weights are 5, 8 and 5 over 18. */
const GAUSS_OFFSET = Math.sqrt(0.15);

/** That rule gives about ten digits while the second difference of the survival function is below this fraction of it. */
const MAX_BEND = 3e-4;

/** The relative tolerances for the other cells. The moment is only a correction, and needs a digit less. */
const TOLERANCE = { mean: 1e-10, moment: 1e-9 };

/** Below this the survival function is near underflow, and has no digits to refine. */
const MIN_SURVIVAL = 1e-305;

/** A break point nearer to 0 than this many cells changes nothing. */
const MIN_BREAK = 1e-25;

/** If less than this is left in the middle of the first cell, the distribution falls over many scales in it, with these breaks. */
const STEEP_SURVIVAL = 0.01;
const SCALES = Array.from({ length: 60 }, (_, k) => 4 ** -k);

export function zeroAverages(count: number): CellAverages {
  return { mean: new Float64Array(count), moment: new Float64Array(count) };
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
    cells.mean[j] = above.value;
    cells.moment[j] = above.value / 2;
    for (let i = next; i >= 0 && atoms[i].value / step > j; i--) {
      const part = atoms[i].value / step - j;
      cells.mean[j] += atoms[i].weight * part;
      cells.moment[j] += (atoms[i].weight * part * part) / 2;
    }
  }
  return cells;
}

/** Three Gauss points serve a cell where the survival function is nearly straight. Any other cell is integrated adaptively. */
export function addPiece(
  { mean, moment }: CellAverages,
  { weight, min, max, survival, variable }: Piece,
  step: number,
): void {
  const marks = [min, max, ...variable.landmarks.map(variable.value)].map((x) => x / step).filter((x) => x > MIN_BREAK);
  for (let j = 0, edge = 1; j < mean.length && edge > 0; j++) {
    const left = survival((j + 0.5 - GAUSS_OFFSET) * step);
    const middle = survival((j + 0.5) * step);
    const right = survival((j + 0.5 + GAUSS_OFFSET) * step);
    const next = survival((j + 1) * step);
    const hasEnd = (min > j * step && min < (j + 1) * step) || (next === 0 && max < (j + 1) * step);
    const bend = Math.max(Math.abs(left + right - 2 * middle), Math.abs(edge + next - 2 * middle) / 2);
    if (edge < MIN_SURVIVAL || (j > 0 && !hasEnd && bend <= MAX_BEND * middle)) {
      const average = (5 * (left + right) + 8 * middle) / 18;
      mean[j] += weight * average;
      moment[j] += weight * (average / 2 + (5 * GAUSS_OFFSET * (right - left)) / 18);
    } else {
      const scales = j === 0 && middle < STEEP_SURVIVAL ? SCALES : [];
      const breaks = partition(j, j + 1, [...marks, ...scales]);
      // The support may end so early in this cell that rounding leaves its integral no relative accuracy. Adding a
      // constant makes the tolerance relative to the cell before.
      const lift = next === 0 && hasEnd && j > 0 ? survival((j - 0.5) * step) : 0;
      mean[j] +=
        weight *
        Math.max(integrate((x) => lift + survival(x * step), breaks, TOLERANCE.mean, WITH_ENDS).value - lift, 0);
      moment[j] +=
        weight *
        Math.max(
          integrate((x) => lift + (x - j) * survival(x * step), breaks, TOLERANCE.moment, WITH_ENDS).value - lift,
          0,
        );
    }
    edge = next;
  }
}

/** Where the distribution has a jump or a kink, up to `reach`. A grid through all of them converges more regularly. */
export function* kinksOf(distribution: Measure, reach: number): Generator<number> {
  for (const { value } of distribution.atoms()) if (value <= reach) yield value;
  for (const { min, max } of distribution.pieces) yield* [min, max].filter((end) => end <= reach);
}

/** How many independent waits fit in a horizon, to within a factor of 2 and one wait. */
export function expectedWaits(wait: Distribution, horizon: number): number {
  return horizon > 0 ? 1 / cellAverages(wait, horizon, 1).mean[0] : 0;
}
