/**
 * Repeated convolutions of real sequences, with no allocation. A sequence is read as a polynomial, and evaluated at the n roots
 * of xⁿ = i. In a product, the first n coefficients then come back as the real parts and the next n as the imaginary ones. So
 * a complex FFT of n points multiplies two sequences of length n, with no zeros added.
 */
import type FFT from "fft.js";
import { planFor } from "./fourier.js";

/** Values at a set of points. Real and imaginary parts alternate. */
export type Spectrum = Float64Array;

export class Convolution {
  private readonly plan: FFT;
  private readonly twist: Float64Array;
  private readonly buffer: Float64Array;

  /** `size` is a power of 2. */
  constructor(readonly size: number) {
    this.plan = planFor(size);
    this.buffer = new Float64Array(2 * size);
    this.twist = new Float64Array(2 * size);
    for (let j = 0; j < size; j++) {
      this.twist[2 * j] = Math.cos((Math.PI * j) / (2 * size));
      this.twist[2 * j + 1] = Math.sin((Math.PI * j) / (2 * size));
    }
  }

  /** The spectrum of the first `count` terms. */
  forward(sequence: Float64Array, count: number, into: Spectrum = new Float64Array(2 * this.size)): Spectrum {
    const { buffer, twist } = this;
    for (let j = 0; j < count; j++) {
      buffer[2 * j] = sequence[j] * twist[2 * j];
      buffer[2 * j + 1] = sequence[j] * twist[2 * j + 1];
    }
    buffer.fill(0, 2 * count);
    this.plan.transform(into, buffer);
    return into;
  }

  /** Adds the first `count` terms of the sequence with this spectrum to `target`. */
  addInverse(spectrum: Spectrum, count: number, target: Float64Array): void {
    const { buffer, twist, size } = this;
    const scale = 1 / size;
    // The forward transform, read backwards, is the inverse.
    this.plan.transform(buffer, spectrum);
    target[0] += scale * buffer[0];
    for (let j = 1, k = 2 * size - 2; j < count; j++, k -= 2)
      target[j] += scale * (buffer[k] * twist[2 * j] + buffer[k + 1] * twist[2 * j + 1]);
  }
}

/** Adds the pointwise product of `a` and `b` to `target`. */
export function addProduct(target: Spectrum, a: Spectrum, b: Spectrum): Spectrum {
  for (let k = 0; k < target.length; k += 2) {
    const re = a[k] * b[k] - a[k + 1] * b[k + 1];
    target[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
    target[k] += re;
  }
  return target;
}

/** The pointwise product. `into` may be one of the factors. */
export function product(a: Spectrum, b: Spectrum, into: Spectrum = new Float64Array(a.length)): Spectrum {
  for (let k = 0; k < a.length; k += 2) {
    const re = a[k] * b[k] - a[k + 1] * b[k + 1];
    into[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
    into[k] = re;
  }
  return into;
}
