/** Power series on a circle: their values at evenly spaced points, and back. Complex arrays alternate re and im. */
import FFT from "fft.js";

/** The shortest transform has 2^3 = 8 points. */
const MIN_LOG2_SIZE = 3;

/** e^x is a normal double for |x| up to 708. */
const MAX_EXPONENT = 700;

/** FFT plans up to this size take a few megabytes in all, and stay cached. Of larger ones, only the latest does. */
const MAX_CACHED_SIZE = 2 ** 17;
const plans = new Map<number, FFT>();

export function planFor(size: number): FFT {
  let plan = plans.get(size);
  if (plan) return plan;
  if (size > MAX_CACHED_SIZE) for (const kept of plans.keys()) if (kept > MAX_CACHED_SIZE) plans.delete(kept);
  plan = new FFT(size);
  plans.set(size, plan);
  return plan;
}

/** Allocating an array costs as much as transforming it, so one buffer is reused for a real input and its spectrum. */
const scratch = new Float64Array(3 * MAX_CACHED_SIZE);

function scratchFor(size: number): [Float64Array, Float64Array] {
  const buffer = size <= MAX_CACHED_SIZE ? scratch : new Float64Array(3 * size);
  return [buffer.subarray(0, size), buffer.subarray(size, 3 * size)];
}

export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(MIN_LOG2_SIZE, Math.ceil(Math.log2(atLeast)));
}

/** Σ input[j] e^(-2πijk/n) for each k. */
export function transform(input: Float64Array): Float64Array {
  const output = new Float64Array(input.length);
  planFor(input.length / 2).transform(output, input);
  return output;
}

/** Σ coefficients[j] z^j at z = e^(tilt - 2πik/size), for k from 0 to size/2. The coefficients are not negative. */
export function onCircle(coefficients: Float64Array, tilt: number, size: number): Float64Array {
  const [tilted, values] = scratchFor(size);
  tilted.fill(0, coefficients.length);
  for (let j = 0; j < coefficients.length; j++) tilted[j] = scaled(coefficients[j], tilt * j);
  planFor(size).realTransform(values, tilted);
  return values.slice(0, size + 2);
}

/** The first `count` coefficients, at most size/2, of the real series with these values, each times e^(tilt j). */
export function fromCircle(values: Float64Array, count: number): Float64Array {
  // Hartley's transform is its own inverse, and takes half the work of a complex one.
  const size = values.length - 2;
  const [folded, spectrum] = scratchFor(size);
  for (let k = 0; k <= size / 2; k++) folded[k] = values[2 * k] - values[2 * k + 1];
  for (let k = 1; k < size / 2; k++) folded[size - k] = values[2 * k] + values[2 * k + 1];
  planFor(size).realTransform(spectrum, folded);
  return new Float64Array(count).map((_, j) => (spectrum[2 * j] - spectrum[2 * j + 1]) / size);
}

/** `value` e^`exponent`, even where the second factor alone is out of range. */
export function scaled(value: number, exponent: number): number {
  if (Math.abs(exponent) < MAX_EXPONENT) return value * Math.exp(exponent);
  return Math.sign(value) * Math.exp(Math.log(Math.abs(value)) + exponent);
}

/** Σ coefficients[j] e^(tilt j). */
export function onAxis(coefficients: Float64Array, tilt: number): number {
  const z = Math.exp(tilt);
  let total = 0;
  for (let j = coefficients.length - 1; j >= 0; j--) total = total * z + coefficients[j];
  return total;
}
