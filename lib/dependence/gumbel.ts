/**
 * Gumbel's copula: the generator is g(u) = (-ln u)^θ, and the frailty is positive stable with index a = 1/θ.
 *
 * That law has no closed density. Kanter's representation gives Θ = (A(U) / E)^(θ - 1), with U uniform on (0, π),
 * E unit exponential and A(u) = (sin(au)^a sin((1-a)u)^(1-a) / sin u)^(1/(1-a)), which rises with u. So the
 * coordinate z = ln Θ / (θ - 1) has P(Z ≤ z) = E[exp(-A(U) e^-z)], an integral of positive terms.
 */
import { ROUNDING } from "../numerics/estimate.js";
import { integrate } from "../numerics/quadrature.js";
import type { Random } from "../numerics/random.js";
import { partition, range } from "../numerics/range.js";
import { findRoot } from "../numerics/roots.js";
import type { Archimedean, Frailty } from "./frailty.js";

export interface Gumbel {
  kind: "gumbel";
  /** 1 is independence. */
  theta: number;
}

export function gumbel({ theta }: Omit<Gumbel, "kind">): Gumbel {
  return { kind: "gumbel", theta };
}

/** @internal */
export const gumbelFamily: Archimedean = {
  independentAt: 1,
  tau: (theta) => (theta - 1) / theta,
  theta: (tau) => 1 / (1 - tau),
  frailty,
};

/** The angle is walked by t: evenly from 0 to π/2 as t goes from -1 to 0, then with π - u = (π/2) e^-t. */
const LAST_T = 700;

function frailty(theta: number, claimProbability: number): Frailty {
  const logGenerator = theta * Math.log(-Math.log(claimProbability));
  const logLeast = Math.log((theta - 1) / theta) - Math.log1p(theta - 1) / (theta - 1);
  const logA = (t: number): number => (t <= -1 ? logLeast : logKanter(theta, t));

  /** E[of(W)] for W = A(U) e^-z, where `of` falls like e^-W. */
  const average = (z: number, of: (w: number) => number): number => {
    const min = Math.exp(logLeast - z);
    if (min > 750) return 0;
    const slack = 1e-3 * Math.min(theta - 1, 1 / (1 + min));
    const reaches = (gain: number): number => {
      const level = z + Math.log(min + gain);
      if (level <= logLeast) return -1;
      return level >= logA(LAST_T) ? LAST_T : findRoot((t) => logA(t) - level, -1, LAST_T, slack);
    };
    const breaks = partition(-1, reaches(45), [0, 2, 6, 15, 40, ...[1e-16, 1e-8, 1e-3, 0.1, 1, 4, 14].map(reaches)]);
    const integrand = (t: number): number => (of(Math.exp(logA(t) - z)) * Math.exp(-Math.max(t, 0))) / 2;
    // A large z is rounded by more than the usual tolerance, but has a probability of only about 1/z.
    return integrate(integrand, breaks, 1e-11 + 1000 * ROUNDING * Math.abs(z)).value;
  };
  return {
    exponent: (z) => Math.exp(logGenerator + (theta - 1) * z),
    coordinate: (exponent) => (Math.log(exponent) - logGenerator) / (theta - 1),
    density: (z) => average(z, (w) => (w > 750 ? 0 : w * Math.exp(-w))),
    cdf: (z) => average(z, (w) => Math.exp(-w)),
    sample: (random) => sampleKanter(theta, random.uniform(), random),
    landmarks: [
      ...[750, 600, 450, 300, 200, 100, 50, 20, 6, 1].map((w) => logLeast - Math.log(w)),
      ...range(1, 40).map((power) => logLeast + 3 ** power),
    ],
    spacing: 0,
  };
}

/** @internal Draws z = ln(A(U) / E), with U = π (1 - `level`). */
export function sampleKanter(theta: number, level: number, random: Random): number {
  const part = 2 * level;
  return logKanter(theta, part < 1 ? -Math.log(part) : 1 - part) - Math.log(random.exponential());
}

/** ln A(u). Near π, and near independence, the sines are taken from the small angles that they depend on. */
function logKanter(theta: number, t: number): number {
  const a = 1 / theta;
  const b = (theta - 1) / theta;
  const rest = (Math.PI / 2) * (t > 0 ? Math.exp(-t) : 1 - t);
  const u = t > 0 ? Math.PI - rest : (Math.PI / 2) * (1 + t);
  const sinU = Math.sin(Math.min(u, rest));
  const sinA = Math.sin(Math.min(a * u, b * Math.PI + a * rest));
  const sinB = Math.sin(Math.min(b * u, a * Math.PI + b * rest));
  const logRatio =
    b < 0.25 ? Math.log1p(-2 * Math.sin((b * u) / 2) ** 2 - (Math.cos(u) / sinU) * sinB) : Math.log(sinA / sinU);
  return logRatio / b + Math.log(sinB / sinA);
}
