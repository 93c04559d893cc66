import { Refusal } from "../checks/refusal.js";
import { dot } from "./markov-chain.js";

/** Convergence takes a few dozen steps, so an iteration that has taken this many is not converging. */
const MAX_STEPS = 400;

/** How many past steps are mixed. Older ones describe the map too far from the current point to help. */
const MEMORY = 12;

/** Rounding may hold the residual above the tolerance. Within this factor of it, one that stops falling is accepted. */
const STALL_FACTOR = 100;

/** A mixed point is rejected if its residual is more than this many times the recent best. */
const MAX_RESIDUAL_GROWTH = 2;

/** Below this residual, the map is taken to be linear, so secants describe it well. */
const LINEAR_RESIDUAL = 1e-3;

/** A change in the residual must be this many times the tolerance to say more about the map than about rounding. */
const MIN_SIGNAL = 1000;

/** A secant is dropped if orthogonalisation leaves less than this fraction of it, since it would amplify rounding. */
const MIN_INDEPENDENT_PART = 1e-4;

export interface FixedPoint {
  point: Float64Array;
  /** The largest change that one more step would make to an entry. */
  residual: number;
  /** The largest ratio seen, near the solution, of a change in the point to the change in its residual. */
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
    if (size <= tolerance || (size <= STALL_FACTOR * tolerance && size >= best)) {
      return { point: image, residual: size, sensitivity, steps };
    }
    if (size > MAX_RESIDUAL_GROWTH * best && isMixed) {
      // The mixed point made things worse, so the plain step is taken after all.
      x = history[0].image;
      history = [];
      isMixed = false;
      continue;
    }
    best = Math.min(size, MAX_RESIDUAL_GROWTH * best);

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
      if (length > MIN_SIGNAL * tolerance && Math.max(size, largest(past.residual)) < LINEAR_RESIDUAL)
        sensitivity = Math.max(sensitivity, 1 + largest(change.image) / length);
      for (const along of basis) subtract(change, along);
      if (!(largest(change.residual) > MIN_INDEPENDENT_PART * length)) continue;
      basis.push(change);
      subtract({ image: mixed, residual: left }, change);
    }
    history = [{ image, residual }, ...history.slice(0, MEMORY - 1)];
    // Where the map is nearly a translation, extrapolation can point against the plain step, away from the solution.
    const isForward = size < LINEAR_RESIDUAL || dot(difference(mixed, x), residual) > 0;
    const next = basis.length > 0 && isForward ? admit(mixed, image) : undefined;
    x = next ?? image;
    isMixed = next !== undefined;
  }
  throw new Refusal(`a fixed-point iteration did not converge in ${MAX_STEPS} steps; try less extreme parameters`);
}
