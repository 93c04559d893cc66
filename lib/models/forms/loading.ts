/** The safety loading of a walk: what it earns and what it pays in an average step, in the long run. */
import { type Decline, unmetAssumption } from "../../checks/decline.js";
import { Refusal } from "../../checks/refusal.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";

export interface Loading {
  /** The premium rate c, or its average over time. */
  premium: number;
  /** E[A], E[cA] and E[B], for the wait A and the claim B of a step. */
  meanWait: number;
  meanPremium: number;
  meanClaim: number;
  /** E[cA - B], and its rounding error. A gain within that error of 0 is 0. It is NaN if both means are infinite. */
  meanGain: number;
  meanGainError: number;
}

/** The roundings that the two means may have been through. */
const MEAN_ROUNDINGS = 16;

/** `claims` has the probability that a step brings each class of claims. `roundings` are those in these probabilities. */
export function loadingOf(
  premium: number,
  meanWait: number,
  claims: readonly { probability: number; claim: { mean: number } }[],
  roundings = 0,
): Loading {
  const meanPremium = premium * meanWait;
  const meanClaim = claims.some(({ claim }) => claim.mean === Infinity)
    ? Infinity
    : sum(claims.map(({ probability, claim }) => probability * claim.mean));
  const both = meanPremium + meanClaim;
  const meanGainError = both < Infinity ? (MEAN_ROUNDINGS + roundings) * ROUNDING * both : 0;
  const gain = meanPremium - meanClaim;
  const meanGain = Math.abs(gain) <= meanGainError ? 0 : gain;
  return { premium, meanWait, meanPremium, meanClaim, meanGain, meanGainError };
}

/** Whether the net profit condition holds. Without it, ultimate ruin is certain unless it is impossible. */
export function hasLoading({ meanGain }: Loading): boolean {
  if (Number.isNaN(meanGain)) {
    throw new Refusal("the waits and the claims both have infinite means, so the loading is undefined; give a horizon");
  }
  return meanGain > 0;
}

function costAgainstPremium({ premium, meanWait, meanClaim }: Loading): string {
  const cost =
    meanClaim < Infinity
      ? `claims average ${+(meanClaim / meanWait).toPrecision(6)} per unit of time`
      : "the mean claim is infinite";
  return `${cost}, against a premium of ${+premium.toPrecision(12)}`;
}

/** For a walk without a loading: that fact in words, with the figures. */
export function describeNoLoading(walk: Loading): string {
  return `there is no positive loading: ${costAgainstPremium(walk)}`;
}

export function unlessLoaded(walk: Loading): Decline | undefined {
  return hasLoading(walk)
    ? undefined
    : unmetAssumption(`a positive loading (${costAgainstPremium(walk)})`, "raise the premium");
}
