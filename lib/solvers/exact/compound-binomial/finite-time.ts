/**
 * Ruin within t periods, with independent or Markov occurrences, by conditioning on the first period:
 *
 *   ψₜ(u | i) = P(i → 0) ψₜ₋₁(u + 1 | 0) + P(i → 1) Σ f(k) ψₜ₋₁(u + 1 - k | 1),
 *
 * where ψ = 1 below 0 and ψ₀ = 0 elsewhere. Every term is positive. It holds under any loading.
 */
import type { WorkLimit } from "../../../checks/work.js";
import type { LatticeClaim, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";

/** Probabilities are held scaled up, and dropped at 1e-320, since arithmetic on subnormal doubles is slow. */
const CERTAIN = 2 ** 100;
const DROPPED = 1e-290;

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
  const reach = reachOf(claim, horizon);
  const top = reserves.findLast((reserve) => reserve < reach) ?? -1;
  const terms = claim.atoms.length + 2 * claim.geometrics.length;
  const cells = top < 0 ? 0 : Math.min(top + horizon, reach) + 1;
  work.declare(horizon * Math.min(top + 1 + horizon / 2, cells) * (terms + 3), cells);

  const afterClaim = new Float64Array(cells);
  const afterNone = correlation > 0 ? new Float64Array(cells) : afterClaim;
  const onClaim = new Float64Array(cells);
  const toClaim = q * (1 - correlation);
  const toNone = p * (1 - correlation);
  for (let left = top < 0 ? -1 : horizon - 1; left >= 0; left--) {
    const width = Math.min(top + left + 1, cells - 1);
    payClaim(claim, afterClaim, onClaim, width);
    for (let u = 0; u < width; u++) {
      const onNone = afterNone[u + 1];
      const afresh = toClaim * onClaim[u] + toNone * onNone;
      afterNone[u] = kept(afresh + correlation * onNone);
      afterClaim[u] = kept(afresh + correlation * onClaim[u]);
    }
  }

  const unbounded = claim.geometrics.length > 0;
  reserves.forEach((u, i) => {
    if (u === Infinity || (u >= reach && !unbounded)) return;
    const value = u < reach ? Math.min(1, (start * afterClaim[u] + (1 - start) * afterNone[u]) / CERTAIN) : 0;
    const roundings = horizon * (terms + 8) + (unbounded ? 3 * (u + horizon) : 0);
    curve.value[i] = value;
    curve.error[i] = value * ROUNDING * roundings + UNDERFLOW;
  });
  return curve;
}

function kept(scaled: number): number {
  return scaled < DROPPED ? 0 : scaled;
}

/** Sets onClaim[u] = Σ f(k) ψ(u + 1 - k) for u below `width`. */
function payClaim({ atoms, geometrics }: LatticeClaim, psi: Float64Array, onClaim: Float64Array, width: number): void {
  onClaim.fill(0, 0, width);
  for (const { value, weight } of atoms) {
    const drop = Math.min(value - 1, width) | 0;
    for (let u = 0; u < drop; u++) onClaim[u] += weight * CERTAIN;
    for (let u = drop; u < width; u++) onClaim[u] += weight * psi[u - drop];
  }
  for (const { ratio, weight } of geometrics) {
    let mean = CERTAIN;
    for (let u = 0; u < width; u++) {
      mean = kept((1 - ratio) * psi[u] + ratio * mean);
      onClaim[u] += weight * mean;
    }
  }
}

/** A reserve from which ruin in time is impossible, or for geometric parts below e^-740 by Chernoff's bound. */
function reachOf({ atoms, geometrics }: LatticeClaim, horizon: number): number {
  const byAtoms = horizon * ((atoms.at(-1)?.value ?? 1) - 1);
  if (geometrics.length === 0) return byAtoms;
  const ratio = Math.max(...geometrics.map((part) => part.ratio));
  // At e^r = ratio^(-1/2), E[e^r(X - 1)] = 1 + √ratio.
  return byAtoms + Math.ceil((740 + horizon * Math.log1p(Math.sqrt(ratio))) / (-Math.log(ratio) / 2));
}
