/**
 * The random walk form. Seen just after each claim, the surplus takes independent steps cA - B, for the premium rate c,
 * a wait A and a claim B. The distribution of B may depend on the band that A falls in.
 */
import { type Decline, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import { Refusal } from "../../checks/refusal.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { Distribution } from "../../distributions/distribution.js";
import { type Interval, supportIn } from "../../distributions/expectation.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { isAtMost } from "../../numerics/ties.js";
import { bandsOf, type Cause, type MarkovRenewal } from "./markov-renewal.js";

/** The waits that lead to one class of claims. */
export interface Band {
  waits: Interval;
  /** That of a wait in the band. It is positive. */
  probability: number;
  claim: Distribution;
}

export interface RandomWalk {
  premium: number;
  wait: Distribution;
  bands: Band[];
  /** E[cA] and E[B]. */
  meanPremium: number;
  meanClaim: number;
  /** E[cA - B], and its rounding error. A gain within that error of 0 is 0. It is NaN if both means are infinite. */
  meanGain: number;
  meanGainError: number;
}

/** A walk in which the model's own classes of claims are kept apart, even where they have one distribution. */
export interface WalkByCause extends RandomWalk {
  /** Those that can occur, band by band. */
  causes: Cause[];
}

/** The roundings that the two means may have been through. */
const MEAN_ROUNDINGS = 16;

/** `form` has been reduced. */
export function randomWalkOf(form: MarkovRenewal): RandomWalk | Decline {
  // The bands hold the thresholds. With one state the transitions are fixed, and no gauge bears on the surplus.
  const { premium, wait, thresholds: _t, classes, stateCount, nextState: _, classOf: __, gauge: ___, ...others } = form;
  noOtherFields(others);
  if (stateCount > 1) return unmetAssumption("claims that depend on no wait but the last one");
  if (classes.some(({ structure }) => structure !== INDEPENDENT)) return unmetAssumption("independent amounts");

  const bands = bandsOf(form).map((band, i): Band => ({ ...band, claim: classes[i].claim }));
  const meanPremium = premium * wait.mean;
  const meanClaim = bands.some(({ claim }) => claim.mean === Infinity)
    ? Infinity
    : sum(bands.map(({ probability, claim }) => probability * claim.mean));
  const meanGainError = meanPremium + meanClaim < Infinity ? MEAN_ROUNDINGS * ROUNDING * (meanPremium + meanClaim) : 0;
  const gain = meanPremium - meanClaim;
  const meanGain = Math.abs(gain) <= meanGainError ? 0 : gain;
  return { premium, wait, bands, meanPremium, meanClaim, meanGain, meanGainError };
}

/** Whether the premium earned while waiting for a claim always covers it. */
export function isRuinImpossible({ premium, wait, bands }: RandomWalk): boolean {
  return bands.every(
    ({ claim, waits }) => claim.max < Infinity && isAtMost(claim.max, premium * supportIn(wait, waits).min),
  );
}

/** Whether the net profit condition holds. Without it, ultimate ruin is certain unless it is impossible. */
export function hasLoading({ meanGain }: RandomWalk): boolean {
  if (Number.isNaN(meanGain)) {
    throw new Refusal("the waits and the claims both have infinite means, so the loading is undefined; give a horizon");
  }
  return meanGain > 0;
}

function costAgainstPremium({ premium, wait, meanClaim }: RandomWalk): string {
  const cost =
    meanClaim < Infinity
      ? `claims average ${+(meanClaim / wait.mean).toPrecision(6)} per unit of time`
      : "the mean claim is infinite";
  return `${cost}, against a premium of ${premium}`;
}

/** For a walk without a loading: that fact in words, with the figures. */
export function describeNoLoading(walk: RandomWalk): string {
  return `there is no positive loading: ${costAgainstPremium(walk)}`;
}

export function unlessLoaded(walk: RandomWalk): Decline | undefined {
  return hasLoading(walk)
    ? undefined
    : unmetAssumption(`a positive loading (${costAgainstPremium(walk)})`, "raise the premium");
}

export function hasLightTails({ bands }: RandomWalk): boolean {
  return bands.every(({ claim }) => claim.abscissa > 0);
}
