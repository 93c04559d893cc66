/**
 * An amount of money in one step of a walk: a claim, or the premium that is earned in a wait of one band. The equations see it
 * through the Legendre series of its survival function on intervals, which atoms enter exactly.
 */
import type { Atom, Distribution, Piece } from "../../../distributions/distribution.js";
import { atomsIn, EVERYWHERE, type Interval } from "../../../distributions/expectation.js";
import { countUpTo } from "../../../numerics/search.js";
import { Sum, sum } from "../../../numerics/sum.js";
import { basisAt, HALVES, NORMS } from "./legendre.js";
import { Panels } from "./panels.js";

const basis = new Float64Array(NORMS.length);

/** A continuous piece, within the band and in units of money. */
interface SmoothPart {
  min: number;
  max: number;
  survival(x: number): number;
  cdf(x: number): number;
  panels: Record<"survival" | "cdf", Panels>;
}

function smoothPart(piece: Piece, factor: number, band: Interval, median: number): SmoothPart {
  const from = Math.max(piece.min, band.from);
  const to = Math.min(piece.max, band.to);
  const inside = (x: number): number => Math.min(Math.max(x / factor, from), to);
  const beyond = to < piece.max ? piece.survival(to) : 0;
  const below = from > piece.min ? piece.cdf(from) : 0;
  const fromSurvival = piece.survival(from);
  const toCdf = to < piece.max ? piece.cdf(to) : 1;
  // Of the two ways to subtract, the one with the smaller terms loses fewer digits.
  const survival = (x: number): number =>
    piece.weight * Math.max(beyond < 0.5 ? piece.survival(inside(x)) - beyond : toCdf - piece.cdf(inside(x)), 0);
  const cdf = (x: number): number =>
    piece.weight * Math.max(below > 0.5 ? fromSurvival - piece.survival(inside(x)) : piece.cdf(inside(x)) - below, 0);
  const range = { min: factor * from, max: factor * to, scale: Math.min(median, factor * to) };
  const panels = {
    survival: new Panels({ ...range, at: survival, cancelled: piece.weight * Math.min(beyond, toCdf) }),
    cdf: new Panels({ ...range, at: cdf, cancelled: piece.weight * Math.min(below, fromSurvival) }),
  };
  return { ...range, survival, cdf, panels };
}

/** A point at which the distribution has an atom, or at which its density may jump. `size` is the weight or the jump. */
export interface Break {
  at: number;
  size: number;
  isAtom: boolean;
}

export class Amount {
  /** The probability of the band. */
  readonly mass: number;
  readonly atoms: Atom[];
  /** A typical positive value of the whole distribution. */
  readonly median: number;
  private readonly values: Float64Array;
  /** Entry k is the weight of the atoms from the k-th on, and of those before it. */
  private readonly above: Float64Array;
  private readonly below: Float64Array;
  private readonly parts: SmoothPart[];

  /** `factor` times a draw of `distribution`, where that draw is in `band`. */
  constructor(distribution: Distribution, factor = 1, band = EVERYWHERE) {
    this.atoms = atomsIn(distribution, band).map(({ value, weight }) => ({ value: factor * value, weight }));
    this.values = Float64Array.from(this.atoms, ({ value }) => value);
    const partialSums = (atoms: Atom[]): Float64Array => {
      const total = new Sum();
      return Float64Array.from([0, ...atoms.map(({ weight }) => total.add(weight))]);
    };
    this.below = partialSums(this.atoms);
    this.above = partialSums(this.atoms.toReversed()).reverse();
    this.median = factor * distribution.inverseSurvival(distribution.survival(0) / 2);
    this.parts = distribution.pieces
      .filter(({ min, max }) => Math.max(min, band.from) < Math.min(max, band.to))
      .map((piece) => smoothPart(piece, factor, band, this.median));
    this.mass = this.above[0] + sum(this.parts.map((part) => part.survival(0)));
  }

  get isAtomic(): boolean {
    return this.parts.length === 0;
  }

  survival(x: number): number {
    let total = this.above[countUpTo(this.values, x)];
    for (const part of this.parts) total += part.survival(x);
    return total;
  }

  /** P(amount < x). An atom within `tie` of x counts as equal to it. */
  chanceBelow(x: number, tie: number): number {
    let total = this.below[countUpTo(this.values, x - tie)];
    for (const part of this.parts) total += part.cdf(x);
    return total;
  }

  /** The first `count` terms of the series of t ↦ P(amount > start + width t). */
  series(start: number, width: number, count: number): Float64Array {
    const series = this.atomSeries(start, width, count);
    for (const { panels } of this.parts) panels.survival.addSeries(start, width, series, 1);
    return series;
  }

  /** The same less `mass`, which is minus the cdf. It keeps its digits where the cdf is tiny. */
  seriesLessMass(start: number, width: number, count: number): Float64Array {
    const series = this.atomSeries(start, width, count, true);
    for (const { panels } of this.parts) panels.cdf.addSeries(start, width, series, -1);
    return series;
  }

  /** What the atoms add to either series. */
  atomSeries(start: number, width: number, count: number, isLessMass = false): Float64Array {
    const series = new Float64Array(count);
    const { values, atoms } = this;
    const first = countUpTo(values, start);
    const end = countUpTo(values, start + width);
    series[0] = isLessMass ? -this.below[first] : this.above[end];
    for (let i = first; i < end; i++) {
      const t = Math.min((values[i] - start) / width, 1);
      const { weight } = atoms[i];
      basisAt(t, count + 1, basis);
      series[0] += weight * (isLessMass ? t - 1 : t);
      for (let k = 1; k < count; k++) series[k] += weight * (basis[k + 1] * HALVES[k] - basis[k - 1] * HALVES[k - 1]);
    }
    return series;
  }

  breaks(): Break[] {
    const ends = this.parts.flatMap((part) =>
      [part.min, part.max].filter(Number.isFinite).map((at) => {
        // The density itself may be 0 or infinite at an end, so its mean over a stretch beside the end stands for it.
        const width = Math.min(part.max - part.min, Math.max(this.median, at)) / 4;
        const size = Math.abs(part.survival(at - width) - part.survival(at + width)) / width;
        return { at, size, isAtom: false };
      }),
    );
    return [...this.atoms.map(({ value, weight }) => ({ at: value, size: weight, isAtom: true })), ...ends];
  }
}
