/** Clayton's copula: the generator is g(u) = u^-θ - 1, and the frailty is gamma with shape 1/θ. */
import { integrate } from "../numerics/quadrature.js";
import { partition, range } from "../numerics/range.js";
import { expm1MinusX, log1mExp, logGammaPeak } from "../numerics/special.js";
import type { Archimedean, Frailty } from "./frailty.js";

export interface Clayton {
  kind: "clayton";
  /** 0 is independence. Heilpern writes α. */
  theta: number;
}

export function clayton({ theta }: Omit<Clayton, "kind">): Clayton {
  return { kind: "clayton", theta };
}

/** @internal */
export const claytonFamily: Archimedean = {
  independentAt: 0,
  tau: (theta) => theta / (theta + 2),
  theta: (tau) => (2 * tau) / (1 - tau),
  frailty,
};

/** The coordinate is z = ln(Θ / E[Θ]), which stays resolved when a weak dependence makes Θ nearly constant. */
function frailty(theta: number, claimProbability: number): Frailty {
  const shape = 1 / theta;
  const power = -theta * Math.log(claimProbability);
  const logMean = power + (power < 1 ? Math.log(-Math.expm1(-power) / theta) : log1mExp(power) - Math.log(theta));
  const logPeak = logGammaPeak(shape);
  const density = (z: number): number => Math.exp(logPeak - shape * expm1MinusX(z));
  const landmarks =
    shape >= 1
      ? range(-40, 40, 4).map((deviations) => deviations * Math.sqrt(theta))
      : [-32, -16, -8, -4, -2, 0, 2, 4, 7].map((offset) => offset + Math.log(theta));

  // Up to here, each term of the incomplete gamma function's series is at most half of the one before.
  const seriesEnd = Math.log((1 + theta) / 2);
  const series = (z: number): number => {
    let total = 1;
    for (let n = 1, term = 1; term > 1e-17; n++) {
      term *= (shape * Math.exp(z)) / (shape + n);
      total += term;
    }
    return density(z) * theta * total;
  };
  const below = (z: number): number => {
    if (z <= seriesEnd) return series(z);
    const end = Math.min(z, Math.max(...landmarks));
    return series(seriesEnd) + integrate(density, partition(seriesEnd, end, landmarks), 1e-12).value;
  };
  return {
    exponent: (z) => Math.exp(z + logMean),
    coordinate: (exponent) => Math.log(exponent) - logMean,
    density,
    cdf: below,
    // A gamma variable of small shape underflows, so it is drawn as one of shape + 1, times a power of a uniform.
    sample: (random) => Math.log(random.gamma(shape + 1) * theta) - random.exponential() * theta,
    landmarks,
    spacing: 0,
  };
}
