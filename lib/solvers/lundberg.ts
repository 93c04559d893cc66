/**
 * Lundberg's equation E[e^(r(B - cA) - δA)] = 1, for a wait A, the claim B that follows it, the premium rate c and a
 * force of interest δ. Its positive root R is the adjustment coefficient: ψ(u) falls like e^-Ru. The root is bracketed
 * and then found by Chandrupatla's method, which takes a few dozen values of the cumulants of A and B.
 */
import { type Decline, unmetAssumption } from "../checks/decline.js";
import { Refusal } from "../checks/refusal.js";
import { cumulant, expectation } from "../distributions/expectation.js";
import type { CompoundPoisson } from "../models/forms/compound-poisson.js";
import type { Loading } from "../models/forms/loading.js";
import { unlessLoaded } from "../models/forms/loading.js";
import { hasLightTails, isRuinImpossible, type RandomWalk } from "../models/forms/random-walk.js";
import { type Estimate, ROUNDING } from "../numerics/estimate.js";
import { findRoot } from "../numerics/roots.js";
import { expm1MinusX, logAverage } from "../numerics/special.js";

/** The bracket grows by this factor, up to the limit past which r times a premium of 1e100 is close to overflow. */
const BRACKET_GROWTH = 4;
const MAX_ROOT = 1e200;

/** The root finder stops within a few roundings of the root. */
const ROOT_ROUNDINGS = 8;

/** Within this fraction of a pole, the root cannot be told from the pole, and their distance is its error. */
const AT_POLE = 1e-12;

/** The slope at the root comes from a chord between two points that lie these fractions below it. */
const CHORD_NEAR = 1e-9;
const CHORD_FAR = 1e-4;

/**
 * At the chord's near end, the logarithm of the left side must be above MIN_LOG_NEAR_ROOT. Otherwise the change of sign
 * was an overflow, and not a root. Within the fraction STEEP_NEAR_POLE of a pole it rises too steeply for this check.
 */
const MIN_LOG_NEAR_ROOT = -1e-3;
const STEEP_NEAR_POLE = 1e-5;

/** The relative tolerance of the integral in Cramér's constant. Its exponent cancels near a pole, so more is allowed there. */
const TOLERANCE = 1e-12;
const POLE_ROUNDINGS = 1000;

/** Declines unless the walk has an adjustment coefficient. */
export function unlessCoefficientExists(walk: RandomWalk): Decline | undefined {
  if (isRuinImpossible(walk)) return unmetAssumption("claims that can exceed the premium earned before them");
  return hasLightTails(walk) ? unlessLoaded(walk) : unmetAssumption("claims with a light tail");
}

/** The logarithm of the equation's left side. */
function stepCumulant({ premium, wait, bands }: RandomWalk, r: number, discount = 0): Estimate {
  return mixedCumulant(
    bands.map(({ claim, waits, probability }) => ({
      probability,
      ...sumOfCumulants(cumulant(claim, r), cumulant(wait, -(r * premium + discount), waits)),
    })),
  );
}

/** The cumulant of a sum of independent terms. */
export function sumOfCumulants(first: Estimate, second: Estimate): Estimate {
  const isInfinite = first.value === Infinity || second.value === Infinity;
  return { value: isInfinite ? Infinity : first.value + second.value, error: first.error + second.error };
}

/** The cumulant of a mixture, whose parts' probabilities sum to 1. */
export function mixedCumulant(parts: readonly (Estimate & { probability: number })[]): Estimate {
  const value = logAverage(
    parts.map(({ probability }) => probability),
    parts.map((part) => part.value),
  );
  const error = parts.reduce(
    (total, part) => total + (part.probability * Math.exp(part.value - value) * part.error || 0),
    0,
  );
  return { value, error };
}

/** The positive root. It exists for light tails, if ruin is possible, and there is a loading or a discount. */
export function lundbergRoot(walk: RandomWalk, discount = 0): Estimate {
  const pole = Math.min(...walk.bands.map(({ claim }) => claim.abscissa));
  const equation = { loading: walk, pole, discount, logAt: (r: number) => stepCumulant(walk, r, discount) };
  return checkedRoot(equation, bracketedRoot(equation));
}

/** An equation `logAt(r)` = 0, whose left side is convex. Without a discount it starts at 0, with the slope -E[cA - B]. */
export interface LundbergEquation {
  logAt(r: number): Estimate;
  loading: Loading;
  /** Where the claims' moment generating function ends. */
  pole: number;
  discount: number;
}

/** Where the left side turns positive, or `Infinity` if it never does. */
export function bracketedRoot({ logAt, loading, pole, discount }: LundbergEquation): number {
  const { meanGain, meanClaim } = loading;
  const balance = (r: number): number => {
    if (r === 0) return discount > 0 ? Math.tanh(logAt(0).value) : -Math.tanh(meanGain / meanClaim);
    // Dividing by r removes the root at 0, and tanh keeps an infinite cumulant finite for the root finder.
    return Math.tanh(logAt(r).value / (discount > 0 ? 1 : r * meanClaim));
  };
  let high = Math.min(pole, 1 / meanClaim);
  while (balance(high) < 0 && high < MAX_ROOT) high = Math.min(pole, BRACKET_GROWTH * high);
  return high < MAX_ROOT ? findRoot(balance, 0, high) : Infinity;
}

/** What `bracketedRoot` found, with its error. It is refused if it is no true root. */
export function checkedRoot({ logAt, pole }: LundbergEquation, value: number): Estimate {
  if (value > pole * (1 - AT_POLE)) return { value, error: pole - value + ROOT_ROUNDINGS * ROUNDING * value };

  // The function is convex, so a chord on the left understates its slope, and overstates the error.
  const [near, before] = [1 - CHORD_NEAR, 1 - CHORD_FAR].map((part) => logAt(part * value));
  const rootError = (near.error * CHORD_FAR * value) / (near.value - before.value);
  const isFound = value > pole * (1 - STEEP_NEAR_POLE) || near.value > MIN_LOG_NEAR_ROOT;
  if (!(rootError >= 0 && isFound)) {
    throw new Refusal(
      "the adjustment coefficient is too large to compute, since ruin is all but impossible; lower the premium",
    );
  }
  return { value, error: rootError + ROOT_ROUNDINGS * ROUNDING * value };
}

/**
 * Cramér's constant, the limit of ψ(u) e^Ru in the compound Poisson model: (c - λμ) / (λM'(R) - c), for the claim rate λ,
 * the mean claim μ and the claims' moment generating function M. The denominator is rearranged into positive terms.
 */
export function cramerConstant(walk: CompoundPoisson, root: Estimate): Estimate {
  const at = (r: number): number => {
    const moment = expectation(
      walk.claim,
      (x, logWeight) => (x < Infinity ? Math.exp(logWeight + r * x) * expm1MinusX(-r * x) : 0),
      undefined,
      TOLERANCE + (POLE_ROUNDINGS * ROUNDING * r) / (walk.claim.abscissa - r),
    );
    return (walk.meanGain * r) / moment.value;
  };
  const value = at(root.value);
  const rounding = TOLERANCE + walk.meanGainError / walk.meanGain;
  return { value, error: 2 * Math.abs(at(root.value - root.error) - value) + rounding * value };
}

export const NEAR_POLE: Decline = unmetAssumption(
  "an adjustment coefficient that is not too close to a pole of the claims' moment generating function",
);

/** Cramér's constant is found only if the root lies at least this fraction below a pole. */
const MIN_POLE_DISTANCE = 1e-9;

export function cramerConstantUnlessNearPole(walk: CompoundPoisson, root: Estimate): number | Decline {
  return root.value < (1 - MIN_POLE_DISTANCE) * walk.claim.abscissa ? cramerConstant(walk, root).value : NEAR_POLE;
}
