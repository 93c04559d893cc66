/**
 * Products with the matrix e^(nζ), for n = 0, 1, ... and many complex rates ζ with Re ζ ≤ 0, in about n log n time.
 *
 * Rates that fade at nearly the same speed form a group. With that fading taken out, what is left of each is almost a
 * pure frequency, which a Gaussian window reads off an oversampled FFT (Dutt and Rokhlin's nonuniform transform; the
 * window is analytic, so it also takes the small real part that remains). Errors are about 1e-15 of the terms' sizes.
 */
import { complex, entry, exp, plus, scale, store, times } from "./complex.js";
import { powerOfTwo, transform } from "./fourier.js";

/** A term is dropped once it has faded by e^-40. */
const FADED = 40;
/** The window is exp(-π² d² / WIDTH) at d grid points from its centre, and is cut after TAPS points. */
const WIDTH = 62;
const TAPS = 33;
const CURVE = Math.PI ** 2 / WIDTH;
const BELL = Float64Array.from({ length: TAPS }, (_, m) => Math.exp(-CURVE * (m - (TAPS >> 1)) ** 2));
/** With fewer rates or terms than this, plain powers are quicker. */
const FEW = 40;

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

/** Within a group, the fading over the terms that count differs from the group's own by at most e^±2. */
function groupsOf(rates: Float64Array, count: number): Group[] {
  const groups = new Map<number, Group>();
  const even = FADED / 4;
  const ratio = 1.1;
  for (let k = 0; k < rates.length / 2 && count > 0; k++) {
    const fading = Math.min(Math.max(-rates[2 * k], 0), FADED) * count;
    const index = Math.floor(fading < FADED ? fading / 4 : even + Math.log(fading / FADED) / Math.log(ratio));
    let group = groups.get(index);
    if (!group) {
      const min = (FADED * ratio ** (index - even)) / count;
      group = index < even ? new Group((4 * index + 2) / count, count) : new Group(1.05 * min, Math.ceil(FADED / min));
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

  /** `length` terms count, and they fade by about e^-`fading` each. */
  constructor(
    private readonly fading: number,
    public length: number,
  ) {
    this.size = powerOfTwo(3 * length);
    this.middle = length >> 1;
  }

  get isSmall(): boolean {
    return Math.min(this.members.length, this.length) <= FEW;
  }

  slot(n: number): number {
    return (n - this.middle) & (this.size - 1);
  }

  /** Puts the group's fading into term n, and takes the window's transform out. */
  correction(n: number): number {
    const away = (n - this.middle) / this.size;
    return Math.sqrt(Math.PI / WIDTH) * Math.exp(WIDTH * away * away - this.fading * n);
  }

  /** Fills `taps` with the window of rate k, and returns the grid point of the first. */
  window(rates: Float64Array, k: number): number {
    const rest = complex(rates[2 * k] + this.fading, rates[2 * k + 1]);
    const perRadian = this.size / (2 * Math.PI);
    const nearest = Math.round(-rest.im * perRadian);
    const offset = complex(-rest.im * perRadian - nearest, rest.re * perRadian);
    const half = TAPS >> 1;
    const ratio = exp(scale(offset, 2 * CURVE));
    let { re, im } = exp(plus(scale(rest, this.middle), scale(times(offset, plus(offset, complex(2 * half))), -CURVE)));
    for (let m = 0; m < TAPS; m++) {
      this.taps[2 * m] = re * BELL[m];
      this.taps[2 * m + 1] = im * BELL[m];
      const next = re * ratio.re - im * ratio.im;
      im = re * ratio.im + im * ratio.re;
      re = next;
    }
    return nearest - half;
  }
}
