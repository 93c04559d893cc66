/** Clayton's copula: the generator is g(u) = u^-θ - 1, and the frailty is gamma with shape 1/θ. */
import { withKind } from "../checks/with-kind.js";
import { integrate } from "../numerics/quadrature.js";
import { partition, range } from "../numerics/range.js";
import { expm1MinusX, log1mExp, logGammaPeak } from "../numerics/special.js";
import type { Archimedean, Frailty } from "./frailty.js";

/**
 * Clayton's copula, C(u₁, ..., uₖ) = (u₁^-θ + ... + uₖ^-θ - k + 1)^(-1/θ), for the occurrences of claims.
 *
 * It is their survival copula: with claim probability q, P(k given periods all have a claim) = C(q, ..., q), which is
 * (k q^-θ - k + 1)^(-1/θ). So its lower tail dependence makes claims cluster, however rare they are.
 */
export interface Clayton {
  /** Says which copula this is. */
  kind: "clayton";
  /** θ, from 0 (independence) to 1,000,000. Kendall's τ is θ / (θ + 2). Heilpern writes α. */
  theta: number;
}

/**
 * Clayton's copula, C(u₁, ..., uₖ) = (u₁^-θ + ... + uₖ^-θ - k + 1)^(-1/θ), for the occurrences of claims.
 *
 * It is their survival copula: with claim probability q, P(k given periods all have a claim) = C(q, ..., q), which is
 * (k q^-θ - k + 1)^(-1/θ). So its lower tail dependence makes claims cluster, however rare they are.
 *
 * @example
 * const occurrence = clayton({ theta: 1 });
 * const model = compoundBinomial({ claimProbability: 0.1, claim: constant({ value: 2 }), occurrence });
 * // Ruin needs a claim in both periods, so this is C(0.1, 0.1) = 1 / 19.
 * ruinProbability(model, { reserve: 1, horizon: 2 }); // { value: 0.052631..., ... }
 */
export function clayton(fields: Omit<Clayton, "kind">): Clayton {
  return withKind("clayton", fields);
}

/** For θ ≤ 1, z is roughly normal with variance θ. These are in standard deviations, out to where a normal underflows. */
const WEAK_LANDMARKS = range(-40, 40, 4);

/** For θ > 1, the density of z has the factor exp(-e^d) at d = z - ln θ. Over these d, that falls from 1 to underflow. */
const STRONG_LANDMARKS = [-32, -16, -8, -4, -2, 0, 2, 4, 7];

/** The series starts at 1, and stops at a term below a tenth of a rounding. */
const SERIES_CUTOFF = 1e-17;

/** The relative tolerance of the integral in the cdf. It is well within `FRAILTY_ERROR`. */
const TOLERANCE = 1e-12;

/** @internal */
export const claytonFamily: Archimedean = {
  independentAt: 0,
  tau: (theta) => theta / (theta + 2),
  theta: (tau) => (2 * tau) / (1 - tau),
  frailty,
};

/** The coordinate is z = ln(Θ / E[Θ]), which keeps its digits when weak dependence makes the frailty Θ nearly constant. */
function frailty(theta: number, claimProbability: number): Frailty {
  const shape = 1 / theta;
  const power = -theta * Math.log(claimProbability);
  const logMean = power + (power < 1 ? Math.log(-Math.expm1(-power) / theta) : log1mExp(power) - Math.log(theta));
  const logPeak = logGammaPeak(shape);
  const density = (z: number): number => Math.exp(logPeak - shape * expm1MinusX(z));
  const landmarks =
    shape >= 1
      ? WEAK_LANDMARKS.map((deviations) => deviations * Math.sqrt(theta))
      : STRONG_LANDMARKS.map((offset) => offset + Math.log(theta));

  // Up to here, each term of the incomplete gamma function's series is at most half of the one before.
  const seriesEnd = Math.log((1 + theta) / 2);
  const series = (z: number): number => {
    let total = 1;
    for (let n = 1, term = 1; term > SERIES_CUTOFF; n++) {
      term *= (shape * Math.exp(z)) / (shape + n);
      total += term;
    }
    return density(z) * theta * total;
  };
  const cdf = (z: number): number => {
    if (z <= seriesEnd) return series(z);
    const end = Math.min(z, Math.max(...landmarks));
    return series(seriesEnd) + integrate(density, partition(seriesEnd, end, landmarks), TOLERANCE).value;
  };
  return {
    exponent: (z) => Math.exp(z + logMean),
    coordinate: (exponent) => Math.log(exponent) - logMean,
    density,
    cdf,
    // A gamma variable of small shape underflows, so it is drawn as one of shape + 1, times a power of a uniform.
    sample: (random) => Math.log(random.gamma(shape + 1) * theta) - random.exponential() * theta,
    landmarks,
    spacing: 0,
  };
}
