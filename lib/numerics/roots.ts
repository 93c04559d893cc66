import { ROUNDING } from "./estimate.js";

/** Enough to bisect from the largest double down to the smallest. */
const MAX_STEPS = 5000;

/**
 * A zero of `f` between two points where its signs differ, to a few roundings or to within an absolute `tolerance`.
 * Chandrupatla's method: inverse quadratic interpolation where the last three points allow it, bisection elsewhere.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 0): number {
  let a = from;
  let fa = f(from);
  let b = to;
  let fb = f(to);
  if (!(Math.sign(fa) * Math.sign(fb) <= 0)) throw new RangeError(`no change of sign between ${from} and ${to}`);
  let next = a + (b - a) / 2;
  for (let step = 0; step < MAX_STEPS; step++) {
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const precision = 2 * ROUNDING * Math.abs(best) + tolerance + Number.MIN_VALUE;
    if (fa === 0 || fb === 0 || Math.abs(b - a) <= 2 * precision) return best;
    const x = Math.min(Math.max(next, Math.min(a, b) + precision), Math.max(a, b) - precision);
    const fx = f(x);
    if (Number.isNaN(fx)) throw new RangeError(`the function is undefined at ${x}`);
    // a is the newest point, b the other end of the bracket, and c the point that left it.
    let c = a;
    let fc = fa;
    if (Math.sign(fx) !== Math.sign(fa)) {
      c = b;
      fc = fb;
      b = a;
      fb = fa;
    }
    a = x;
    fa = fx;
    // The inverse quadratic is monotone over the bracket if 1 - √(1 - ξ) < φ < √ξ.
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    if (phi ** 2 < xi && (1 - phi) ** 2 < 1 - xi) {
      next =
        a * (fb / (fa - fb)) * (fc / (fa - fc)) +
        b * (fa / (fb - fa)) * (fc / (fb - fc)) +
        c * (fa / (fc - fa)) * (fb / (fc - fb));
    } else next = a + (b - a) / 2;
  }
  throw new RangeError(`the root between ${from} and ${to} was not found in ${MAX_STEPS} steps`);
}
