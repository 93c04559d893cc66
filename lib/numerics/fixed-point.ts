import { Refusal } from "../checks/refusal.js";
import { dot } from "./markov-chain.js";

const MAX_STEPS = 400;
const MEMORY = 12;

export interface FixedPoint {
  point: Float64Array;
  /** The largest change that one more step would make to an entry. */
  residual: number;
  /** The most that a change in the residual was seen to move the point, close to it, as a factor. */
  sensitivity: number;
  steps: number;
}

/**
 * A point with `map(x) = x` to within `tolerance`, by Anderson's acceleration: each step mixes the last few so as to
 * cancel their residuals. `admit` may adjust a mixed point, or return nothing to have a plain step taken instead.
 */
export function andersonFixedPoint(
  map: (x: Float64Array) => Float64Array,
  start: Float64Array,
  tolerance: number,
  admit: (mixed: Float64Array, plain: Float64Array) => Float64Array | undefined,
): FixedPoint {
  const difference = (a: Float64Array, b: Float64Array): Float64Array => a.map((entry, i) => entry - b[i]);
  const largest = (a: Float64Array): number => a.reduce((max, entry) => Math.max(max, Math.abs(entry)), 0);
  let history: { image: Float64Array; residual: Float64Array }[] = [];
  let x = start;
  let sensitivity = 1;
  let best = Infinity;
  let isMixed = false;
  for (let steps = 1; steps <= MAX_STEPS; steps++) {
    const image = map(x);
    const residual = difference(image, x);
    const size = largest(residual);
    // Rounding may hold the residual a little above the tolerance.
    if (size <= tolerance || (size <= 100 * tolerance && size >= best)) {
      return { point: image, residual: size, sensitivity, steps };
    }
    if (size > 2 * best && isMixed) {
      // The mixed point made things worse, so the plain step is taken after all.
      x = history[0].image;
      history = [];
      isMixed = false;
      continue;
    }
    best = Math.min(size, 2 * best);

    // Gram-Schmidt on the changes of the residual, newest first, carrying the changes of the image along.
    const basis: typeof history = [];
    const mixed = image.slice();
    const left = residual.slice();
    const subtract = (from: (typeof history)[0], along: (typeof history)[0]): void => {
      const share = dot(from.residual, along.residual) / dot(along.residual, along.residual);
      for (let i = 0; i < x.length; i++) {
        from.residual[i] -= share * along.residual[i];
        from.image[i] -= share * along.image[i];
      }
    };
    for (const past of history) {
      const change = { image: difference(image, past.image), residual: difference(residual, past.residual) };
      const length = largest(change.residual);
      if (length > 1000 * tolerance && Math.max(size, largest(past.residual)) < 1e-3)
        sensitivity = Math.max(sensitivity, 1 + largest(change.image) / length);
      for (const along of basis) subtract(change, along);
      if (!(largest(change.residual) > 1e-4 * length)) continue;
      basis.push(change);
      subtract({ image: mixed, residual: left }, change);
    }
    history = [{ image, residual }, ...history.slice(0, MEMORY - 1)];
    // Where the map is nearly a shift, the secants point backwards, to no fixed point.
    const isForward = size < 1e-3 || dot(difference(mixed, x), residual) > 0;
    const next = basis.length > 0 && isForward ? admit(mixed, image) : undefined;
    x = next ?? image;
    isMixed = next !== undefined;
  }
  throw new Refusal(`an iteration did not settle in ${MAX_STEPS} steps at these parameters`);
}
