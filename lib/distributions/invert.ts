/** Quantiles by root finding, for distributions that have no closed form for them. */
import { findRoot } from "../numerics/roots.js";
import type { DistributionFunctions } from "./distribution.js";

/** About how many values of the survival function one inversion takes. */
export const INVERSION_COST = 15;

/** Stands in for a probability that has underflowed, so that its logarithm is finite. */
const UNDERFLOWED = 1e-320;

/** Stands in for an exact hit. It is just below 0, so on a flat stretch the search goes on to the left end. */
const JUST_PAST = -1e-17;

/** The smallest x with P(X > x) ≤ p. `guess` is any positive typical value. */
export function invertSurvival({ min, max, survival, cdf }: DistributionFunctions, p: number, guess: number): number {
  if (p <= 0) return max;
  if (p >= 1) return min;
  if (p > 0.5) return invertCdf({ min, cdf }, 1 - p, guess);
  return firstCrossing((x) => Math.log((survival(x) || UNDERFLOWED) / p) || JUST_PAST, min, guess);
}

/** The smallest x with P(X ≤ x) ≥ p, for a positive p. It keeps its relative accuracy where p is small. */
export function invertCdf({ min, cdf }: Pick<DistributionFunctions, "min" | "cdf">, p: number, guess: number): number {
  return firstCrossing((x) => Math.log(p / (cdf(x) || UNDERFLOWED)) || JUST_PAST, min, guess);
}

/** The smallest x from `min` on at which a decreasing function is below 0. The bracket grows ever faster from the guess. */
function firstCrossing(shortfall: (x: number) => number, min: number, guess: number): number {
  if (shortfall(min) < 0) return min;
  let low = guess;
  let high = guess;
  for (let factor = 2; shortfall(high) > 0; factor *= 2) {
    if (high === Number.MAX_VALUE) return Infinity;
    [low, high] = [high, Math.min(high * factor, Number.MAX_VALUE)];
  }
  for (let factor = 2; shortfall(low) < 0; factor *= 2) [low, high] = [Math.max(low / factor, min), low];
  return findRoot(shortfall, low, high);
}
