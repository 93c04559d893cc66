/**
 * The Gaussian copula with one correlation between every pair. Below correlation 1 it has no tail dependence, so the
 * tail coefficient is q(n) = n (thesis, Proposition 1.4.14). For a correlation ρ, the normal score of an amount is
 * √ρ Z + √(1 - ρ) E, where the factor Z is common to all the amounts and E is the amount's own. Negative correlation
 * gives no copula for an unlimited number of claims.
 */
import { z } from "zod";
import { between, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { rescored, type StandardScore } from "../distributions/rescored.js";
import { LOG_ROOT_TWO_PI, normalInverseSurvival, normalSurvival } from "../numerics/normal.js";
import { COMONOTONIC, INDEPENDENT } from "./extremes.js";
import { Conditional, locationFactor } from "./factor.js";
import { ALONE, type DependenceStructure } from "./structure.js";

/**
 * The Gaussian copula for claim amounts: C(u₁, ..., uₙ) = P(Φ(Z₁) ≤ u₁, ..., Φ(Zₙ) ≤ uₙ), where the Zᵢ are jointly normal,
 * each with the standard distribution function Φ, and every pair has the same correlation. Below correlation 1, neither
 * of its tails is dependent.
 */
export interface Gaussian {
  /** Says which dependence this is. */
  kind: "gaussian";
  /** The correlation of the normal variables, not of the amounts. It is from 0 (independence) to 1 (comonotonicity). */
  correlation: number;
}

/**
 * The Gaussian copula for claim amounts: C(u₁, ..., uₙ) = P(Φ(Z₁) ≤ u₁, ..., Φ(Zₙ) ≤ uₙ), where the Zᵢ are jointly normal,
 * each with the standard distribution function Φ, and every pair has the same correlation. Below correlation 1, neither
 * of its tails is dependent.
 *
 * @example
 * // The tail coefficient is that of independent amounts.
 * tailCoefficient(gaussian({ correlation: 0.9 }), { count: 3, shape: 2 }); // { value: 3, ... }
 */
export function gaussian(fields: Omit<Gaussian, "kind">): Gaussian {
  return withKind("gaussian", fields);
}

/** @internal */
export const gaussianSchema: z.ZodType<Gaussian> = record({ kind: z.literal("gaussian"), correlation: between(0, 1) });

const NORMAL: StandardScore = {
  name: "normal",
  cdf: (score) => normalSurvival(-score),
  survival: normalSurvival,
  inverseCdf: (p) => -normalInverseSurvival(p),
  inverseSurvival: normalInverseSurvival,
  logDensity: (score) => (-score * score) / 2 - LOG_ROOT_TWO_PI,
  landmarks: [-40, -24, -16, -9, -6, -3, 0, 3, 6, 9, 16, 24, 32, 40],
  tailOrder: 2,
};

/** @internal */
export function gaussianStructure({ correlation }: Gaussian): DependenceStructure {
  if (correlation === 0) return INDEPENDENT;
  if (correlation === 1) return COMONOTONIC;
  const shared = Math.sqrt(correlation);
  const own = Math.sqrt(1 - correlation);
  return {
    tailCoefficient: INDEPENDENT.tailCoefficient,
    spectralMeasure: INDEPENDENT.spectralMeasure,
    isTailIndependent: true,
    construction: "factor",
    sampler(claim, draws) {
      let factor = 0;
      return {
        start() {
          factor = shared * normalInverseSurvival(draws.level(true));
        },
        block: () => ALONE,
        conditional: {
          draw: () => claim.inverseSurvival(normalSurvival(factor + own * normalInverseSurvival(draws.level(false)))),
          survival: (x) => normalSurvival((normalInverseSurvival(claim.survival(x)) - factor) / own),
        },
      };
    },
    givenFactors: (claim) =>
      new Conditional(locationFactor(NORMAL, shared), (location) =>
        rescored(claim, { standard: NORMAL, location, scale: own }),
      ),
  };
}
