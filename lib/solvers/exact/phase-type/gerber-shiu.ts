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
import { cumulant, expectation, type Interval } from "../../../distributions/expectation.js";
import { phaseTypeDistribution } from "../../../distributions/phase-type.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { type Curve, curveOf, type Estimate, UNDERFLOW } from "../../../numerics/estimate.js";
import { WITH_ENDS } from "../../../numerics/gauss.js";
import { leavingRates, type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { integrate } from "../../../numerics/quadrature.js";
import { partition, range } from "../../../numerics/range.js";
import { findRoot } from "../../../numerics/roots.js";
import { sum } from "../../../numerics/sum.js";
import type { PenaltyFunction } from "../../problems.js";
import { type Ladder, payoffCurve } from "./ladder.js";

/** At an unmarked jump in the penalty, the two quadrature rules may differ by this much less than either errs. */
const SAFETY = 20;

/** A claim is followed until its survival function has fallen by this factor past the penalty's last break. */
const DEPTH = 1e-200;

/** The same for the surplus before ruin, where each point costs an integral. */
const SURPLUS_DEPTH = 1e-100;

/** Below these, a probability counts as 0, and can no longer be inverted. */
const NEGLIGIBLE = 1e-290;
const MIN_PROBABILITY = 1e-310;

/** What lies past the end of the integral is taken to be at most this many times the last integrand's share. */
const TAIL_FACTOR = 1e3;

/** If that is more than this fraction of the whole, the penalty grows about as fast as the density falls. */
const MAX_TAIL_SHARE = 1e-3;

/** The integral over the deficit is this many times finer than the one over the surplus, which it is part of. */
const INNER_REFINEMENT = 10;

function checked(value: number, where: () => string): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  throw broken(`the penalty at ${where()}`, value, "a finite number, 0 or more");
}

/** The point past which the distribution, from the last of `points` on, has only the fraction `depth` left. */
function reachOf(distribution: Distribution, points: readonly number[], depth: number): number {
  const last = Math.max(0, ...points.filter((point) => distribution.survival(point) > MIN_PROBABILITY));
  return distribution.inverseSurvival(Math.max(depth * distribution.survival(last), MIN_PROBABILITY));
}

/** E[penalty(X - from); X > from]. `breaks` are the values of X at which the penalty has a jump or a kink. */
function meanPenalty(
  distribution: Distribution,
  from: number,
  penalty: (excess: number) => number,
  breaks: readonly number[],
  tolerance: number,
): Estimate {
  if (distribution.survival(from) < NEGLIGIBLE) return { value: 0, error: 0 };
  const end = reachOf(distribution, [from, ...breaks], DEPTH);
  const ends = partition(from, end, breaks);
  const parts = ends.slice(1).map((to, i) => {
    const interval = { from: ends[i], to };
    const weighted = (x: number, logWeight: number): number =>
      Math.exp(logWeight) * penalty(Math.max((breaks.length > 0 ? strictlyInside(x, interval) : x) - from, 0));
    return expectation(distribution, weighted, interval, tolerance / SAFETY);
  });
  const value = sum(parts.map((part) => part.value));
  const beyond = TAIL_FACTOR * distribution.survival(end) * penalty(Math.max(end - from, 0));
  if (value > NEGLIGIBLE && beyond > MAX_TAIL_SHARE * value && from < end / 2)
    throw new Refusal("the penalty grows too fast with the deficit for its expectation to be found; use a milder one");
  return { value, error: SAFETY * sum(parts.map((part) => part.error)) + beyond };
}

/** A quadrature node at the end of a stretch must see the penalty on its own side of the jump. */
function strictlyInside(x: number, { from, to }: Interval): number {
  return Math.min(Math.max(x, from * (1 + 4 * Number.EPSILON)), to * (1 - 4 * Number.EPSILON));
}

export function deficitPenaltyCurve(
  ladder: Ladder,
  penalty: PenaltyFunction,
  tolerance: number,
): (reserves: Float64Array) => Curve {
  const { claims } = ladder;
  const means = Array.from(claims.exits, (_, j) => {
    const rest = phaseTypeDistribution({ ...claims, initial: new Float64Array(claims.size).fill(1, j, j + 1) });
    const at = (y: number): number => checked(penalty.at(0, y), () => `a deficit of ${y}`);
    return meanPenalty(rest, 0, at, penalty.breaks.deficit, tolerance / 2);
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
  penalty: PenaltyFunction,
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
  const { breaks } = penalty;
  // The mean penalty at a surplus x has a kink where x, or x plus a break in the deficit, meets a break in the claim.
  const kinks = [...breaks.surplus, ...breaks.claim.flatMap((claim) => [0, ...breaks.deficit].map((y) => claim - y))];
  const reach = reachOf(walk.claim, kinks, SURPLUS_DEPTH);
  // The integrand changes fastest near 0 and near the reserve, so the break points lie at doubling distances from those.
  const offsets = range(0, Math.log2(reach / finest) + 1).map((power) => finest * 2 ** power);

  const top = 1 + g(0);

  const estimate = (u: number): Estimate => {
    const whole = curve(Float64Array.of(u));
    if (whole.value[0] === 0) return { value: 0, error: u < Infinity ? UNDERFLOW : 0 };
    let inner = 0;
    const integrand = (x: number): number => {
      const visits = (x < u ? g(u - x) : top * Math.exp(-rho * (x - u))) - Math.exp(-rho * x) * whole.value[0];
      const given = (y: number): number => checked(penalty.at(x, y), () => `a surplus of ${x} and a deficit of ${y}`);
      const claimBreaks = [...breaks.claim, ...breaks.deficit.map((deficit) => x + deficit)];
      const cost = meanPenalty(walk.claim, x, given, claimBreaks, tolerance / INNER_REFINEMENT);
      if (cost.value > DEPTH) inner = Math.max(inner, cost.error / cost.value);
      return (walk.rate / walk.premium) * Math.max(visits, 0) * cost.value;
    };
    const part = (from: number, to: number): Estimate => {
      const points = partition(
        from,
        to,
        offsets.flatMap((offset) => [from + offset, to - offset]),
      );
      return integrate((x) => integrand(strictlyInside(x, { from, to })), points, tolerance / (2 * SAFETY), WITH_ENDS);
    };
    // The time spent at x jumps at x = u.
    const ends = partition(0, u + reach, [u, ...kinks]);
    const parts = ends.slice(1).map((to, i) => part(ends[i], to));
    const value = sum(parts.map((each) => each.value));
    const relative = inner + (4 * top * top * whole.error[0]) / whole.value[0];
    return { value, error: SAFETY * sum(parts.map((each) => each.error)) + value * relative };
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
