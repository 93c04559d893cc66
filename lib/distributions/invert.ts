import { findRoot } from "../numerics/roots.js";
import type { Tails } from "./distribution.js";

/** The least x with P(X > x) ≤ p, for a law with no closed form for it. `guess` is any positive typical value. */
export function invertTail({ least, most, tail, head }: Tails, p: number, guess: number): number {
  if (p <= 0) return most;
  // Never 0, so that on a flat stretch the search goes on to the left end.
  const surplus = (x: number): number =>
    (p > 0.5 ? Math.log((1 - p) / (head(x) || 1e-320)) : Math.log((tail(x) || 1e-320) / p)) || -1e-17;
  if (p >= 1 || surplus(least) < 0) return least;
  let [low, high] = [guess, guess];
  for (let factor = 2; surplus(high) > 0; factor *= 2) {
    if (high === Number.MAX_VALUE) return Infinity;
    [low, high] = [high, Math.min(high * factor, Number.MAX_VALUE)];
  }
  for (let factor = 2; surplus(low) < 0; factor *= 2) [low, high] = [Math.max(low / factor, least), low];
  return findRoot(surplus, low, high);
}
