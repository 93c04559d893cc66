/**
 * Ruin when an Archimedean copula ties the occurrences (Heilpern, section 5). Given the frailty, the model is the
 * independent one with claim probability e^-S, so ψ(u) = E[ψ(u | S)]. The loading is gone when S ≤ ln E[X], and
 * the chance of that is ψ(∞), which no reserve removes.
 */
import type { WorkLimit } from "../../../checks/work.js";
import { type Copula, copulas } from "../../../dependence/copulas.js";
import { FRAILTY_ERROR, MIN_THETA } from "../../../dependence/frailty.js";
import type { LatticeClaim, OccurrenceChain } from "../../../models/discrete.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { partition } from "../../../numerics/range.js";
import { finiteTimeRuin } from "./finite-time.js";
import { averageOverFrailty } from "./frailty-average.js";
import { ultimateRuin } from "./ultimate.js";

/** About how many independent models one answer takes. */
export const TYPICAL_NODES = 300;

/** This far past the break-even exponent, claims are too rare for a double to hold the chance of ruin. */
const VANISHED = 800;

/** ψ at whole `reserves`, given in increasing order. Needs 0 < q < 1, claims that can exceed 1, and some dependence. */
export function ruinUnderCopula(
  { kind, theta }: Copula,
  q: number,
  claim: LatticeClaim,
  reserves: Float64Array,
  horizon: number,
  work: WorkLimit,
): Curve {
  const frailty = copulas[kind].frailty(Math.max(theta, MIN_THETA), q);
  const breakEven = Math.log1p(claim.meanExcess);
  const breakEvenError = claim.meanExcessError / (1 + claim.meanExcess) + ROUNDING * breakEven;
  const chainAt = (exponent: number): OccurrenceChain => ({
    q: Math.exp(-exponent),
    p: -Math.expm1(-exponent),
    correlation: 0,
    start: 1,
    meanGain: -Math.expm1(breakEven - exponent),
    meanGainError: breakEvenError + 4 * ROUNDING * exponent,
  });
  const last = breakEven + VANISHED;
  const scale = Math.min(breakEven, 1);

  if (horizon < Infinity) {
    // Below the first exponent, the chance that any period goes without a claim is too small to matter.
    const first = 1e-13 / horizon;
    // A long horizon turns quickly from likely ruin to likely survival, on either side of break-even.
    const offsets = powersOfFour(scale / Math.sqrt(horizon), VANISHED);
    const turn = offsets.flatMap((offset) => [breakEven - offset, breakEven + offset]);
    const exponents = partition(first, last, [...powersOfFour(first, breakEven / 2), ...turn]);
    return averageOverFrailty(frailty, (s) => finiteTimeRuin(chainAt(s), claim, reserves, horizon, work), exponents);
  }

  // Rounding q, θ and the claim law shifts the break-even point against the frailty.
  const logQ = -Math.log(q);
  const shift = breakEvenError / breakEven + 4 * ROUNDING * (theta + 1) * (2 + logQ + 1 / logQ);
  const [fewer, doomed, more] = [-shift, 0, shift].map((by) =>
    frailty.cdf(frailty.coordinate(breakEven * Math.exp(by))),
  );
  // Below a lattice's first atom the chance is exactly 0. Any other 0 is an underflow.
  const shiftError = frailty.spacing > 0 && more === 0 ? 0 : Math.max(more - doomed, doomed - fewer, 0) + UNDERFLOW;
  const top = reserves.findLast(Number.isFinite);
  if (top === undefined) return flatCurve(reserves.length, Math.min(doomed, 1), FRAILTY_ERROR * doomed + shiftError);

  // Past break-even, ψ(u | S) falls off within about 1/u, and smaller reserves spread out from there.
  const offsets = powersOfFour(Math.max(scale / (top + 1), 1e-14 * breakEven), VANISHED);
  const exponents = partition(
    breakEven,
    last,
    offsets.map((offset) => breakEven + offset),
  );
  const negligible = Math.max(1e-14 * doomed, UNDERFLOW);
  const curve = averageOverFrailty(
    frailty,
    (s) => ultimateRuin(chainAt(s), claim, reserves, work, negligible),
    exponents,
  );
  return { value: curve.value, error: curve.error.map((error) => error + shiftError) };
}

function powersOfFour(from: number, below: number): number[] {
  const points: number[] = [];
  for (let point = from; point < below; point *= 4) points.push(point);
  return points;
}
