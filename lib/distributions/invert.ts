import { findRoot } from "../numerics/roots.js";
import type { DistributionFunctions } from "./distribution.js";

/** The least x with P(X > x) ≤ p, for a law with no closed form for it. `guess` is any positive typical value. */
export function invertSurvival({ min, max, survival, cdf }: DistributionFunctions, p: number, guess: number): number {
  if (p <= 0) return max;
  // Never 0, so that on a flat stretch the search goes on to the left end.
  const surplus = (x: number): number =>
    (p > 0.5 ? Math.log((1 - p) / (cdf(x) || 1e-320)) : Math.log((survival(x) || 1e-320) / p)) || -1e-17;
  if (p >= 1 || surplus(min) < 0) return min;
  let low = guess;
  let high = guess;
  for (let factor = 2; surplus(high) > 0; factor *= 2) {
    if (high === Number.MAX_VALUE) return Infinity;
    low = high;
    high = Math.min(high * factor, Number.MAX_VALUE);
  }
  for (let factor = 2; surplus(low) < 0; factor *= 2) [low, high] = [Math.max(low / factor, min), low];
  return findRoot(surplus, low, high);
}
