/**
 * The matrix exponential e^(Tx) of a chain, from positive terms only, so that small entries keep their digits.
 *
 * A short stretch is a Poisson mixture of powers of the jump matrix (uniformisation). Long stretches come from repeated
 * squaring. The ended state is carried as one more state and rows are rescaled to sum to 1, which stops rounding from
 * growing with the ratio of the fastest rate to the slowest.
 */
import { dot, leavingRates, type MarkovChain } from "./markov-chain.js";

/** The expected jumps in one stretch, and enough terms for twice that many to within 1e-18. */
const JUMPS = 2;
const TERMS = 34;

/** The most numbers that a trajectory remembers. */
const MAX_REMEMBERED = 2e6;

export class MatrixExponential {
  readonly step: number;
  /** The chain's states, and the ended state after them. */
  readonly size: number;
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly chance: number[] = [];
  private readonly powers: Float64Array[] = [];
  private settled = false;

  /** `pace` is a least rate of uniformisation. */
  constructor(chain: MarkovChain, pace = 0) {
    const leaving = leavingRates(chain);
    const rate = Math.max(pace, ...leaving);
    const link = (from: number, to: number, speed: number): void => {
      if (speed <= 0) return;
      this.from.push(from);
      this.to.push(to);
      this.chance.push(speed / rate);
    };
    const n = chain.size;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) link(i, j, i === j ? rate - leaving[i] : chain.rates[i * n + j]);
      link(i, n, chain.exits[i]);
    }
    link(n, n, rate);
    this.size = n + 1;
    this.step = JUMPS / rate;
  }

  /** `row` moved on by a `fraction` of one stretch. */
  advanceWithinStep(row: Float64Array, fraction: number): Float64Array {
    const { from, to, chance: probability, size } = this;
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
      const spent = term;
      term = next;
      next = spent;
    }
    return total;
  }

  /** `row` moved on by 2^level stretches. */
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
    const { from, to, chance: probability, size } = this;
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
    while (powers.length <= level && !this.settled) {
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
      this.settled = last !== undefined && next.every((entry, i) => Math.abs(entry - last[i]) <= 1e-15 * entry);
      powers.push(next);
    }
    return powers[Math.min(level, powers.length - 1)];
  }
}

/** The row `start` e^(Tx), as a function of x. */
export class StateProbabilities {
  private readonly start: Float64Array;
  private readonly known = new Map<number, Float64Array>();

  constructor(
    private readonly flow: MatrixExponential,
    start: ArrayLike<number>,
  ) {
    this.start = new Float64Array(flow.size);
    this.start.set(start);
  }

  /** The last entry is the chance of having ended. */
  at(x: number): Float64Array {
    const stretches = this.stretchesIn(x);
    return this.flow.advanceWithinStep(this.after(Math.floor(stretches)), stretches % 1);
  }

  /** The function x ↦ `start` e^(Tx) `column`. Within one stretch it is a polynomial, so close points cost little. */
  along(column: ArrayLike<number>): (x: number) => number {
    const series = this.flow.series(column);
    const coefficients = new Float64Array(TERMS);
    let current = -1;
    return (x) => {
      const stretches = this.stretchesIn(x);
      const whole = Math.floor(stretches);
      if (whole !== current) {
        const row = this.after(whole);
        for (let k = 0; k < TERMS; k++) coefficients[k] = dot(row, series[k]);
        current = whole;
      }
      const fraction = stretches - whole;
      let total = 0;
      for (let k = TERMS - 1; k >= 0; k--) total = total * fraction + coefficients[k];
      return total * Math.exp(-JUMPS * fraction);
    };
  }

  private stretchesIn(x: number): number {
    return Math.min(x / this.flow.step, 1e300);
  }

  private after(stretches: number): Float64Array {
    if (stretches === 0) return this.start;
    let row = this.known.get(stretches);
    if (row) return row;
    // Dropping the lowest bit lets neighbours share their work. Past 32 bits, a high one does as well.
    const level =
      stretches < 2 ** 31 ? 31 - Math.clz32(stretches & -stretches) : Math.floor(Math.log2(stretches) - 1e-9);
    row = this.flow.advanceBySteps(this.after(stretches - 2 ** level), level);
    if (this.known.size * row.length > MAX_REMEMBERED) this.known.clear();
    this.known.set(stretches, row);
    return row;
  }
}
