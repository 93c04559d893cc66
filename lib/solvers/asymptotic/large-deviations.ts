/**
 * Large deviations of the area in red, for claims with every exponential moment (Biard's thesis, Proposition 3.3.13).
 * With reserve u and horizon Tu, the probability that the area is about zu² falls like e^(-uJ(z)). Here Λ is the cumulant
 * of the gain in one unit of time, Λ* its Legendre transform, and the rate function J is the minimum cost ∫ Λ*(slope) of
 * a path from 1 that encloses the area z below 0. The thesis prints the cost of the straight path.
 *
 * Write κ(r) = Λ(-r), so that exponential tilting of the claims by r gives the slope -κ'(r). On the cheapest path the
 * tilt is a constant r until the path reaches 0, and then falls linearly to 0 over a time L. Either L ends at the horizon,
 * or r is the adjustment coefficient and the path climbs back to 0 before it. The cost is one search for r, with an
 * integral of κ at each step.
 */
import { Refusal } from "../../checks/refusal.js";
import { cumulant, expectation } from "../../distributions/expectation.js";
import type { CompoundPoisson } from "../../models/forms/compound-poisson.js";
import { integrate } from "../../numerics/quadrature.js";
import { findRoot } from "../../numerics/roots.js";
import { lundbergRoot } from "../lundberg.js";

/** A path of the surplus that encloses a given area in red, with money and time in units of the reserve u. */
export interface CheapestPath {
  /** The cost of the path, 0 or more. The probability that the surplus follows it falls like exp(-u × rate). */
  rate: number;
  /** The surplus divided by the reserve, at a time from 0 to the horizon. It starts at 1, and is negative in red. */
  at(time: number): number;
}

/** The search for a tilt gives up at this distance from its start, where doubles are about to overflow. */
const MAX_TILT = 1e300;

/** The equations for the tilt are relative ones. A larger residual means that the change of sign was an overflow. */
const MAX_RESIDUAL = 1e-6;

/** Past this total of claims per unit of time, a path counts as enclosing an infinite area, before its products overflow. */
const MAX_CLAIM_RATE = 1e150;

/** κ rises fastest at the end of its range, so the break points for its mean crowd there. */
const BREAKS = [0, 0.5, 0.9, 1];

/** The relative tolerance of that mean, one digit past the nine of an answer. */
const TOLERANCE = 1e-10;

/** The tilt grows like the root of the area. For an area below this fraction of the horizon, nine digits do not show it. */
const NEGLIGIBLE_AREA = 1e-18;

export class Deviations {
  constructor(private readonly walk: CompoundPoisson) {}

  kappa(r: number): number {
    const { rate, claim, premium } = this.walk;
    return rate * Math.expm1(cumulant(claim, r).value) - premium * r;
  }

  /** The expected total of the claims per unit of time under the tilt r. It is κ'(r) plus the premium rate. */
  private tiltedClaimRate(r: number): number {
    const { rate, claim } = this.walk;
    return (
      rate * expectation(claim, (x, logWeight) => (x > 0 && x < Infinity ? x * Math.exp(logWeight + r * x) : 0)).value
    );
  }

  /** The zero of an increasing function of the tilt, on the side of `from` where it lies. */
  private tiltWhere(excess: (r: number) => number, from: number): number {
    const side = excess(from) < 0 ? 1 : -1;
    let span = 1 / this.walk.meanClaim;
    while (side * excess(from + side * span) < 0 && span < MAX_TILT) span *= 2;
    const r = span < MAX_TILT ? findRoot((each) => Math.tanh(excess(each)), from, from + side * span) : Infinity;
    if (Math.abs(excess(r)) < MAX_RESIDUAL) return r;
    throw new Refusal(
      "the exponential tilt that this needs is beyond the range of a double; use a smaller area, a gentler slope or a longer horizon",
    );
  }

  private tiltFor(slope: number): number {
    return this.tiltWhere((r) => Math.log(this.tiltedClaimRate(r) / (this.walk.premium - slope)), 0);
  }

  legendre(slope: number): number {
    const { premium, rate, claim } = this.walk;
    if (slope >= premium) return slope > premium ? Infinity : rate * claim.survival(0);
    const r = this.tiltFor(slope);
    return Math.max(-r * slope - this.kappa(r), 0);
  }

  straight(area: number, horizon: number): CheapestPath {
    const depth = area / horizon;
    const slope = -(1 + depth + Math.sqrt(depth * (depth + 2))) / horizon;
    return area > 0 ? { rate: horizon * this.legendre(slope), at: (time) => 1 + slope * time } : this.typical();
  }

  private typical(): CheapestPath {
    return { rate: 0, at: (time) => 1 - (this.tiltedClaimRate(0) - this.walk.premium) * time };
  }

  cheapest(area: number, horizon: number): CheapestPath {
    if (area === 0) return this.typical();
    const { premium, meanGain } = this.walk;
    const pathAt = (r: number, given?: number): CheapestPath & { area: number } => {
      const kappaAtR = this.kappa(r);
      const hittingTime = 1 / (this.tiltedClaimRate(r) - premium);
      // The mean of κ from 0 to r.
      const mean = integrate((part) => this.kappa(part * r), BREAKS, TOLERANCE).value;
      const length =
        given === undefined ? Math.max(horizon - hittingTime, 0) : Math.sqrt((given * r) / (kappaAtR - mean));
      const at = (time: number): number => {
        const left = Math.max(1 - (time - hittingTime) / length, 0);
        const after = Math.max(time - hittingTime - length, 0) * (premium - this.tiltedClaimRate(0));
        return time <= hittingTime ? 1 - time / hittingTime : (length / r) * (this.kappa(left * r) - kappaAtR) + after;
      };
      return {
        area: length && (length ** 2 * (kappaAtR - mean)) / r,
        rate: r - hittingTime * kappaAtR + length * (kappaAtR - 2 * mean),
        at,
      };
    };
    const exponent = meanGain > 0 ? lundbergRoot(this.walk).value : 0;
    // With a smaller tilt, the path would not reach 0 by the horizon.
    const minTilt = this.tiltFor(-1 / horizon);
    if (exponent > minTilt && area <= pathAt(exponent).area) return pathAt(exponent, area);
    const from = Math.max(exponent, minTilt);
    const excess = (r: number): number =>
      this.tiltedClaimRate(r) < MAX_CLAIM_RATE ? Math.sqrt(pathAt(r).area / area) - 1 : Infinity;
    return pathAt(area < NEGLIGIBLE_AREA * horizon ? from : this.tiltWhere(excess, from));
  }
}
