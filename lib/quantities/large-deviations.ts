import { broken, check } from "../checks/check.js";
import { amount, between, magnitude, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { Model } from "../models/index.js";
import { type CheapestPath, Deviations } from "../solvers/asymptotic/large-deviations.js";
import { required } from "./no-solver.js";
import { subjectOf } from "./quantity.js";

/** The large deviations of the area in red. Money and time are in units of the reserve, so every path starts from 1. */
export interface LargeDeviations {
  /** The cumulant of the gain in one unit of time: Λ(θ) = cθ + λ (E[exp(-θX)] - 1), for premium c, claim rate λ and claim X. */
  cumulant(theta: number): number;
  /** Its Legendre transform Λ*, which is the cost per unit of time of moving at this slope. */
  legendre(slope: number): number;
  /** The cheapest path that encloses `area` in red. Its cost is the true rate function. */
  cheapestPath(area: number): CheapestPath;
  /** The straight path that does. Its cost is the rate function that the thesis prints, which is an upper bound. */
  straightPath(area: number): CheapestPath;
}

const real = between(-1e100, 1e100);
const optionsSchema = record({ horizon: magnitude });

/**
 * The rate function of the area in red (Biard's thesis, Proposition 3.3.13). With a reserve u and a horizon of `horizon`
 * times u, the area is about zu² with a probability that falls like exp(-u rate), for the rate of the cheapest path that
 * encloses z. It needs the compound Poisson model, and claims with every exponential moment.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.5, rate: 1, claim: constant({ value: 1 }) });
 * largeDeviations(model, { horizon: 5 }).cheapestPath(0.5).rate; // 1.0941...
 */
export function largeDeviations(
  model: Model,
  options: {
    /** The horizon, divided by the reserve. */
    horizon: number;
  },
): LargeDeviations {
  const walk = required(subjectOf(model).forms.compoundPoisson(), "the rate function");
  const { horizon } = check(optionsSchema, options, "options");
  if (!(walk.claim.abscissa === Infinity && walk.meanClaim > 0))
    throw new Refusal(
      "the rate function needs claims above 0 with every exponential moment; use bounded claims, for example",
    );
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
