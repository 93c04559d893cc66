/**
 * The distributions of the severe claim counts M+ and M-, given n claims in all, by a corrected form of the recursion in
 * the appendix of Biard, Lefèvre, Loisel and Nagaraja. The printed one conditions on how the waits begin, and then uses
 * a density that ignores the condition. Here only the first wait s is conditioned on, and the gauge's level g is part of
 * the state. With Vₙ(g, j, t) = tⁿ P(j severe claims by time t) / n!,
 *
 *   Vₙ(g, j, t) = ∫ Vₙ₋₁(level after s, j less 1 if that claim is severe, t - s) ds,   from 0 to t.
 *
 * V is a polynomial in t between multiples of the threshold. In Bernstein's basis its integrals are sums of positive
 * terms. Reaching n claims costs at most about n³ times the number of thresholds in the horizon.
 */
import { Refusal } from "../../../checks/refusal.js";
import { WorkLimit } from "../../../checks/work.js";
import { type Gauge, levelAfter } from "../../../models/forms/gauge.js";
import { type Curve, ROUNDING } from "../../../numerics/estimate.js";
import { divide } from "../../counts/pieces.js";

/** Past this, coefficients that underflow could matter. */
const MAX_CLAIMS = 300;

/** The roundings allowed for each term of the running sums. Each claim makes one pass of them. */
const ROUNDINGS_PER_TERM = 4;

/** What a coefficient may lose to underflow. Each later integration can double that. */
const UNDERFLOW_LOSS = 1e-320;

/** The cost of one coefficient of the table, in multiply-adds. */
const COEFFICIENT_COST = 10;

/** The probability of each count from 0 to n, for n = 0, 1, ... in turn. */
export function* byRecursion(gauge: Gauge, horizon: number): Generator<Curve, never> {
  const unit = Math.min(gauge.threshold, horizon);
  const { whole, spare } = divide(horizon, unit);
  const pieces = whole + 1;
  const levels = gauge.run + 2;
  const work = new WorkLimit('leave out "by"');
  work.declare(0, pieces * levels);
  /** By level and count, the coefficients of each piece in turn. */
  let table: Float64Array[][] = Array.from({ length: levels }, () => [new Float64Array(pieces).fill(1)]);
  for (let n = 0; n <= MAX_CLAIMS; n++) {
    const value = new Float64Array(n + 1);
    value.set(table[0].map((all) => evaluate(all.slice(whole * (n + 1)), spare / unit, (unit - spare) / unit)));
    yield {
      value,
      error: value.map(
        (probability) => probability * ROUNDING * ROUNDINGS_PER_TERM * (n + 1) * (n + pieces) + 2 ** n * UNDERFLOW_LOSS,
      ),
    };

    const counts = Math.min(Math.floor((n + 1) / gauge.run) + 2, n + 2, pieces + 1);
    const size = levels * counts * pieces * (n + 2);
    work.declare(COEFFICIENT_COST * size, size);
    const before = table;
    table = before.map((_, level) =>
      Array.from({ length: counts }, (_, count) => {
        const [short, long] = [false, true].map((isLong) => {
          const next = levelAfter(gauge, level, isLong);
          return before[next][count - Number(next === gauge.run)] ?? new Float64Array(pieces * (n + 1));
        });
        return integrated(short, long, n + 1, unit / horizon);
      }),
    );
  }
  throw new Refusal(`the recursion is limited to ${MAX_CLAIMS} claims, and this needs more; leave out "by"`);
}

/**
 * One step of the recursion, for piecewise polynomials with n coefficients a piece. At each t, it integrates `short` over
 * the last threshold before t and `long` up to there, and multiplies by n × `factor`. The result has n + 1 a piece.
 */
function integrated(short: Float64Array, long: Float64Array, n: number, factor: number): Float64Array {
  const pieces = short.length / n;
  const result = new Float64Array(pieces * (n + 1));
  let earlier = 0;
  for (let i = 0; i < pieces; i++) {
    const at = i * (n + 1);
    const own = i * n;
    const last = (i - 1) * n;
    let running = earlier;
    result[at] = running;
    for (let l = 0; l < n; l++) {
      const added = i > 0 ? long[last + l] : 0;
      earlier += added;
      running += short[own + l] + added;
      result[at + l + 1] = running;
    }
    for (let l = n - 1, rest = 0; l >= 0 && i > 0; l--) {
      rest += short[last + l];
      result[at + l] += rest;
    }
  }
  return result.map((coefficient) => coefficient * factor);
}

/** De Casteljau's method, at x = 1 - y. It overwrites the coefficients. */
function evaluate(coefficients: Float64Array, x: number, y: number): number {
  for (let end = coefficients.length - 1; end > 0; end--) {
    for (let l = 0; l < end; l++) coefficients[l] = y * coefficients[l] + x * coefficients[l + 1];
  }
  return coefficients[0];
}
