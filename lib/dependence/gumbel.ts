/**
 * Gumbel's copula: the generator is g(u) = (-ln u)^θ, and the frailty is positive stable with index a = 1/θ.
 *
 * Its density has no closed form. Kanter's representation gives Θ = (A(U) / E)^(θ - 1), with U uniform on (0, π),
 * E unit exponential and A(u) = (sin(au)^a sin((1-a)u)^(1-a) / sin u)^(1/(1-a)), which rises with u. So the
 * coordinate z = ln Θ / (θ - 1) has P(Z ≤ z) = E[exp(-A(U) e^-z)], an integral of positive terms.
 */
import { withKind } from "../checks/with-kind.js";
import { ROUNDING } from "../numerics/estimate.js";
import { integrate } from "../numerics/quadrature.js";
import type { Random } from "../numerics/random.js";
import { partition, range } from "../numerics/range.js";
import { findRoot } from "../numerics/roots.js";
import type { Archimedean, Frailty } from "./frailty.js";

/**
 * Gumbel's copula, C(u₁, ..., uₖ) = exp(-((-ln u₁)^θ + ... + (-ln uₖ)^θ)^(1/θ)). Only its upper tail is dependent.
 *
 * For claim amounts with distribution function F, P(X₁ ≤ x₁, ..., Xₖ ≤ xₖ) = C(F(x₁), ..., F(xₖ)). So large claims come
 * together: P(X₂ > x | X₁ > x) tends to 2 - 2^(1/θ).
 *
 * For occurrences it is the survival copula: with claim probability q, P(k given periods all have a claim) =
 * C(q, ..., q) = q^(k^(1/θ)). There the dependent tail is that of the periods without a claim.
 */
export interface Gumbel {
  /** Says which copula this is. */
  kind: "gumbel";
  /** θ, from 1 (independence) to 1,000,000. Kendall's τ is 1 - 1/θ. Heilpern writes α. */
  theta: number;
}

/**
 * Gumbel's copula, C(u₁, ..., uₖ) = exp(-((-ln u₁)^θ + ... + (-ln uₖ)^θ)^(1/θ)). Only its upper tail is dependent.
 *
 * For claim amounts with distribution function F, P(X₁ ≤ x₁, ..., Xₖ ≤ xₖ) = C(F(x₁), ..., F(xₖ)). So large claims come
 * together: P(X₂ > x | X₁ > x) tends to 2 - 2^(1/θ).
 *
 * For occurrences it is the survival copula: with claim probability q, P(k given periods all have a claim) =
 * C(q, ..., q) = q^(k^(1/θ)). There the dependent tail is that of the periods without a claim.
 *
 * @example
 * const copula = gumbel({ theta: 2 });
 * tailCoefficient(copula, { count: 2, shape: 2 }); // { value: 3.6944..., ... }
 * const model = compoundBinomial({ claimProbability: 0.1, claim: constant({ value: 2 }), occurrence: copula });
 * // Ruin needs a claim in both periods, so this is C(0.1, 0.1) = 0.1^√2.
 * ruinProbability(model, { reserve: 1, horizon: 2 }); // { value: 0.038528..., ... }
 */
export function gumbel(fields: Omit<Gumbel, "kind">): Gumbel {
  return withKind("gumbel", fields);
}

/** @internal */
export const gumbelFamily: Archimedean = {
  independentAt: 1,
  tau: (theta) => (theta - 1) / theta,
  theta: (tau) => 1 / (1 - tau),
  frailty,
};

/**
 * Integrals over the angle u use a variable t. For t from -1 to 0, u rises linearly from 0 to π/2. After that
 * π - u = (π/2) e^-t, which resolves the pole of A at π. Past this t, e^-t is about to underflow.
 */
const MAX_T = 700;

/** Break points in t that follow the factor e^-t of the integrand, until it is below a rounding. */
const T_BREAKS = [0, 2, 6, 15, 40];

/** e^-w is 0 in doubles past this. */
const MAX_W = 750;

/** More break points lie where W has risen from its minimum by these amounts. The integral ends at e^-45, or 3e-20. */
const W_RISES = [1e-16, 1e-8, 1e-3, 0.1, 1, 4, 14];
const MAX_W_RISE = 45;

/** A break point need not be exact, and is found to this fraction of the distance in t over which e^-W changes. */
const BREAK_PRECISION = 1e-3;

/** The relative tolerance of the integrals, within `FRAILTY_ERROR`, and the roundings of z that are allowed on top. */
const TOLERANCE = 1e-11;
const Z_ROUNDINGS = 1000;

/** The left tail of z falls like e^-w, for w the minimum of W. Its landmarks are at these w. */
const LEFT_LANDMARKS = [MAX_W, 600, 450, 300, 200, 100, 50, 20, 6, 1];

/** Near θ = 1 the right tail falls only like 1/z, so its landmarks are at distances that grow geometrically, to 1e19. */
const RIGHT_LANDMARKS = range(1, 40).map((power) => 3 ** power);

function frailty(theta: number, claimProbability: number): Frailty {
  const logGenerator = theta * Math.log(-Math.log(claimProbability));
  const logMinA = Math.log((theta - 1) / theta) - Math.log1p(theta - 1) / (theta - 1);
  const logA = (t: number): number => (t <= -1 ? logMinA : logKanter(theta, t));

  /** E[of(W)] for W = A(U) e^-z, where `of` falls like e^-W. */
  const average = (z: number, of: (w: number) => number): number => {
    const min = Math.exp(logMinA - z);
    if (min > MAX_W) return 0;
    const precision = BREAK_PRECISION * Math.min(theta - 1, 1 / (1 + min));
    const whereRisenBy = (rise: number): number => {
      const level = z + Math.log(min + rise);
      if (level <= logMinA) return -1;
      return level >= logA(MAX_T) ? MAX_T : findRoot((t) => logA(t) - level, -1, MAX_T, precision);
    };
    const breaks = partition(-1, whereRisenBy(MAX_W_RISE), [...T_BREAKS, ...W_RISES.map(whereRisenBy)]);
    const integrand = (t: number): number => (of(Math.exp(logA(t) - z)) * Math.exp(-Math.max(t, 0))) / 2;
    // A large z is rounded by more than the usual tolerance, but has a probability of only about 1/z.
    return integrate(integrand, breaks, TOLERANCE + Z_ROUNDINGS * ROUNDING * Math.abs(z)).value;
  };
  return {
    exponent: (z) => Math.exp(logGenerator + (theta - 1) * z),
    coordinate: (exponent) => (Math.log(exponent) - logGenerator) / (theta - 1),
    density: (z) => average(z, (w) => (w > MAX_W ? 0 : w * Math.exp(-w))),
    cdf: (z) => average(z, (w) => Math.exp(-w)),
    sample: (random) => sampleKanter(theta, random.uniform(), random),
    landmarks: [
      ...LEFT_LANDMARKS.map((w) => logMinA - Math.log(w)),
      ...RIGHT_LANDMARKS.map((distance) => logMinA + distance),
    ],
    spacing: 0,
  };
}

/** @internal Draws z = ln(A(U) / E), with U = π (1 - `level`). */
export function sampleKanter(theta: number, level: number, random: Random): number {
  const part = 2 * level;
  return logKanter(theta, part < 1 ? -Math.log(part) : 1 - part) - Math.log(random.exponential());
}

/** For 1 - a below this, sin(au) / sin u is near 1, and its logarithm is found from the difference. */
const NEAR_INDEPENDENCE = 0.25;

/** ln A(u) at the angle for `t`. The sine of an angle near π is taken from its distance to π, which keeps its digits. */
function logKanter(theta: number, t: number): number {
  const a = 1 / theta;
  const b = (theta - 1) / theta;
  const rest = (Math.PI / 2) * (t > 0 ? Math.exp(-t) : 1 - t);
  const u = t > 0 ? Math.PI - rest : (Math.PI / 2) * (1 + t);
  const sinU = Math.sin(Math.min(u, rest));
  const sinA = Math.sin(Math.min(a * u, b * Math.PI + a * rest));
  const sinB = Math.sin(Math.min(b * u, a * Math.PI + b * rest));
  const logRatio =
    b < NEAR_INDEPENDENCE
      ? Math.log1p(-2 * Math.sin((b * u) / 2) ** 2 - (Math.cos(u) / sinU) * sinB)
      : Math.log(sinA / sinU);
  return logRatio / b + Math.log(sinB / sinA);
}
