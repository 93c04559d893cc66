/**
 * Gerber and Shiu's expected discounted penalty at ruin, for phase-type claims.
 *
 * Given the phase in which ruin comes, the deficit is the rest of that claim, whatever came before. So a penalty on the
 * deficit alone is a payoff for each phase. One that also depends on the surplus before ruin needs Poisson arrivals:
 * there the discounted time spent near each surplus x before ruin is known from the ladder.
 */
import { broken } from "../../../checks/check.js";
import { Refusal } from "../../../checks/refusal.js";
import type { Distribution } from "../../../distributions/distribution.js";
import { cumulant, expectation } from "../../../distributions/expectation.js";
import { phaseTypeDistribution } from "../../../distributions/phase-type.js";
import type { CompoundPoisson } from "../../../models/walk.js";
import { type Curve, curveOf, type Estimate, UNDERFLOW } from "../../../numerics/estimate.js";
import { WITH_ENDS } from "../../../numerics/gauss.js";
import { leavingRates, type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { integrate } from "../../../numerics/quadrature.js";
import { partition, range } from "../../../numerics/range.js";
import { findRoot } from "../../../numerics/roots.js";
import { type Ladder, payoffCurve } from "./ladder.js";

/** At a jump in the penalty, the two rules may differ by this much less than either errs. */
const SAFETY = 20;

function checked(value: number, where: () => string): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  throw broken(`the penalty at ${where()}`, value, "a finite number, 0 or more");
}

/** A penalty that grows too fast has no expectation. It shows by still mattering where the density ends. */
function meanPenalty(
  distribution: Distribution,
  from: number,
  penalty: (excess: number) => number,
  tolerance: number,
): Estimate {
  if (distribution.survival(from) < 1e-290) return { value: 0, error: 0 };
  const end = distribution.inverseSurvival(Math.max(1e-200 * distribution.survival(from), 1e-310));
  const weighted = (x: number, logWeight: number): number => Math.exp(logWeight) * penalty(Math.max(x - from, 0));
  const { value, error } = expectation(distribution, weighted, { from, to: end }, tolerance / SAFETY);
  const beyond = 1e3 * distribution.survival(end) * penalty(Math.max(end - from, 0));
  if (value > 0 && beyond > 1e-3 * value && from < end / 2) {
    throw new Refusal("the penalty grows too fast with the deficit for its expectation to be found");
  }
  return { value, error: SAFETY * error + beyond };
}

export function deficitPenaltyCurve(
  ladder: Ladder,
  penalty: (deficit: number) => number,
  tolerance: number,
): (reserves: Float64Array) => Curve {
  const { claims } = ladder;
  const means = Array.from(claims.exits, (_, j) => {
    const rest = phaseTypeDistribution({ ...claims, initial: new Float64Array(claims.size).fill(1, j, j + 1) });
    return meanPenalty(rest, 0, (y) => checked(penalty(y), () => `a deficit of ${y}`), tolerance / 2);
  });
  const [values, errors] = (["value", "error"] as const).map((key) =>
    payoffCurve(
      ladder,
      Float64Array.from(means, (mean) => mean[key]),
    ),
  );
  return (reserves) => {
    const { value, error } = values(reserves);
    const more = errors(reserves).value;
    return { value, error: error.map((each, i) => each + more[i]) };
  };
}

export function jointPenaltyCurve(
  walk: CompoundPoisson,
  ladder: Ladder,
  discount: number,
  penalty: (surplus: number, deficit: number) => number,
  tolerance: number,
): (reserves: Float64Array) => Curve {
  const { claims } = ladder;
  const rho = climbingRate(walk, discount);
  // G(y) = a e^(Λy) (ρ - Λ)⁻¹ t, where the inverse follows from that of ρ - T since Λ - T has rank one.
  const plain = (resolvent(claims, -rho) as Resolvent).right(claims.exits);
  const atZero = payoffCurve(ladder, plain)(Float64Array.of(0)).value[0];
  const curve = payoffCurve(
    ladder,
    plain.map((entry) => entry / (1 - atZero)),
  );
  const g = (y: number): number => curve(Float64Array.of(y)).value[0];
  const finest = 1 / Math.max(rho, ...leavingRates(claims));
  const reach = walk.claim.inverseSurvival(1e-100);
  const offsets = range(0, Math.log2(reach / finest) + 1).map((power) => finest * 2 ** power);

  const top = 1 + g(0);

  const estimate = (u: number): Estimate => {
    const whole = curve(Float64Array.of(u));
    if (whole.value[0] === 0) return { value: 0, error: u < Infinity ? UNDERFLOW : 0 };
    let inner = 0;
    const integrand = (x: number): number => {
      const visits = (x < u ? g(u - x) : top * Math.exp(-rho * (x - u))) - Math.exp(-rho * x) * whole.value[0];
      const given = (y: number): number => checked(penalty(x, y), () => `a surplus of ${x} and a deficit of ${y}`);
      const cost = meanPenalty(walk.claim, x, given, tolerance / 10);
      if (cost.value > 1e-200) inner = Math.max(inner, cost.error / cost.value);
      return (walk.rate / walk.premium) * Math.max(visits, 0) * cost.value;
    };
    const part = (from: number, to: number): Estimate => {
      const breaks = partition(
        from,
        to,
        offsets.flatMap((offset) => [from + offset, to - offset]),
      );
      return integrate(integrand, breaks, tolerance / (2 * SAFETY), WITH_ENDS);
    };
    // The time spent at x jumps at x = u, so the left side stops just short of it.
    const below = part(0, u * (1 - 1e-15));
    const above = part(u, u + reach);
    const value = below.value + above.value;
    const relative = inner + (4 * top * top * whole.error[0]) / whole.value[0];
    return { value, error: SAFETY * (below.error + above.error) + value * relative };
  };
  return (reserves) => curveOf(Array.from(reserves, estimate));
}

/** The ρ with E[e^(-δτ)] = e^(-ρx), for τ the time that the surplus takes to climb by x. */
function climbingRate({ rate, premium, claim, meanGain }: CompoundPoisson, discount: number): number {
  if (discount === 0 && meanGain >= 0) return 0;
  const balance = (rho: number): number =>
    rho > 0 ? premium + (rate * Math.expm1(cumulant(claim, -rho).value) - discount) / rho : -premium;
  return findRoot(balance, 0, (2 * (rate + discount)) / premium);
}
