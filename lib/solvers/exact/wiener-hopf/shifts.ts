/**
 * The mean of a piecewise polynomial after a random shift, projected back on the polynomials of each cell.
 *
 * For two cells, let O(x) hold the integrals of a polynomial of the upper cell at v times one of the lower cell at v - x. As x
 * grows the cells slide over each other, and O is a polynomial on each of three stretches: while the short cell enters the long
 * one, while it lies inside, and while it leaves. For an amount X with the survival function S, E[O(X)] is the integral of O' S.
 * So both that mean and the integral of O S come from the series of S on the three stretches.
 */
import type { Amount } from "./amount.js";
import { addProduct, type Block } from "./blocks.js";
import { againstDerivatives, basisAt, NORMS, unitRule } from "./legendre.js";

/** For f on one cell, the series on the other of E[f(v ∓ X)], and of the integral of f(v ∓ x) S(x) over x. */
export interface ShiftBlocks {
  mean: Block;
  integral: Block;
}

/** The integrals of S over one stretch, against the derivative of each polynomial and against the polynomial itself. */
interface Stretch {
  forMean: Float64Array;
  forIntegral: Float64Array;
}

const upperBasis = new Float64Array(NORMS.length);
const lowerBasis = new Float64Array(NORMS.length);

/** The integrals of e[a](upper + scale z) e[b](lower + z), for z from 0 to `length`. */
function overlap(size: number, upper: number, scale: number, lower: number, length: number): Block {
  const { nodes, weights } = unitRule(size);
  const block = new Float64Array(size * size);
  for (let r = 0; r < size; r++) {
    basisAt(upper + scale * length * nodes[r], size, upperBasis);
    basisAt(lower + length * nodes[r], size, lowerBasis);
    for (let a = 0; a < size; a++) {
      const factor = length * weights[r] * upperBasis[a];
      for (let b = 0; b < size; b++) block[a * size + b] += factor * lowerBasis[b];
    }
  }
  return block;
}

const rampsBySize = new Map<number, Record<"entering" | "leaving", Block[]>>();

/** The series of O for two cells of width 1. Each term is a block. */
function unitRamps(size: number): Record<"entering" | "leaving", Block[]> {
  const count = 2 * size;
  const { nodes, weighted } = unitRule(count);
  const seriesFor = (overlapAt: (t: number) => Block): Block[] => {
    const values = Array.from(nodes, overlapAt);
    return values.map((block, k) =>
      block.map((_, place) => values.reduce((total, value, q) => total + weighted[q * count + k] * value[place], 0)),
    );
  };
  const ramps = rampsBySize.get(size) ?? {
    entering: seriesFor((t) => overlap(size, 0, 1, 1 - t, t)),
    leaving: seriesFor((t) => overlap(size, t, 1, 0, 1 - t)),
  };
  rampsBySize.set(size, ramps);
  return ramps;
}

/** The blocks of one amount. A claim shifts the surplus `down`, and a premium `up`. */
export class Shifts {
  private readonly known = new Map<string, ShiftBlocks | undefined>();
  private readonly part: ShiftBlocks;

  /** Cells are out of each other's reach if the survival function at their gap, times their span, is at most `negligible`. */
  constructor(
    readonly amount: Amount,
    readonly direction: "down" | "up",
    private readonly size: number,
    private readonly negligible = 0,
  ) {
    this.part = this.zeros();
  }

  /** `gap` runs from the end of the lower cell to the start of the upper one. It is negative if they are the same cell. */
  between(gap: number, upper: number, lower: number): ShiftBlocks | undefined {
    const key = `${gap} ${upper} ${lower}`;
    if (!this.known.has(key)) {
      const reach = this.amount.survival(Math.max(gap, 0)) * Math.max(gap + upper + lower, this.amount.median);
      this.known.set(key, gap < 0 || reach > this.negligible ? this.blocks(gap, upper, lower) : undefined);
    }
    return this.known.get(key);
  }

  private zeros(): ShiftBlocks {
    return { mean: new Float64Array(this.size ** 2), integral: new Float64Array(this.size ** 2) };
  }

  private blocks(gap: number, upper: number, lower: number): ShiftBlocks {
    const { amount, size } = this;
    const short = Math.min(upper, lower);
    const long = Math.max(upper, lower);
    const ratio = short / long;
    const { entering, leaving } = unitRamps(size);
    // The rows belong to the long cell, which is taken to be the upper one. The other case is the mirror image.
    const total = this.zeros();
    // Where ruin takes a rare, short wait, the mean needs the digits of the cdf. A constant in S adds nothing to it.
    const isLow = this.direction === "up" && amount.survival(gap + long + short) > amount.mass / 2;
    const stretch = (start: number, width: number): Stretch => {
      const series = isLow ? amount.seriesLessMass(start, width, 2 * size) : amount.series(start, width, 2 * size);
      const forMean = againstDerivatives(series);
      if (isLow) series[0] += amount.mass;
      return { forMean, forIntegral: series.map((term) => width * term) };
    };
    if (gap >= 0) this.addRamp(total, entering, stretch(gap, short), 0, ratio);
    if (long > short) this.addInside(total, stretch(gap + short, long - short), ratio);
    this.addRamp(total, leaving, stretch(gap + long, short), 1 - ratio, ratio);
    if (gap < 0 && !isLow) for (let a = 0; a < size; a++) total.mean[a * size + a] += amount.mass;

    const isMirrored = lower > upper;
    const isTransposed = isMirrored !== (this.direction === "up");
    const scale = isTransposed ? 1 : ratio;
    const result = this.zeros();
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++) {
        const factor = isMirrored && (a + b) % 2 === 1 ? -scale : scale;
        const place = isTransposed ? b * size + a : a * size + b;
        result.mean[place] = factor * total.mean[a * size + b];
        result.integral[place] = factor * total.integral[a * size + b];
      }
    }
    return result;
  }

  /** A ramp involves only the part of the long cell that starts at `offset`, so it is that of two equal cells in another basis. */
  private addRamp(total: ShiftBlocks, ramp: Block[], stretch: Stretch, offset: number, ratio: number): void {
    const { size } = this;
    if (stretch.forIntegral[0] === 0) return;
    const mean = this.part.mean.fill(0);
    const integral = this.part.integral.fill(0);
    for (let k = 0; k < 2 * size; k++) {
      const term = ramp[k];
      const forMean = stretch.forMean[k];
      const forIntegral = stretch.forIntegral[k];
      for (let place = 0; place < term.length; place++) {
        mean[place] += forMean * term[place];
        integral[place] += forIntegral * term[place];
      }
    }
    const restriction = overlap(size, offset, ratio, 0, 1);
    addProduct(total.mean, restriction, mean, 1, size);
    addProduct(total.integral, restriction, integral, 1, size);
  }

  /** Here O has only `size` terms, so one Gauss rule serves both for the shift and for the point of the short cell. */
  private addInside(total: ShiftBlocks, stretch: Stretch, ratio: number): void {
    const { size } = this;
    if (stretch.forIntegral[0] === 0) return;
    const { nodes, weighted } = unitRule(size);
    const mean = this.part.mean.fill(0);
    const integral = this.part.integral.fill(0);
    for (let q = 0; q < size; q++) {
      let forMean = 0;
      let forIntegral = 0;
      for (let k = 0; k < size; k++) {
        forMean += weighted[q * size + k] * stretch.forMean[k];
        forIntegral += weighted[q * size + k] * stretch.forIntegral[k];
      }
      for (let r = 0; r < size; r++) {
        basisAt((1 - ratio) * nodes[q] + ratio * nodes[r], size, upperBasis);
        for (let a = 0; a < size; a++) {
          mean[a * size + r] += forMean * upperBasis[a];
          integral[a * size + r] += forIntegral * upperBasis[a];
        }
      }
    }
    addProduct(total.mean, mean, weighted, 1, size);
    addProduct(total.integral, integral, weighted, 1, size);
  }
}
