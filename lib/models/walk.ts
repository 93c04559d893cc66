/** A renewal or threshold model seen just after each claim, where its surplus is a random walk with steps cA - B. */
import { Refusal } from "../checks/refusal.js";
import type { Distribution } from "../distributions/distribution.js";
import { EVERYWHERE, type Interval, probabilityOf, supportIn } from "../distributions/expectation.js";
import { distributionOf } from "../distributions/index.js";
import { ROUNDING } from "../numerics/estimate.js";
import { sum } from "../numerics/sum.js";
import type { RenewalModel } from "./renewal.js";
import type { ThresholdModel } from "./threshold.js";

export type WalkModel = RenewalModel | ThresholdModel;

/** The waits that lead to one class of claims. */
export interface Band {
  /** The place of the class in the model's `claims`. */
  index: number;
  waits: Interval;
  probability: number;
  claim: Distribution;
}

export interface RandomWalk {
  premium: number;
  wait: Distribution;
  /** Only those that can occur. */
  bands: Band[];
  /** The expected premium and claim in one step. */
  meanPremium: number;
  meanClaim: number;
  /** Their difference, and its rounding error. Within that error of 0, it is 0. */
  meanGain: number;
  meanGainError: number;
}

/** The classical model: one class of claims, arriving at `rate`. */
export interface CompoundPoisson extends RandomWalk {
  rate: number;
  claim: Distribution;
}

function bandsOf(model: WalkModel, wait: Distribution): Band[] {
  const [edges, claims] = model.kind === "renewal" ? [[], [model.claim]] : [model.thresholds, model.claims];
  const bands = claims
    .map((claim, index) => {
      const waits = { from: edges[index - 1] ?? 0, to: edges[index] ?? Infinity };
      return { index, waits, probability: probabilityOf(wait, waits), claim: distributionOf(claim) };
    })
    .filter(({ probability }) => probability > 0);
  return bands.length === 1 ? [{ ...bands[0], waits: EVERYWHERE }] : bands;
}

export function walkOf(model: WalkModel): RandomWalk {
  const wait = distributionOf(model.wait);
  const bands = bandsOf(model, wait);
  const meanPremium = model.premium * wait.mean;
  const meanClaim = sum(bands.map(({ probability, claim }) => probability * Math.min(claim.mean, 1e300)));
  const isEndless = bands.some(({ claim }) => claim.mean === Infinity);
  const meanGainError = isEndless || meanPremium === Infinity ? 0 : 16 * ROUNDING * (meanPremium + meanClaim);
  const meanGain = meanPremium - (isEndless ? Infinity : meanClaim);
  return {
    premium: model.premium,
    wait,
    bands,
    meanPremium,
    meanClaim: isEndless ? Infinity : meanClaim,
    meanGain: Math.abs(meanGain) <= meanGainError ? 0 : meanGain,
    meanGainError,
  };
}

/** The rate of a Poisson stream, or nothing for any other waits. */
export function poissonRate(wait: Distribution): number | undefined {
  return wait.phases?.count === 1 ? wait.abscissa : undefined;
}

export function asPoisson(walk: RandomWalk): CompoundPoisson | undefined {
  const rate = poissonRate(walk.wait);
  return rate && walk.bands.length === 1 ? { ...walk, rate, claim: walk.bands[0].claim } : undefined;
}

/** Whether each claim is covered by the premium earned while waiting for it, so that ruin cannot happen. */
export function isRuinImpossible({ premium, wait, bands }: RandomWalk): boolean {
  return bands.every(({ claim, waits }) => claim.max < Infinity && claim.max <= premium * supportIn(wait, waits).min);
}

/** Why ruin is certain in the long run, or nothing if the loading is positive. */
export function missingLoading({ premium, wait, meanClaim, meanGain }: RandomWalk): string | undefined {
  if (Number.isNaN(meanGain)) {
    throw new Refusal("the waits and the claims both have infinite means, so the loading is undefined; give a horizon");
  }
  if (meanGain > 0) return undefined;
  const cost =
    meanClaim < Infinity
      ? `claims average ${+(meanClaim / wait.mean).toPrecision(6)} per unit of time`
      : "the mean claim is infinite";
  return `there is no positive loading: ${cost}, against a premium of ${premium}`;
}
