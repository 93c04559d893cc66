/**
 * The compound binomial form, in discrete time. The premium is 1 a period, and a period has at most one claim, which is
 * a whole number. The occurrences of claims form a Markov chain, or they are independent given a copula's frailty.
 */
import { noOtherFields } from "../../checks/no-other-fields.js";
import type { Copula } from "../../dependence/copulas.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import { claimProbabilitySampler } from "../../dependence/occurrence.js";
import type { Distribution, LatticeParts } from "../../distributions/distribution.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { NO_CLAIM, type Process } from "./process.js";

/** A distribution on 1, 2, ..., with what the recursions need of it, each found without a subtraction. */
export interface LatticeClaim extends LatticeParts {
  distribution: Distribution;
  /** P(X > 1). Only such claims lower the surplus. */
  aboveOne: number;
  /** E[X] - 1. */
  meanExcess: number;
  /** How far rounding the parameters to doubles can move `meanExcess`. */
  meanExcessError: number;
}

/** The occurrences as a two-state Markov chain. Independence is correlation 0, and comonotonicity is correlation 1. */
export interface OccurrenceChain {
  /** The stationary probability of a claim in a period. */
  q: number;
  /** 1 - q. Both are kept, since either may be too close to 1 for the other to be found from it. */
  p: number;
  /** The probability that a period repeats the one before. Otherwise it is drawn afresh. */
  correlation: number;
  /** The probability that period 0, the one before the first, had a claim. */
  start: number;
  /** The expected gain per period, 1 - q E[X], and its rounding error. A gain within that error of 0 is 0. */
  meanGain: number;
  meanGainError: number;
}

export interface CompoundBinomial {
  claim: LatticeClaim;
  chain: OccurrenceChain;
}

/** The occurrences have an Archimedean copula other than independence, and 0 < q < 1. */
export interface MixedBinomial {
  claim: LatticeClaim;
  q: number;
  copula: Copula;
}

/** `distribution` must consist of whole atoms and geometric parts. */
export function latticeOf(distribution: Distribution): LatticeClaim {
  const { atoms, geometrics } = (distribution.parts as () => LatticeParts)();
  const meanExcess = sum([
    ...atoms.map(({ value, weight }) => weight * (value - 1)),
    ...geometrics.map(({ ratio, weight }) => (weight * ratio) / (1 - ratio)),
  ]);
  // The mean of a geometric part moves by this much for a relative change of 1 in its ratio.
  const sensitivity = sum(geometrics.map(({ ratio, weight }) => (weight * ratio) / (1 - ratio) ** 2));
  const meanExcessError = ROUNDING * (4 * meanExcess + sensitivity);
  return { distribution, atoms, geometrics, aboveOne: distribution.survival(1), meanExcess, meanExcessError };
}

export function occurrenceChain(claim: LatticeClaim, q: number, correlation = 0, start = q): OccurrenceChain {
  const gain = 1 - q - q * claim.meanExcess;
  const meanGainError = ROUNDING * (1 + 2 * q * claim.meanExcess) + q * claim.meanExcessError;
  return { q, p: 1 - q, correlation, start, meanGain: Math.abs(gain) <= meanGainError ? 0 : gain, meanGainError };
}

/** Each period is an event. With a `copula`, each path first draws its own probability of a claim. */
export function compoundBinomialProcess({ claim, chain, ...others }: CompoundBinomial, copula?: Copula): Process {
  noOtherFields(others);
  const { q, correlation, start } = chain;
  return {
    premiums: [[1]],
    transfer: 0,
    classes: [{ claim: claim.distribution, lines: [0], structure: INDEPENDENT, isPerEvent: false }],
    isDiscreteTime: true,
    hasFixedWaits: true,
    hasZeroWaits: false,
    waitCost: 1,
    events: (horizon) => horizon,
    clock(random) {
      const drawProbability = claimProbabilitySampler(copula, q);
      let probability = q;
      return {
        cause: NO_CLAIM,
        state: 0,
        start() {
          probability = drawProbability(random);
          this.cause = random.uniform() < start ? 0 : NO_CLAIM;
        },
        advance() {
          const repeats = correlation > 0 && random.uniform() < correlation;
          if (!repeats) this.cause = random.uniform() < probability ? 0 : NO_CLAIM;
          return 1;
        },
      };
    },
  };
}
