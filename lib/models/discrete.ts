/**
 * The compound binomial model with dependent occurrences (Heilpern, "Dependent discrete risk processes", section 2):
 * U(t) = u + t - (I₁X₁ + ... + IₜXₜ). The amounts X are independent of each other and of the occurrences I.
 */
import { z } from "zod";
import { probability, record, WHEN_SOUND } from "../checks/fields.js";
import { INDEPENDENT } from "../dependence/extremes.js";
import { claimProbabilitySampler, type Occurrence, occurrenceSchema } from "../dependence/occurrence.js";
import type { LatticeParts } from "../distributions/distribution.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { ROUNDING } from "../numerics/estimate.js";
import { sum } from "../numerics/sum.js";
import { NO_CLAIM, oneLine, type Process } from "./process.js";

export interface DiscreteModel {
  kind: "discrete";
  /** The chance q that a period has a claim. */
  claimProbability: number;
  /** A law on 1, 2, ..., in units of one period's premium. */
  claim: Law;
  /** Independent by default. */
  occurrence?: Occurrence;
}

/** @internal */
export const discreteSchema: z.ZodType<DiscreteModel> = record(
  {
    kind: z.literal("discrete"),
    claimProbability: probability,
    claim: lawSchema,
    occurrence: occurrenceSchema.optional(),
  },
  {
    start: 'It belongs in a "markov" occurrence',
    dependence: 'In this model it is called "occurrence"',
    premium: "The premium is 1 a period, so give amounts in that unit",
  },
).superRefine(({ claim }, context) => {
  const parts = distributionOf(claim).parts?.();
  const stray = parts?.atoms.find(({ value }) => !Number.isSafeInteger(value) || value < 1);
  if (!parts || stray) {
    const message = `a law on the whole numbers 1, 2, ... below 2^53${stray ? ` (it can be ${stray.value})` : ""}`;
    context.addIssue({ code: "custom", path: ["claim"], message });
  }
}, WHEN_SOUND);

/** @internal A claim law on 1, 2, ..., with what the recursions need of it, each found without a subtraction. */
export interface LatticeClaim extends LatticeParts {
  /** P(X > 1). Only such claims lower the surplus. */
  aboveOne: number;
  /** E[X] - 1. */
  meanExcess: number;
  /** How far rounding the law's parameters to doubles can move `excess`. */
  meanExcessError: number;
}

/** @internal */
export function latticeOf(claim: Law): LatticeClaim {
  const distribution = distributionOf(claim);
  const { atoms, geometrics } = (distribution.parts as () => LatticeParts)();
  const excess = sum([
    ...atoms.map(({ value, weight }) => weight * (value - 1)),
    ...geometrics.map(({ ratio, weight }) => (weight * ratio) / (1 - ratio)),
  ]);
  const steepness = sum(geometrics.map(({ ratio, weight }) => (weight * ratio) / (1 - ratio) ** 2));
  return {
    atoms,
    geometrics,
    aboveOne: distribution.survival(1),
    meanExcess: excess,
    meanExcessError: ROUNDING * (4 * excess + steepness),
  };
}

/** @internal Occurrences as a Markov chain. Independence is correlation 0, and strict dependence is correlation 1. */
export interface OccurrenceChain {
  /** The chance of a claim, and of none. Both are kept, since either may be close to 1. */
  q: number;
  p: number;
  correlation: number;
  /** The chance that period 0 had a claim. */
  start: number;
  /** The expected gain per period, 1 - q E[X], and its rounding error. Within that error of 0, it is 0. */
  meanGain: number;
  meanGainError: number;
}

/** @internal The model's chain. A copula has none, and gives the independent chain with the same q. */
export function chainOf({ claimProbability: q, occurrence }: DiscreteModel, claim: LatticeClaim): OccurrenceChain {
  const markov = occurrence?.kind === "markov" ? occurrence : undefined;
  const meanGain = 1 - q - q * claim.meanExcess;
  const meanGainError = ROUNDING * (1 + 2 * q * claim.meanExcess) + q * claim.meanExcessError;
  return {
    q,
    p: 1 - q,
    correlation: markov?.correlation ?? (occurrence?.kind === "comonotonic" ? 1 : 0),
    start: markov?.start ?? q,
    meanGain: Math.abs(meanGain) <= meanGainError ? 0 : meanGain,
    meanGainError,
  };
}

/** @internal Each period is an event. */
export function discreteProcess(model: DiscreteModel): Process {
  const { q, correlation, start } = chainOf(model, latticeOf(model.claim));
  const drawChance = claimProbabilitySampler(model.occurrence, q);
  return {
    ...oneLine(1, [distributionOf(model.claim)], INDEPENDENT),
    events: (horizon) => horizon,
    clock(random) {
      let probability = q;
      return {
        cause: NO_CLAIM,
        state: 0,
        start() {
          probability = drawChance(random);
          this.cause = random.uniform() < start ? 0 : NO_CLAIM;
        },
        advance() {
          if (!(correlation > 0 && random.uniform() < correlation))
            this.cause = random.uniform() < probability ? 0 : NO_CLAIM;
          return 1;
        },
      };
    },
  };
}
