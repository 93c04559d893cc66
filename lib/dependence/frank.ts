/**
 * Frank's copula: the generator is g(u) = -ln((1 - e^-θu) / (1 - e^-θ)), and the frailty is logarithmic:
 * P(Θ = k) = (1 - e^-θ)^k / (kθ). Negative θ gives no copula for an unlimited number of periods.
 */
import { integrate } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { findRoot } from "../numerics/roots.js";
import { log1mExp, xCothMinusOne } from "../numerics/special.js";
import type { Archimedean, Frailty } from "./frailty.js";

export interface Frank {
  kind: "frank";
  /** 0 is independence. */
  theta: number;
}

export function frank({ theta }: Omit<Frank, "kind">): Frank {
  return { kind: "frank", theta };
}

/** @internal */
export const frankFamily: Archimedean = {
  independentAt: 0,
  tau,
  // τ lies between 1 - 4/θ and θ/9.
  theta: (target) => findRoot((theta) => tau(theta) - target, 8 * target, 5 / (1 - target)),
  frailty,
};

/** Past this, e^-x is lost in the rounding of 1. */
const FADED = 40;

/** τ = 1 - 4 (1 - D(θ)) / θ with Debye's function D, rearranged so that nothing cancels at small θ. */
function tau(theta: number): number {
  if (theta < 1e-8) return theta / 9;
  if (theta > FADED) return 1 - 4 / theta + (2 * Math.PI ** 2) / (3 * theta ** 2);
  return (4 / theta) * integrate((x) => xCothMinusOne((theta * x) / 2), [0, 1], 1e-13).value;
}

/** ln(-ln(1 - e^-x)), which stays finite where e^-x underflows. */
function logRate(x: number): number {
  return x > FADED ? -x : Math.log(-log1mExp(x));
}

/** The coordinate is the exponent itself, a multiple of g(q). For large θ, g(q) ≈ e^-θq is kept as its logarithm. */
function frailty(theta: number, q: number): Frailty {
  // g(q) = ln(1 + x), with x = e^-θq (1 - e^-θ(1-q)) / (1 - e^-θq).
  const logX = -theta * q + Math.log(Math.expm1(-theta * (1 - q)) / Math.expm1(-theta * q));
  const logSpacing = logX < -FADED ? logX : Math.log(logX > FADED ? logX : Math.log1p(Math.exp(logX)));
  const spacing = Math.exp(logSpacing);
  const decay = Math.exp(logRate(theta) - logSpacing);

  // P(Θ ≤ n) is the mean over w in (0, θ) of 1 - (1 - e^-w)^n, which falls from 1 to 0 around w = ln n.
  const below = (z: number): number => {
    const count = Math.floor(z / spacing);
    if (!(count >= 1)) return 0;
    const logCount = count < 2 ** 53 ? Math.log(count) : Math.log(z) - logSpacing;
    const reached = (x: number): number => -Math.expm1(-Math.exp(logCount + logRate(theta * x)));
    const breaks = [-4, -2, 0, 2, 6, 15, FADED].map((offset) => (logCount + offset) / theta);
    return integrate(reached, partition(0, 1, breaks), 1e-12).value;
  };
  return {
    exponent: (z) => z,
    coordinate: (exponent) => exponent,
    density: (z) => Math.exp(-decay * z - Math.log(z * theta)),
    cdf: below,
    // Given w, Θ is geometric: 1 plus the whole part of an exponential variable with rate -ln(1 - e^-w).
    sample(random) {
      const logCount = Math.log(random.exponential()) - logRate(theta * random.uniform());
      return Math.exp(logSpacing + (logCount > FADED ? logCount : Math.log1p(Math.floor(Math.exp(logCount)))));
    },
    landmarks: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512].map((foldings) => foldings / decay),
    spacing,
  };
}
