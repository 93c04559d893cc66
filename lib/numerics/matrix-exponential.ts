/**
 * The matrix exponential e^(Tx) of an absorbing Markov chain with generator T, from positive terms only, so that small
 * entries keep their digits.
 *
 * Over one short step it is a Poisson mixture of powers of the jump matrix P = I + T / rate (uniformisation). Longer
 * times come from repeated squaring. The absorbing state is included and each row is rescaled to sum to 1, which stops
 * rounding from growing with the ratio of the fastest rate to the slowest. For n states a squaring costs n³, and a time
 * x takes log x of them.
 */
import { dot, leavingRates, type MarkovChain } from "./markov-chain.js";

/** The expected jumps in one step, and enough terms of the Poisson mixture for twice that many to within 1e-18. */
const JUMPS = 2;
const TERMS = 34;

/** Squaring stops once it changes no entry by more than this fraction, which is about ten roundings. */
const CONVERGED = 1e-15;

/** The most numbers in the cache of one `StateProbabilities`: 16 MB. */
const MAX_CACHED = 2e6;

/** A longer time, even an infinite one, counts as this many steps, which keeps the arithmetic on it finite. */
const MAX_STEPS = 1e300;

/** Just below a power of 2, `Math.log2` can round up to a whole number. Subtracting this undoes that. */
const LOG2_MARGIN = 1e-9;

export class MatrixExponential {
  readonly step: number;
  /** The chain's states, and the absorbing state after them. */
  readonly size: number;
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly probability: number[] = [];
  private readonly powers: Float64Array[] = [];
  private hasConverged = false;

  /** The rate of uniformisation is the fastest at which a state is left, or `minRate` if that is larger. */
  constructor(chain: MarkovChain, minRate = 0) {
    const leaving = leavingRates(chain);
    const rate = Math.max(minRate, ...leaving);
    const addTransition = (from: number, to: number, transitionRate: number): void => {
      if (transitionRate <= 0) return;
      this.from.push(from);
      this.to.push(to);
      this.probability.push(transitionRate / rate);
    };
    const n = chain.size;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) addTransition(i, j, i === j ? rate - leaving[i] : chain.rates[i * n + j]);
      addTransition(i, n, chain.exits[i]);
    }
    addTransition(n, n, rate);
    this.size = n + 1;
    this.step = JUMPS / rate;
  }

  /** `row` e^(Tx), where x is a `fraction` of one step. */
  advanceWithinStep(row: Float64Array, fraction: number): Float64Array {
    const { from, to, probability, size } = this;
    const mean = JUMPS * fraction;
    const weight = Math.exp(-mean);
    let term = row.map((entry) => entry * weight);
    let next = new Float64Array(size);
    const total = term.slice();
    for (let k = 1; k < TERMS && mean > 0; k++) {
      const factor = mean / k;
      for (let e = 0; e < from.length; e++) next[to[e]] += term[from[e]] * probability[e] * factor;
      for (let i = 0; i < size; i++) {
        total[i] += next[i];
        term[i] = 0;
      }
      const cleared = term;
      term = next;
      next = cleared;
    }
    return total;
  }

  /** `row` e^(Tx), where x is 2^level steps. */
  advanceBySteps(row: Float64Array, level: number): Float64Array {
    const { size } = this;
    const power = this.power(level);
    const result = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const weight = row[i];
      if (weight !== 0) for (let j = 0; j < size; j++) result[j] += weight * power[i * size + j];
    }
    return result;
  }

  /** The columns JUMPS^k P^k `column` / k!, for the jump matrix P. */
  series(column: ArrayLike<number>): Float64Array[] {
    const { from, to, probability, size } = this;
    const terms = [new Float64Array(size)];
    terms[0].set(column);
    for (let k = 1; k < TERMS; k++) {
      const last = terms[k - 1];
      const next = new Float64Array(size);
      for (let e = 0; e < from.length; e++) next[from[e]] += (probability[e] * last[to[e]] * JUMPS) / k;
      terms.push(next);
    }
    return terms;
  }

  private power(level: number): Float64Array {
    const { powers, size } = this;
    while (powers.length <= level && !this.hasConverged) {
      const last = powers.at(-1);
      const next = new Float64Array(size * size);
      for (let i = 0; i < size; i++) {
        const row = last
          ? this.advanceBySteps(last.subarray(i * size, (i + 1) * size), powers.length - 1)
          : this.advanceWithinStep(new Float64Array(size).fill(1, i, i + 1), 1);
        let total = 0;
        for (let j = 0; j < size; j++) total += row[j];
        for (let j = 0; j < size; j++) next[i * size + j] = row[j] / total;
      }
      this.hasConverged =
        last !== undefined && next.every((entry, i) => Math.abs(entry - last[i]) <= CONVERGED * entry);
      powers.push(next);
    }
    return powers[Math.min(level, powers.length - 1)];
  }
}

/** The row `start` e^(Tx), as a function of x. */
export class StateProbabilities {
  private readonly start: Float64Array;
  private readonly cache = new Map<number, Float64Array>();

  constructor(
    private readonly exponential: MatrixExponential,
    start: ArrayLike<number>,
  ) {
    this.start = new Float64Array(exponential.size);
    this.start.set(start);
  }

  /** The last entry is the probability of absorption by time x. */
  at(x: number): Float64Array {
    const steps = this.stepsIn(x);
    return this.exponential.advanceWithinStep(this.after(Math.floor(steps)), steps % 1);
  }

  /** The function x ↦ `start` e^(Tx) `column`. Within one step it is an exponential times a polynomial, so close points are cheap. */
  along(column: ArrayLike<number>): (x: number) => number {
    const series = this.exponential.series(column);
    const coefficients = new Float64Array(TERMS + (TERMS % 2));
    let current = -1;
    return (x) => {
      const steps = this.stepsIn(x);
      const whole = Math.floor(steps);
      if (whole !== current) {
        const row = this.after(whole);
        for (let k = 0; k < TERMS; k++) coefficients[k] = dot(row, series[k]);
        current = whole;
      }
      const fraction = steps - whole;
      // Horner's scheme for the even and the odd terms apart, so that the processor can work on both at once.
      const square = fraction * fraction;
      let even = 0;
      let odd = 0;
      for (let k = coefficients.length - 2; k >= 0; k -= 2) {
        even = even * square + coefficients[k];
        odd = odd * square + coefficients[k + 1];
      }
      return (even + fraction * odd) * Math.exp(-JUMPS * fraction);
    };
  }

  private stepsIn(x: number): number {
    return Math.min(x / this.exponential.step, MAX_STEPS);
  }

  private after(steps: number): Float64Array {
    if (steps === 0) return this.start;
    let row = this.cache.get(steps);
    if (row) return row;
    // Removing the lowest set bit leads nearby times to the same cached rows. Bit operations stop at 2^31, so past that
    // the highest bit is removed instead.
    const level = steps < 2 ** 31 ? 31 - Math.clz32(steps & -steps) : Math.floor(Math.log2(steps) - LOG2_MARGIN);
    row = this.exponential.advanceBySteps(this.after(steps - 2 ** level), level);
    if (this.cache.size * row.length > MAX_CACHED) this.cache.clear();
    this.cache.set(steps, row);
    return row;
  }
}
