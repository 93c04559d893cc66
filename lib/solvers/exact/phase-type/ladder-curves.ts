/** What follows from a ladder matrix, as functions of the reserve u. The symbols are those of ladder.ts. */
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { scaled } from "../../../numerics/fourier.js";
import { generatorOf, leavingRates, stationaryOf } from "../../../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../../../numerics/matrix-exponential.js";
import { sum } from "../../../numerics/sum.js";
import type { Ladder } from "./ladder.js";

/** The roundings allowed in the product of R and the reserve. */
const EXPONENT_ROUNDINGS = 8;

/** The row a e^(Λu), up to the factor e^(-tilt u) and before its entries are divided by h. */
export function trajectoryOf({ chain, claims, start }: Ladder): StateProbabilities {
  return new StateProbabilities(new MatrixExponential(chain, Math.max(...leavingRates(claims))), start);
}

/** a e^(Λu) `payoff`: the expected discounted payoff of the phase in which ruin comes. No payoff is negative. */
export function payoffCurve(ladder: Ladder, payoff: Float64Array): (reserves: Float64Array) => Curve {
  const { root, tilt, h, relative, absolute } = ladder;
  const along = trajectoryOf(ladder).along(payoff.map((entry, j) => entry / h[j]));
  const largest = Math.max(...payoff);
  // Without tilting, the rate of decay comes from the row itself, and shares its error.
  const decayError = root.error + root.value * (tilt > 0 ? EXPONENT_ROUNDINGS * ROUNDING : relative);
  return (reserves) => {
    const { value, error } = flatCurve(reserves.length);
    for (let i = 0; i < reserves.length; i++) {
      const u = reserves[i];
      if (u === Infinity && root.value > 0) continue;
      const depth = root.value > 0 ? u : 0;
      value[i] = Math.min(scaled(along(u), -tilt * depth), largest);
      error[i] = value[i] * (relative + decayError * depth) + (tilt > 0 ? 0 : absolute * largest) + UNDERFLOW;
    }
    return { value, error };
  };
}

/** ψ, or with a discount the Laplace transform of the time of ruin. */
export function ruinCurve(ladder: Ladder): (reserves: Float64Array) => Curve {
  return payoffCurve(ladder, new Float64Array(ladder.claims.size).fill(1));
}

/** The limit of ψ(u) e^Ru, or nothing where R is too close to a pole. */
export function ladderConstant({ chain, start, h, tilt }: Ladder): number | undefined {
  const stationary = tilt > 0 ? stationaryOf(chain, start.indexOf(Math.max(...start))) : undefined;
  return stationary && sum(start) * sum(stationary.map((probability, j) => probability / h[j]));
}

/** The row a and the matrix Λ themselves, for a walk with one state. */
export function untilted({ claims, start, h }: Ladder): { row: number[]; matrix: number[][] } {
  const row = Array.from(start, (entry, j) => entry / h[j]);
  return {
    row,
    matrix: generatorOf(claims).map((rates, i) => rates.map((rate, j) => rate + claims.exits[i] * row[j])),
  };
}
