/**
 * Frank's copula: the generator is g(u) = -ln((1 - e^-θu) / (1 - e^-θ)), and the frailty is logarithmic:
 * P(Θ = k) = (1 - e^-θ)^k / (kθ). Negative θ gives no copula for an unlimited number of periods.
 */
import { withKind } from "../checks/with-kind.js";
import { integrate } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { findRoot } from "../numerics/roots.js";
import { log1mExp, xCothMinusOne } from "../numerics/special.js";
import type { Archimedean, Frailty } from "./frailty.js";

/**
 * Frank's copula, C(u₁, ..., uₖ) = -ln(1 + Π (exp(-θuᵢ) - 1) / (exp(-θ) - 1)^(k - 1)) / θ, for the occurrences of claims.
 *
 * It is their survival copula: with claim probability q, P(k given periods all have a claim) = C(q, ..., q). Neither of
 * its tails is dependent.
 */
export interface Frank {
  /** Says which copula this is. */
  kind: "frank";
  /** θ, from 0 (independence) to 1,000,000. Heilpern writes α. */
  theta: number;
}

/**
 * Frank's copula, C(u₁, ..., uₖ) = -ln(1 + Π (exp(-θuᵢ) - 1) / (exp(-θ) - 1)^(k - 1)) / θ, for the occurrences of claims.
 *
 * It is their survival copula: with claim probability q, P(k given periods all have a claim) = C(q, ..., q). Neither of
 * its tails is dependent.
 *
 * @example
 * const occurrence = frank({ theta: 5 });
 * const model = compoundBinomial({ claimProbability: 0.1, claim: constant({ value: 2 }), occurrence });
 * // Ruin needs a claim in all three periods, so this is C(0.1, 0.1, 0.1).
 * ruinProbability(model, { reserve: 2, horizon: 3 }); // { value: 0.012746..., ... }
 */
export function frank(fields: Omit<Frank, "kind">): Frank {
  return withKind("frank", fields);
}

/** @internal */
export const frankFamily: Archimedean = {
  independentAt: 0,
  tau,
  // τ lies between 1 - 4/θ and θ/9, so θ lies between 9τ and 4 / (1 - τ). The bracket is a little wider, for rounding.
  theta: (target) => findRoot((theta) => tau(theta) - target, 8 * target, 5 / (1 - target)),
  frailty,
};

/** Past this, e^-x is lost in the rounding of 1. */
const NEGLIGIBLE_EXPONENT = 40;

/** Below this θ, the series τ = θ/9 - θ³/900 + ... equals its first term to rounding. */
const LINEAR_THETA = 1e-8;

/** The relative tolerances of the integrals in τ, which is wanted to rounding, and in the cdf, within `FRAILTY_ERROR`. */
const TAU_TOLERANCE = 1e-13;
const CDF_TOLERANCE = 1e-12;

/** The integrand of the cdf is about 1 - exp(-e^-d) at d = w - ln n. Over these d, it falls from 1 to nothing. */
const CDF_BREAKS = [-4, -2, 0, 2, 6, 15, NEGLIGIBLE_EXPONENT];

/** The density has the factor e^(-decay z). The landmarks are at these values of decay × z, until it nears underflow. */
const LANDMARKS = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512];

/** τ = 1 - 4 (1 - D(θ)) / θ with Debye's function D, rearranged so that nothing cancels at small θ. */
function tau(theta: number): number {
  if (theta < LINEAR_THETA) return theta / 9;
  if (theta > NEGLIGIBLE_EXPONENT) return 1 - 4 / theta + (2 * Math.PI ** 2) / (3 * theta ** 2);
  return (4 / theta) * integrate((x) => xCothMinusOne((theta * x) / 2), [0, 1], TAU_TOLERANCE).value;
}

/** ln(-ln(1 - e^-x)), which stays finite where e^-x underflows. */
function logRate(x: number): number {
  return x > NEGLIGIBLE_EXPONENT ? -x : Math.log(-log1mExp(x));
}

/** The coordinate is the exponent itself, a multiple of g(q). For large θ, g(q) ≈ e^-θq is kept as its logarithm. */
function frailty(theta: number, q: number): Frailty {
  // g(q) = ln(1 + x), with x = e^-θq (1 - e^-θ(1-q)) / (1 - e^-θq).
  const logX = -theta * q + Math.log(Math.expm1(-theta * (1 - q)) / Math.expm1(-theta * q));
  const logSpacing =
    logX < -NEGLIGIBLE_EXPONENT ? logX : Math.log(logX > NEGLIGIBLE_EXPONENT ? logX : Math.log1p(Math.exp(logX)));
  const spacing = Math.exp(logSpacing);
  const decay = Math.exp(logRate(theta) - logSpacing);

  // P(Θ ≤ n) is the mean over w in (0, θ) of 1 - (1 - e^-w)^n, which falls from 1 to 0 around w = ln n.
  const cdf = (z: number): number => {
    const count = Math.floor(z / spacing);
    if (!(count >= 1)) return 0;
    const logCount = count < 2 ** 53 ? Math.log(count) : Math.log(z) - logSpacing;
    const integrand = (x: number): number => -Math.expm1(-Math.exp(logCount + logRate(theta * x)));
    const breaks = CDF_BREAKS.map((offset) => (logCount + offset) / theta);
    return integrate(integrand, partition(0, 1, breaks), CDF_TOLERANCE).value;
  };
  return {
    exponent: (z) => z,
    coordinate: (exponent) => exponent,
    density: (z) => Math.exp(-decay * z - Math.log(z * theta)),
    cdf,
    // Given w, Θ is geometric: 1 plus the whole part of an exponential variable with rate -ln(1 - e^-w).
    sample(random) {
      const logCount = Math.log(random.exponential()) - logRate(theta * random.uniform());
      return Math.exp(
        logSpacing + (logCount > NEGLIGIBLE_EXPONENT ? logCount : Math.log1p(Math.floor(Math.exp(logCount)))),
      );
    },
    landmarks: LANDMARKS.map((multiple) => multiple / decay),
    spacing,
  };
}
