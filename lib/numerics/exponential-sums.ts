/**
 * Products with the matrix e^(nζ), for n = 0, 1, ... and many complex rates ζ with Re ζ ≤ 0, in about n log n time.
 *
 * Rates with nearly the same decay -Re ζ form a group. Once the group's decay is factored out, each term is almost a
 * pure oscillation, and the sum is a nonuniform FFT (Dutt and Rokhlin): an oversampled FFT, interpolated with a Gaussian
 * window. The window is analytic, so it also handles the small real part that remains. The error is about 1e-15 of the
 * sizes of the terms.
 */
import { complex, entry, exp, plus, scale, store, times } from "./complex.js";
import { powerOfTwo, transform } from "./fourier.js";

/** A term is dropped once it has decayed by e^-40, or 4e-18, which is less than a rounding. */
const MAX_DECAY = 40;

/** The FFT has at least this many points for each term. */
const OVERSAMPLING = 3;

/**
 * The window is exp(-π² d² / WIDTH) at d grid points from its centre, and covers TAPS points. At that oversampling,
 * these values make the errors from cutting the window off and from aliasing both about e^-41.
 */
const WIDTH = 62;
const TAPS = 33;
const CURVATURE = Math.PI ** 2 / WIDTH;
const GAUSSIAN = Float64Array.from({ length: TAPS }, (_, m) => Math.exp(-CURVATURE * (m - (TAPS >> 1)) ** 2));

/** With no more rates or terms than this, direct summation is quicker, since the window alone costs TAPS products. */
const MAX_DIRECT = 40;

/**
 * Rates whose terms are all kept are grouped by their total decay, in intervals of GROUP_WIDTH. Faster ones are grouped
 * in intervals that grow by GROUP_RATIO. Either way, a term differs from the group's decay by a factor of at most e^±2,
 * which costs less than one digit.
 */
const GROUP_WIDTH = 4;
const GROUP_RATIO = 1.1;

/** Σ coefficients[n] e^(nζ), for each of the `rates`. */
export function sumOverTerms(coefficients: Float64Array, rates: Float64Array): Float64Array {
  const sums = new Float64Array(rates.length);
  for (const group of groupsOf(rates, coefficients.length)) {
    if (group.isSmall) {
      for (const k of group.members) {
        const ratio = exp(entry(rates, k));
        let re = 0;
        let im = 0;
        for (let n = group.length - 1; n >= 0; n--) {
          const next = re * ratio.re - im * ratio.im + coefficients[n];
          im = re * ratio.im + im * ratio.re;
          re = next;
        }
        store(sums, k, { re, im });
      }
      continue;
    }
    const terms = new Float64Array(2 * group.size);
    for (let n = 0; n < group.length; n++) terms[2 * group.slot(n)] = coefficients[n] * group.correction(n);
    const grid = transform(terms);
    const { taps, size } = group;
    for (const k of group.members) {
      const first = group.window(rates, k);
      let re = 0;
      let im = 0;
      for (let m = 0; m < TAPS; m++) {
        const at = 2 * ((first + m) & (size - 1));
        re += taps[2 * m] * grid[at] - taps[2 * m + 1] * grid[at + 1];
        im += taps[2 * m] * grid[at + 1] + taps[2 * m + 1] * grid[at];
      }
      store(sums, k, { re, im });
    }
  }
  return sums;
}

/** The real part of Σ weights[k] e^(nζ[k]), for each n below `count`. */
export function sumOverRates(weights: Float64Array, rates: Float64Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (const group of groupsOf(rates, count)) {
    if (group.isSmall) {
      for (const k of group.members) {
        const ratio = exp(entry(rates, k));
        let { re, im } = entry(weights, k);
        for (let n = 0; n < group.length; n++) {
          sums[n] += re;
          const next = re * ratio.re - im * ratio.im;
          im = re * ratio.im + im * ratio.re;
          re = next;
        }
      }
      continue;
    }
    const { taps, size } = group;
    const grid = new Float64Array(2 * size);
    for (const k of group.members) {
      const first = group.window(rates, k);
      const { re, im } = entry(weights, k);
      for (let m = 0; m < TAPS; m++) {
        const at = 2 * ((first + m) & (size - 1));
        grid[at] += taps[2 * m] * re - taps[2 * m + 1] * im;
        grid[at + 1] += taps[2 * m] * im + taps[2 * m + 1] * re;
      }
    }
    const terms = transform(grid);
    for (let n = 0; n < group.length; n++) sums[n] += terms[2 * group.slot(n)] * group.correction(n);
  }
  return sums;
}

/** Sorts the rates into groups of similar decay, for sums of `count` terms. */
function groupsOf(rates: Float64Array, count: number): Group[] {
  const groups = new Map<number, Group>();
  const slowGroups = MAX_DECAY / GROUP_WIDTH;
  for (let k = 0; k < rates.length / 2 && count > 0; k++) {
    const decay = Math.min(Math.max(-rates[2 * k], 0), MAX_DECAY) * count;
    const index = Math.floor(
      decay < MAX_DECAY ? decay / GROUP_WIDTH : slowGroups + Math.log(decay / MAX_DECAY) / Math.log(GROUP_RATIO),
    );
    let group = groups.get(index);
    if (!group) {
      const min = (MAX_DECAY * GROUP_RATIO ** (index - slowGroups)) / count;
      // A group's own decay is the middle of its interval.
      group =
        index < slowGroups
          ? new Group((GROUP_WIDTH * (index + 0.5)) / count, count)
          : new Group(((1 + GROUP_RATIO) / 2) * min, Math.ceil(MAX_DECAY / min));
      group.length = Math.min(group.length, count);
      groups.set(index, group);
    }
    group.members.push(k);
  }
  return [...groups.values()];
}

class Group {
  readonly members: number[] = [];
  readonly size: number;
  readonly taps = new Float64Array(2 * TAPS);
  private readonly middle: number;

  /** The first `length` terms are kept, and each is about e^-`decay` times the one before. */
  constructor(
    private readonly decay: number,
    public length: number,
  ) {
    this.size = powerOfTwo(OVERSAMPLING * length);
    this.middle = length >> 1;
  }

  get isSmall(): boolean {
    return Math.min(this.members.length, this.length) <= MAX_DIRECT;
  }

  slot(n: number): number {
    return (n - this.middle) & (this.size - 1);
  }

  /** The factor for term n: the group's decay, divided by the Fourier transform of the window. */
  correction(n: number): number {
    const offset = (n - this.middle) / this.size;
    return Math.sqrt(Math.PI / WIDTH) * Math.exp(WIDTH * offset * offset - this.decay * n);
  }

  /** Fills `taps` with the window of rate k, and returns the grid point of the first. */
  window(rates: Float64Array, k: number): number {
    const rest = complex(rates[2 * k] + this.decay, rates[2 * k + 1]);
    const perRadian = this.size / (2 * Math.PI);
    const nearest = Math.round(-rest.im * perRadian);
    const offset = complex(-rest.im * perRadian - nearest, rest.re * perRadian);
    const half = TAPS >> 1;
    const ratio = exp(scale(offset, 2 * CURVATURE));
    let { re, im } = exp(
      plus(scale(rest, this.middle), scale(times(offset, plus(offset, complex(2 * half))), -CURVATURE)),
    );
    for (let m = 0; m < TAPS; m++) {
      this.taps[2 * m] = re * GAUSSIAN[m];
      this.taps[2 * m + 1] = im * GAUSSIAN[m];
      const next = re * ratio.re - im * ratio.im;
      im = re * ratio.im + im * ratio.re;
      re = next;
    }
    return nearest - half;
  }
}
