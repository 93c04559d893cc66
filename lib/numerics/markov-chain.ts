/** Absorbing continuous-time Markov chains, and the linear systems that they lead to. */
import { sum } from "./sum.js";

export interface MarkovChain {
  size: number;
  /** The rate from i to j is at [i * size + j]. The diagonal is ignored. */
  rates: Float64Array;
  /** The rate of absorption from each state. */
  exits: Float64Array;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < b.length; i++) total += a[i] * b[i];
  return total;
}

/** The rate at which each state is left. */
export function leavingRates({ size, rates, exits }: MarkovChain): Float64Array {
  const leaving = exits.slice();
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) if (j !== i) leaving[i] += rates[i * size + j];
  return leaving;
}

/** The chain's generator T, as rows. */
export function generatorOf(chain: MarkovChain): number[][] {
  const { size, rates } = chain;
  return Array.from(leavingRates(chain), (rate, i) =>
    Array.from(rates.subarray(i * size, (i + 1) * size)).with(i, -rate),
  );
}

/** Products with ∫ e^(Tx) e^(rx) dx = (-T - r)⁻¹. */
export interface Resolvent {
  right(column: ArrayLike<number>): Float64Array;
  left(row: ArrayLike<number>): Float64Array;
}

/**
 * The resolvent at `r`, or nothing if the integral diverges. It is an LU factorisation in which each pivot is rebuilt
 * from its row's exit rate (Grassmann, Taksar and Heyman). For r ≤ 0 nothing is then subtracted, so no digits are lost
 * however slowly the chain is absorbed.
 */
export function resolvent({ size, rates, exits }: MarkovChain, r: number): Resolvent | undefined {
  const factors = rates.slice();
  const rowSums = exits.map((exit) => exit - r);
  const pivots = new Float64Array(size);
  for (let k = 0; k < size; k++) {
    let pivot = rowSums[k];
    for (let j = k + 1; j < size; j++) pivot += factors[k * size + j];
    if (!(pivot > 0)) return undefined;
    pivots[k] = pivot;
    for (let i = k + 1; i < size; i++) {
      const multiplier = factors[i * size + k] / pivot;
      if (multiplier === 0) continue;
      rowSums[i] += multiplier * rowSums[k];
      for (let j = k + 1; j < size; j++) factors[i * size + j] += multiplier * factors[k * size + j];
    }
  }
  const solve = (given: ArrayLike<number>, rowStride: number, columnStride: number): Float64Array => {
    const x = Float64Array.from(given);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] += factors[i * rowStride + k * columnStride] * x[k];
      x[i] /= pivots[i];
    }
    for (let i = size - 2; i >= 0; i--) {
      let total = 0;
      for (let k = i + 1; k < size; k++) total += factors[i * rowStride + k * columnStride] * x[k];
      x[i] += total / pivots[i];
    }
    return x;
  };
  return { right: (column) => solve(column, size, 1), left: (row) => solve(row, 1, size) };
}

/** The stationary distribution of a chain without absorption, or nothing unless every state leads to the state `home`. */
export function stationaryOf({ size, rates }: Omit<MarkovChain, "exits">, home: number): Float64Array | undefined {
  // It is in proportion to the time spent in each state between two returns to `home`.
  const exits = Float64Array.from({ length: size }, (_, i) => (i === home ? 1 : rates[i * size + home]));
  const away = rates.map((rate, k) => (k % size === home || Math.floor(k / size) === home ? 0 : rate));
  const times = resolvent({ size, rates: away, exits }, 0)?.left(
    rates.slice(home * size, (home + 1) * size).fill(1, home, home + 1),
  );
  const total = times ? sum(times) : Infinity;
  return total < Infinity ? times?.map((time) => time / total) : undefined;
}
