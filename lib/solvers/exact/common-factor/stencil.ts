/**
 * Local polynomial interpolation of a probability, between nodes that are spaced in any way and whose values have errors.
 *
 * A stencil is a run of neighbouring nodes. Its polynomial goes through their logarithms, unless a value may be 0. The
 * error is judged from the polynomial with two nodes fewer, whose remainder is a divided difference times the product of
 * the distances to its nodes. The stencil holds two such differences, and the larger counts, since one can vanish by accident.
 */
import type { Estimate } from "../../../numerics/estimate.js";

export interface Sample extends Estimate {
  /** Its place, on the scale in which the function is smoothest. */
  position: number;
}

/** The stencils that are tried have this many nodes, or as many as there are, but not less than the first. */
const SIZES = [4, 6, 8];

/** A logarithm is used only if the value's relative error is below this. */
const MAX_RELATIVE_ERROR = 0.25;

/** Where the logarithm changes by more than this between two nodes, a Gauss rule does not integrate the interpolant well. */
const MAX_LOG_STEP = 16;

/** The samples' errors are cautious, so only this share of them is taken to be there. */
const NOISE_SHARE = 0.5;

export class Stencil {
  readonly isLogarithmic: boolean;
  /** Lagrange's polynomials at the position that was last evaluated. */
  readonly basis: number[];
  private readonly origin: number;
  private readonly width: number;
  private readonly positions: number[];
  private readonly heights: number[];
  private readonly barycentric: number[];
  private readonly difference: number;
  /** The first node of the polynomial with two nodes fewer. */
  private readonly inner: number;

  /** It interpolates between `samples[gap]` and the next. They are the nodes from number `first` on. `safety` multiplies the remainder. */
  constructor(
    readonly samples: readonly Sample[],
    readonly first: number,
    gap: number,
    safety: number,
  ) {
    const size = samples.length;
    this.isLogarithmic = samples.every(({ value, error }) => error < MAX_RELATIVE_ERROR * value);
    // Measured in the gap's own width, no product of distances overflows.
    this.origin = samples[gap].position;
    this.width = samples[gap + 1].position - this.origin;
    const positions = samples.map(({ position }) => (position - this.origin) / this.width);
    this.positions = positions;
    this.heights = samples.map(({ value }) => (this.isLogarithmic ? Math.log(value) : value));
    this.barycentric = positions.map((x, i) => 1 / positions.reduce((all, y, j) => (j === i ? all : all * (x - y)), 1));
    this.basis = positions.map(() => 0);
    this.inner = Math.min(Math.max(gap + 2 - Math.floor(size / 2), 0), 2);
    const table = [...this.heights];
    const noise = samples.map(({ value, error }) => (this.isLogarithmic ? error / value : error));
    for (let order = 1; order < size - 1; order++) {
      for (let i = 0; i + order < size; i++) {
        const span = positions[i + order] - positions[i];
        table[i] = (table[i + 1] - table[i]) / span;
        noise[i] = (noise[i + 1] + noise[i]) / span;
      }
    }
    const isSteep = this.isLogarithmic && Math.abs(this.heights[gap + 1] - this.heights[gap]) > MAX_LOG_STEP;
    // A distant node makes the differences small, yet says little about the gap. So it counts as if all the gaps were alike.
    const spread = positions.reduce((all, x, i) => all * Math.max((x - 0.5) / (i - gap - 0.5), 1), 1);
    // The part of a difference that the samples' own errors explain is no sign of a kink, and needs no margin.
    const [lower, upper] = [0, 1].map((i) => {
      const whole = Math.abs(table[i]);
      return whole + Math.max(whole - NOISE_SHARE * noise[i], 0) * (safety * spread - 1);
    });
    this.difference = isSteep ? Infinity : Math.max(lower, upper);
  }

  /** The interpolated value, and the remainder with its margin. The errors of the samples are not in it. */
  at(position: number): Estimate {
    const { positions, heights, barycentric, basis, inner } = this;
    const x = (position - this.origin) / this.width;
    let whole = 1;
    let remainder = this.difference;
    for (let i = 0; i < positions.length; i++) {
      whole *= x - positions[i];
      if (i >= inner && i < inner + positions.length - 2) remainder *= Math.abs(x - positions[i]);
    }
    let height = 0;
    for (let i = 0; i < positions.length; i++) {
      basis[i] = x === positions[i] ? 1 : (whole * barycentric[i]) / (x - positions[i]);
      height += basis[i] * heights[i];
    }
    if (!this.isLogarithmic) return { value: height, error: remainder };
    const value = Math.exp(height);
    return { value, error: value * Math.expm1(remainder) };
  }

  /** How much `value`, which `at` has just returned, moves with the sample numbered `i`. */
  slope(i: number, value: number): number {
    return this.isLogarithmic ? this.basis[i] * (value / this.samples[i].value) : this.basis[i];
  }

  /** The interpolated value, with the errors that it inherits from the samples too. */
  estimate(position: number): Estimate {
    const { value, error } = this.at(position);
    const inherited = this.samples.reduce((all, sample, i) => all + Math.abs(this.slope(i, value)) * sample.error, 0);
    return { value, error: error + inherited };
  }
}

/** The numbers of the first and the last node that a stencil may use. */
export type Window = readonly [number, number];

/** The furthest that a stencil reaches from its gap, in nodes. */
export const REACH = SIZES[SIZES.length - 1];

/**
 * The stencil with the least error at a position. It lies within one of the `windows`, and is as nearly centred on the gap
 * after `samples[gap]` as that allows.
 */
export function bestStencil(
  samples: readonly Sample[],
  gap: number,
  windows: readonly Window[],
  safety: number,
  position: number,
): Stencil | undefined {
  const floor = Math.min(samples[gap].value, samples[gap + 1].value);
  const tried: number[] = [];
  let best: Stencil | undefined;
  let minError = Infinity;
  for (const [low, high] of windows) {
    for (const wanted of high - low + 1 < SIZES[0] ? [] : SIZES) {
      const size = Math.min(wanted, high - low + 1);
      const first = Math.min(Math.max(gap + 1 - Math.floor(size / 2), low), high + 1 - size);
      if (tried.includes(first * REACH + size)) continue;
      tried.push(first * REACH + size);
      const stencil = new Stencil(samples.slice(first, first + size), first, gap - first, safety);
      const { value, error } = stencil.estimate(position);
      // A logarithm that dives far below its neighbours has a small absolute error, but is no better for that.
      const scaled = stencil.isLogarithmic ? error * Math.max(floor / value, 1) : error;
      if (scaled < minError) {
        best = stencil;
        minError = scaled;
      }
    }
  }
  return best;
}
