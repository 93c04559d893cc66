/** Lundberg's equation E[e^(r(B - cA) - δA)] = 1, whose positive root is the rate at which ruin falls with the reserve. */
import { type Decline, unmetAssumption } from "../checks/decline.js";
import { Refusal } from "../checks/refusal.js";
import { cumulant, expectation } from "../distributions/expectation.js";
import type { CompoundPoisson } from "../models/forms/compound-poisson.js";
import { hasLightTails, isRuinImpossible, type RandomWalk, unlessLoaded } from "../models/forms/random-walk.js";
import { type Estimate, ROUNDING } from "../numerics/estimate.js";
import { findRoot } from "../numerics/roots.js";
import { expm1MinusX, logAverage } from "../numerics/special.js";

/** Declines unless the walk has an adjustment coefficient. */
export function unlessCoefficientExists(walk: RandomWalk): Decline | undefined {
  if (isRuinImpossible(walk)) return unmetAssumption("claims that can exceed the premium earned before them");
  return hasLightTails(walk) ? unlessLoaded(walk) : unmetAssumption("claims with a light tail");
}

/** The logarithm of the equation's left side. */
function stepCumulant({ premium, wait, bands }: RandomWalk, r: number, discount = 0): Estimate {
  const terms = bands.map(({ claim, waits }) => [cumulant(claim, r), cumulant(wait, -(r * premium + discount), waits)]);
  const logs = terms.map(([up, down]) => (up.value === Infinity ? Infinity : up.value + down.value));
  const value = logAverage(
    bands.map(({ probability }) => probability),
    logs,
  );
  const shareOf = (i: number): number => bands[i].probability * Math.exp(logs[i] - value);
  const error = terms.reduce((total, [up, down], i) => total + (shareOf(i) * (up.error + down.error) || 0), 0);
  return { value, error };
}

/** The positive root. It exists for light tails, if ruin is possible, and there is a loading or a discount. */
export function lundbergRoot(walk: RandomWalk, discount = 0): Estimate {
  const balance = (r: number): number => {
    if (r === 0)
      return discount > 0
        ? Math.tanh(stepCumulant(walk, 0, discount).value)
        : -Math.tanh(walk.meanGain / walk.meanClaim);
    // Dividing by r takes away the root at 0.
    return Math.tanh(stepCumulant(walk, r, discount).value / (discount > 0 ? 1 : r * walk.meanClaim));
  };
  const pole = Math.min(...walk.bands.map(({ claim }) => claim.abscissa));
  let high = Math.min(pole, 1 / walk.meanClaim);
  while (balance(high) < 0 && high < 1e200) high = Math.min(pole, 4 * high);
  const value = high < 1e200 ? findRoot(balance, 0, high) : Infinity;
  // At a pole the root may lie closer than doubles can tell.
  if (value > pole * (1 - 1e-12)) return { value, error: pole - value + 8 * ROUNDING * value };

  // The function is convex, so a chord on the left understates its slope, and overstates the error.
  const [near, before] = [1 - 1e-9, 1 - 1e-4].map((part) => stepCumulant(walk, part * value, discount));
  const drift = (near.error * 1e-4 * value) / (near.value - before.value);
  // Away from a pole, the left side must have reached 1. If it has not, it has overflowed.
  const isFound = value > pole * (1 - 1e-5) || near.value > -1e-3;
  if (!(drift >= 0 && isFound)) {
    throw new Refusal(
      "the adjustment coefficient is too large to compute, since ruin is all but impossible; lower the premium",
    );
  }
  return { value, error: drift + 8 * ROUNDING * value };
}

/** The limit C of ψ(u) e^Ru in the classical model, (c - λμ) / (λM'(R) - c), in a form that does not subtract. */
export function cramerConstant(walk: CompoundPoisson, root: Estimate): Estimate {
  const at = (r: number): number => {
    const bend = expectation(
      walk.claim,
      (x, logWeight) => (x < Infinity ? Math.exp(logWeight + r * x) * expm1MinusX(-r * x) : 0),
      undefined,
      1e-12 + (1000 * ROUNDING * r) / (walk.claim.abscissa - r),
    );
    return (walk.meanGain * r) / bend.value;
  };
  const value = at(root.value);
  const rounding = 1e-12 + walk.meanGainError / walk.meanGain;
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
