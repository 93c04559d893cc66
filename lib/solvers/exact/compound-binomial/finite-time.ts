/**
 * Finite-time ruin with independent or Markov occurrences, by conditioning on the first period. Let ψₜ(u | i) be the
 * probability of ruin within t periods from reserve u, where i is 1 if the period before had a claim and 0 if not. With
 * f the probability mass function of a claim,
 *
 *   ψₜ(u | i) = P(i → 0) ψₜ₋₁(u + 1 | 0) + P(i → 1) Σ f(k) ψₜ₋₁(u + 1 - k | 1),
 *
 * where ψ = 1 below 0 and ψ₀ = 0 elsewhere. Every term is positive, and it holds under any loading. The cost is
 * t (u + t) for each atom and each geometric part of the claim distribution.
 */
import type { WorkLimit } from "../../../checks/work.js";
import type { LatticeClaim, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";

/** Arithmetic on subnormal doubles is slow. So probabilities are scaled by 2^100, and set to 0 below an unscaled 1e-320. */
const SCALED_ONE = 2 ** 100;
const MIN_SCALED = 1e-290;

/** A probability below e^-740, or 4e-322, is within the error allowed for underflow. */
const NEGLIGIBLE_EXPONENT = 740;

/** For one reserve in one period, beyond the sum over the claim: the multiply-adds, and the roundings allowed. */
const TRANSITION_COST = 3;
const TRANSITION_ROUNDINGS = 8;

/** A geometric part is summed by a recursion over the reserves, each step of which adds this many roundings. */
const GEOMETRIC_ROUNDINGS = 3;

/** ψ at whole `reserves`, given in increasing order. */
export function finiteTimeRuin(
  chain: OccurrenceChain,
  claim: LatticeClaim,
  reserves: Float64Array,
  horizon: number,
  work: WorkLimit,
): Curve {
  const { q, p, correlation, start } = chain;
  const curve = flatCurve(reserves.length);
  const possible = horizon > 0 && claim.aboveOne > 0 && q * (1 - correlation) + start * correlation > 0;
  if (!possible) return curve;
  const safeReserve = safeReserveOf(claim, horizon);
  const maxReserve = reserves.findLast((reserve) => reserve < safeReserve) ?? -1;
  const terms = claim.atoms.length + 2 * claim.geometrics.length;
  const cells = maxReserve < 0 ? 0 : Math.min(maxReserve + horizon, safeReserve) + 1;
  work.declare(horizon * Math.min(maxReserve + 1 + horizon / 2, cells) * (terms + TRANSITION_COST), cells);

  const afterClaim = new Float64Array(cells);
  const afterNone = correlation > 0 ? new Float64Array(cells) : afterClaim;
  const onClaim = new Float64Array(cells);
  const toClaim = q * (1 - correlation);
  const toNone = p * (1 - correlation);
  for (let left = maxReserve < 0 ? -1 : horizon - 1; left >= 0; left--) {
    const width = Math.min(maxReserve + left + 1, cells - 1);
    payClaim(claim, afterClaim, onClaim, width);
    for (let u = 0; u < width; u++) {
      const onNone = afterNone[u + 1];
      const afresh = toClaim * onClaim[u] + toNone * onNone;
      afterNone[u] = flushToZero(afresh + correlation * onNone);
      afterClaim[u] = flushToZero(afresh + correlation * onClaim[u]);
    }
  }

  const unbounded = claim.geometrics.length > 0;
  reserves.forEach((u, i) => {
    if (u === Infinity || (u >= safeReserve && !unbounded)) return;
    const value = u < safeReserve ? Math.min(1, (start * afterClaim[u] + (1 - start) * afterNone[u]) / SCALED_ONE) : 0;
    const roundings = horizon * (terms + TRANSITION_ROUNDINGS) + (unbounded ? GEOMETRIC_ROUNDINGS * (u + horizon) : 0);
    curve.value[i] = value;
    curve.error[i] = value * ROUNDING * roundings + UNDERFLOW;
  });
  return curve;
}

function flushToZero(scaled: number): number {
  return scaled < MIN_SCALED ? 0 : scaled;
}

/** Sets onClaim[u] = Σ f(k) ψ(u + 1 - k) for u below `width`. */
function payClaim({ atoms, geometrics }: LatticeClaim, psi: Float64Array, onClaim: Float64Array, width: number): void {
  onClaim.fill(0, 0, width);
  for (const { value, weight } of atoms) {
    const drop = Math.min(value - 1, width) | 0;
    for (let u = 0; u < drop; u++) onClaim[u] += weight * SCALED_ONE;
    for (let u = drop; u < width; u++) onClaim[u] += weight * psi[u - drop];
  }
  for (const { ratio, weight } of geometrics) {
    let mean = SCALED_ONE;
    for (let u = 0; u < width; u++) {
      mean = flushToZero((1 - ratio) * psi[u] + ratio * mean);
      onClaim[u] += weight * mean;
    }
  }
}

/** A reserve from which ruin within the horizon is impossible or, with geometric parts, negligible by Chernoff's bound. */
function safeReserveOf({ atoms, geometrics }: LatticeClaim, horizon: number): number {
  const byAtoms = horizon * ((atoms.at(-1)?.value ?? 1) - 1);
  if (geometrics.length === 0) return byAtoms;
  const ratio = Math.max(...geometrics.map((part) => part.ratio));
  // At e^r = ratio^(-1/2), E[e^r(X - 1)] = 1 + √ratio.
  return byAtoms + Math.ceil((NEGLIGIBLE_EXPONENT + horizon * Math.log1p(Math.sqrt(ratio))) / (-Math.log(ratio) / 2));
}
