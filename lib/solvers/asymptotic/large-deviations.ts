/**
 * Large deviations of the area in red, for claims with every exponential moment (Biard's thesis, Proposition 3.3.13).
 * With reserve u and horizon Tu, the chance that the area is about zu² falls like e^(-uJ(z)). J is the least cost
 * ∫ Λ*(slope) of a path from 1 that encloses area z. The thesis prints the cost of the straight path.
 *
 * Write κ(r) = Λ(-r), so that tilting the claims by r gives the slope -κ'(r). On the cheapest path the tilt is some r
 * until the path reaches 0, and then falls evenly to 0 over a time L. Either L ends at the horizon, or r is the
 * adjustment coefficient and the path climbs back to 0 before it. Below, mean is the average of κ from 0 to r.
 */
import { Refusal } from "../../checks/refusal.js";
import { cumulant, expectation } from "../../distributions/expectation.js";
import type { CompoundPoisson } from "../../models/forms/compound-poisson.js";
import { integrate } from "../../numerics/quadrature.js";
import { findRoot } from "../../numerics/roots.js";
import { lundbergRoot } from "../lundberg.js";

export interface CheapestPath {
  /** J(z). */
  rate: number;
  /** The surplus over the reserve, at a time from 0 to T. */
  at(time: number): number;
}

export class Deviations {
  constructor(private readonly walk: CompoundPoisson) {}

  kappa(r: number): number {
    const { rate, claim, premium } = this.walk;
    return rate * Math.expm1(cumulant(claim, r).value) - premium * r;
  }

  /** The claims per unit of time under the tilt, which is κ'(r) + c. */
  private outgo(r: number): number {
    const { rate, claim } = this.walk;
    return (
      rate * expectation(claim, (x, logWeight) => (x > 0 && x < Infinity ? x * Math.exp(logWeight + r * x) : 0)).value
    );
  }

  /** The zero of a rising function of the tilt, on the side of `from` where it lies. */
  private tiltWhere(excess: (r: number) => number, from: number): number {
    const side = excess(from) < 0 ? 1 : -1;
    let span = 1 / this.walk.meanClaim;
    while (side * excess(from + side * span) < 0 && span < 1e300) span *= 2;
    const r = span < 1e300 ? findRoot((each) => Math.tanh(excess(each)), from, from + side * span) : Infinity;
    if (Math.abs(excess(r)) < 1e-6) return r;
    throw new Refusal("the tilt that this needs is beyond the range of a double");
  }

  private tiltFor(slope: number): number {
    return this.tiltWhere((r) => Math.log(this.outgo(r) / (this.walk.premium - slope)), 0);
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
    return { rate: 0, at: (time) => 1 - (this.outgo(0) - this.walk.premium) * time };
  }

  cheapest(area: number, horizon: number): CheapestPath {
    if (area === 0) return this.typical();
    const { premium, meanGain } = this.walk;
    const pathAt = (r: number, given?: number): CheapestPath & { area: number } => {
      const top = this.kappa(r);
      const entry = 1 / (this.outgo(r) - premium);
      const mean = integrate((part) => this.kappa(part * r), [0, 0.5, 0.9, 1], 1e-10).value;
      const length = given === undefined ? Math.max(horizon - entry, 0) : Math.sqrt((given * r) / (top - mean));
      const at = (time: number): number => {
        const left = Math.max(1 - (time - entry) / length, 0);
        const after = Math.max(time - entry - length, 0) * (premium - this.outgo(0));
        return time <= entry ? 1 - time / entry : (length / r) * (this.kappa(left * r) - top) + after;
      };
      return {
        area: length && (length ** 2 * (top - mean)) / r,
        rate: r - entry * top + length * (top - 2 * mean),
        at,
      };
    };
    const exponent = meanGain > 0 ? lundbergRoot(this.walk).value : 0;
    const inTime = this.tiltFor(-1 / horizon);
    if (exponent > inTime && area <= pathAt(exponent).area) return pathAt(exponent, area);
    const from = Math.max(exponent, inTime);
    const excess = (r: number): number => (this.outgo(r) < 1e150 ? Math.sqrt(pathAt(r).area / area) - 1 : Infinity);
    return pathAt(area < 1e-18 * horizon ? from : this.tiltWhere(excess, from));
  }
}
