/** The matrix function x ↦ e^((T - decay) x) of a chain with generator T, as a Legendre series on each cell of a mesh. */
import type { WorkLimit } from "../../../checks/work.js";
import type { MarkovChain } from "../../../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../../../numerics/matrix-exponential.js";
import { addScaled } from "../wiener-hopf/blocks.js";
import { unitRule } from "../wiener-hopf/legendre.js";

/** The terms in each cell. */
export const TERMS = 16;

/** A cell is halved until its last two terms are below this fraction of its largest entry. An integral is then exact to rounding. */
const TOLERANCE = 1e-11;

/** The mesh ends where the function matters less than this. */
const NEGLIGIBLE = 1e-19;

/** About how many products of a row and a matrix one value of one row takes. */
const PRODUCTS_PER_VALUE = 40;

export interface MatrixCell {
  start: number;
  width: number;
  /** The coefficient of each polynomial, as a matrix held row by row. */
  terms: Float64Array[];
}

/**
 * The first cell is at most `finest` wide. `weightAt` says how much the function matters from a point on, beside how much it does
 * at 0. It must fall to 0.
 */
export function exponentialSeries(
  chain: MarkovChain,
  decay: number,
  finest: number,
  weightAt: (x: number) => number,
  work: WorkLimit,
): MatrixCell[] {
  const { size } = chain;
  const exponential = new MatrixExponential(chain, decay);
  const rows = Array.from(
    { length: size },
    (_, i) => new StateProbabilities(exponential, new Float64Array(size).fill(1, i, i + 1)),
  );
  const { nodes, weighted } = unitRule(TERMS);
  const largest = (matrix: Float64Array): number => matrix.reduce((max, entry) => Math.max(max, Math.abs(entry)), 0);
  const cells: MatrixCell[] = [];
  const cover = (start: number, width: number): void => {
    const weight = weightAt(start);
    if (weight < NEGLIGIBLE) return;
    work.declare(TERMS * PRODUCTS_PER_VALUE * size ** 3, (cells.length + 1) * TERMS * size ** 2);
    const terms = Array.from(nodes, () => new Float64Array(size * size));
    const value = new Float64Array(size * size);
    for (const [q, node] of nodes.entries()) {
      const x = start + width * node;
      for (const [i, row] of rows.entries()) value.set(row.at(x).subarray(0, size), i * size);
      for (const [k, term] of terms.entries()) addScaled(term, value, weighted[q * TERMS + k] * Math.exp(-decay * x));
    }
    const last = Math.max(...terms.slice(-2).map(largest));
    if (Math.min(weight, 1) * last <= TOLERANCE * largest(terms[0])) {
      cells.push({ start, width, terms });
      return;
    }
    cover(start, width / 2);
    cover(start + width / 2, width / 2);
  };
  const first = 2 ** Math.floor(Math.log2(Math.min(exponential.step, finest)));
  cover(0, first);
  for (let start = first; weightAt(start) >= NEGLIGIBLE; start *= 2) cover(start, start);
  return cells;
}
