/**
 * Gerber and Shiu's expected discounted penalty at ruin, for phase-type claims. The symbols are those of ladder.ts.
 *
 * Given the phase in which ruin comes, the deficit is the rest of that claim, whatever came before. So a penalty w on the
 * deficit alone has the value a e^(Λu) v, where v holds the mean of w from each phase, at one integral a phase.
 *
 * One that also depends on the surplus x before ruin needs Poisson arrivals, at a rate λ. The ladder matrix then gives
 * the discounted time r(u, x) spent near x before ruin, and the value is the double integral
 * λ ∫ r(u, x) E[w(x, X - x); X > x] dx, for a claim X.
 */
import { broken } from "../../../checks/check.js";
import { Refusal } from "../../../checks/refusal.js";
import type { Distribution } from "../../../distributions/distribution.js";
import { cumulant, expectation, type Interval } from "../../../distributions/expectation.js";
import { phaseTypeDistribution } from "../../../distributions/phase-type.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { type Curve, curveOf, type Estimate, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { WITH_ENDS } from "../../../numerics/gauss.js";
import { leavingRates, type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { integrate } from "../../../numerics/quadrature.js";
import { partition, range } from "../../../numerics/range.js";
import { findRoot } from "../../../numerics/roots.js";
import { sum } from "../../../numerics/sum.js";
import type { PenaltyFunction } from "../../problems.js";
import type { Ladder } from "./ladder.js";
import { payoffCurve } from "./ladder-curves.js";

/** At an unmarked jump in the penalty, the true error can be this many times the difference of the two quadrature rules. */
const SAFETY_FACTOR = 20;

/** A claim is followed until its survival function has fallen by this factor past the penalty's last break. */
const DEPTH = 1e-200;

/** The same for the surplus before ruin, where each point costs an integral. */
const SURPLUS_DEPTH = 1e-100;

/** Near underflow, a probability below the first counts as 0, and one below the second has no usable quantile. */
const NEGLIGIBLE = 1e-290;
const MIN_PROBABILITY = 1e-310;

/** What lies past the end of the integral is taken to be at most this many times the last integrand's share. */
const TAIL_FACTOR = 1e3;

/** If that is more than this fraction of the whole, the penalty grows about as fast as the density falls. */
const MAX_TAIL_SHARE = 1e-3;

/** The integral over the deficit is this many times finer than the one over the surplus, which it is part of. */
const INNER_REFINEMENT = 10;

/** A node is moved this relative distance inside its interval, which is enough to survive a few roundings. */
const INSIDE_MARGIN = 4 * Number.EPSILON;

/** The occupation time is a difference of values of G, whose relative error is magnified by up to this times (1 + G(0))². */
const OCCUPATION_ERROR_FACTOR = 4;

function checked(value: number, where: () => string): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  throw broken(`the penalty at ${where()}`, value, "a finite number, 0 or more");
}

/** The point past which the distribution, from the last of `points` on, has only the fraction `depth` left. */
function cutoffOf(distribution: Distribution, points: readonly number[], depth: number): number {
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
  const end = cutoffOf(distribution, [from, ...breaks], DEPTH);
  const ends = partition(from, end, breaks);
  const parts = ends.slice(1).map((to, i) => {
    const interval = { from: ends[i], to };
    const weighted = (x: number, logWeight: number): number =>
      Math.exp(logWeight) * penalty(Math.max((breaks.length > 0 ? strictlyInside(x, interval) : x) - from, 0));
    const { value, error } = expectation(distribution, weighted, interval, tolerance / SAFETY_FACTOR);
    // The ends are rounded, which shows in a narrow interval.
    return { value, error: error + (value * ROUNDING * to) / (to - interval.from) };
  });
  const value = sum(parts.map((part) => part.value));
  const beyond = TAIL_FACTOR * distribution.survival(end) * penalty(Math.max(end - from, 0));
  if (value > NEGLIGIBLE && beyond > MAX_TAIL_SHARE * value && from < end / 2)
    throw new Refusal(
      "the penalty grows too fast with the deficit for its expectation to be found; use one that grows more slowly",
    );
  return { value, error: SAFETY_FACTOR * sum(parts.map((part) => part.error)) + beyond };
}

/** A quadrature node at the end of an interval must see the penalty on its own side of the jump. */
function strictlyInside(x: number, { from, to }: Interval): number {
  return Math.min(Math.max(x, from * (1 + INSIDE_MARGIN)), to * (1 - INSIDE_MARGIN));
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
  const rho = firstPassageExponent(walk, discount);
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
  const cutoff = cutoffOf(walk.claim, kinks, SURPLUS_DEPTH);
  // The integrand changes fastest near 0 and near the reserve, so the break points lie at doubling distances from those.
  const offsets = range(0, Math.log2(cutoff / finest) + 1).map((power) => finest * 2 ** power);

  const top = 1 + g(0);

  const estimate = (u: number): Estimate => {
    const whole = curve(Float64Array.of(u));
    if (whole.value[0] === 0) return { value: 0, error: u < Infinity ? UNDERFLOW : 0 };
    let innerError = 0;
    const integrand = (x: number): number => {
      const occupation = (x < u ? g(u - x) : top * Math.exp(-rho * (x - u))) - Math.exp(-rho * x) * whole.value[0];
      const given = (y: number): number => checked(penalty.at(x, y), () => `a surplus of ${x} and a deficit of ${y}`);
      const claimBreaks = [...breaks.claim, ...breaks.deficit.map((deficit) => x + deficit)];
      const cost = meanPenalty(walk.claim, x, given, claimBreaks, tolerance / INNER_REFINEMENT);
      if (cost.value > DEPTH) innerError = Math.max(innerError, cost.error / cost.value);
      return (walk.rate / walk.premium) * Math.max(occupation, 0) * cost.value;
    };
    const part = (from: number, to: number): Estimate => {
      const points = partition(
        from,
        to,
        offsets.flatMap((offset) => [from + offset, to - offset]),
      );
      return integrate(
        (x) => integrand(strictlyInside(x, { from, to })),
        points,
        tolerance / (2 * SAFETY_FACTOR),
        WITH_ENDS,
      );
    };
    // The time spent at x jumps at x = u.
    const ends = partition(0, u + cutoff, [u, ...kinks]);
    const parts = ends.slice(1).map((to, i) => part(ends[i], to));
    const value = sum(parts.map((each) => each.value));
    const relative = innerError + (OCCUPATION_ERROR_FACTOR * top * top * whole.error[0]) / whole.value[0];
    return { value, error: SAFETY_FACTOR * sum(parts.map((each) => each.error)) + value * relative };
  };
  return (reserves) => curveOf(Array.from(reserves, estimate));
}

/** The ρ with E[e^(-δτ)] = e^(-ρx), for τ the time that the surplus takes to rise by x. It is at most (λ + δ) / c. */
function firstPassageExponent({ rate, premium, claim, meanGain }: CompoundPoisson, discount: number): number {
  if (discount === 0 && meanGain >= 0) return 0;
  const balance = (rho: number): number =>
    rho > 0 ? premium + (rate * Math.expm1(cumulant(claim, -rho).value) - discount) / rho : -premium;
  return findRoot(balance, 0, (2 * (rate + discount)) / premium);
}
