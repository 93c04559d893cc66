import { broken, check } from "../checks/check.js";
import { amount, between, magnitude, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { Model } from "../models/index.js";
import { asPoisson, walkOf } from "../models/walk.js";
import { type CheapestPath, Deviations } from "../solvers/asymptotic/large-deviations.js";
import { walkModel } from "./walk-model.js";

export interface LargeDeviations {
  /** Λ(θ) = cθ + λ (E[e^-θX] - 1). */
  cumulant(theta: number): number;
  /** Λ*(x), the cost per unit of time of moving at slope x. */
  legendre(slope: number): number;
  /** The cheapest path that encloses `area` in red. Its cost is the true rate function. */
  cheapestPath(area: number): CheapestPath;
  /** The straight path that does. Its cost is the rate function that the thesis prints, and is an upper bound. */
  straightPath(area: number): CheapestPath;
}

const real = between(-1e100, 1e100);

/**
 * With reserve u and a horizon of `horizon` times u, the area in red is about zu² with a chance that falls like
 * e^(-u rate). This needs Poisson arrivals, and claims with every exponential moment.
 */
export function largeDeviations(model: Model, options: { horizon: number }): LargeDeviations {
  const walk = asPoisson(walkOf(walkModel(model, "the rate function")));
  const { horizon } = check(record({ horizon: magnitude }), options, "options");
  if (!(walk && walk.claim.abscissa === Infinity && walk.meanClaim > 0)) {
    throw new Refusal(
      "the rate function needs exponential waits, and one class of claims with every exponential moment",
    );
  }
  const loss = -walk.meanGain * walk.rate;
  if (loss * horizon > 1)
    throw broken("horizon", horizon, `at most ${1 / loss}, past which the typical path is in red`);
  const deviations = new Deviations(walk);
  const shown = ({ rate, at }: CheapestPath): CheapestPath => ({
    rate,
    at: (time) => at(check(between(0, horizon), time, "time")),
  });
  return {
    cumulant: (theta) => deviations.kappa(-check(real, theta, "theta")),
    legendre: (slope) => deviations.legendre(check(real, slope, "slope")),
    cheapestPath: (area) => shown(deviations.cheapest(check(amount, area, "area"), horizon)),
    straightPath: (area) => shown(deviations.straight(check(amount, area, "area"), horizon)),
  };
}
