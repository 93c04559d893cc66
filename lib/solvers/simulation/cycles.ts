/**
 * The cycles of a matrix M that has no negative entry, in which a path of states weighs the product of its entries. The
 * largest eigenvalue of M is 1 exactly when the cycles from any one state, the home, weigh 1 together. The weight of all
 * the ways from each state to the home is then the right eigenvector.
 *
 * The states are removed one at a time, and the paths that led through each are joined (Gaussian elimination). The state
 * with the lightest loop goes first, since 1 less the loop is the only subtraction. The last state left is the home. The
 * cost is cubic in the states if the matrix is dense, and quadratic for the few steps of a gauge.
 */

export interface Cycles {
  /** That of all the cycles from the home. It is on the same side of 1 as the largest eigenvalue, and may be infinite. */
  weight: number;
  /** For each state, the weight of the ways to the home, which itself has 1. It is empty if those diverge. */
  toHome: number[];
}

const DIVERGENT: Cycles = { weight: Infinity, toHome: [] };

/** The entry from i to j is at [i * size + j]. The matrix is overwritten. */
export function cyclesOf(matrix: Float64Array, size: number): Cycles {
  const left = Array.from({ length: size }, (_, state) => state);
  const loopAt = (state: number): number => matrix[state * size + state];
  const removed: { state: number; targets: number[] }[] = [];
  while (left.length > 1) {
    let lightest = 0;
    for (let i = 1; i < left.length; i++) if (loopAt(left[i]) <= loopAt(left[lightest])) lightest = i;
    const [state] = left.splice(lightest, 1);
    const leaving = 1 - loopAt(state);
    if (!(leaving > 0)) return DIVERGENT;
    const row = state * size;
    const targets: number[] = [];
    for (const to of left) if (matrix[row + to] > 0) targets.push(to);
    for (const to of targets) matrix[row + to] /= leaving;
    for (const from of left) {
      const into = matrix[from * size + state];
      if (into > 0) for (const to of targets) matrix[from * size + to] += into * matrix[row + to];
    }
    removed.push({ state, targets });
  }
  const toHome = new Array<number>(size).fill(1);
  for (const { state, targets } of removed.reverse())
    toHome[state] = targets.reduce((total, to) => total + matrix[state * size + to] * toHome[to], 0);
  return { weight: loopAt(left[0]), toHome };
}
