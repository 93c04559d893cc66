/**
 * The Gaussian copula with one correlation between every pair. Below correlation 1 its large values come one at a
 * time, so q(n) = n (thesis, Proposition 1.4.14). Negative correlation gives no copula for an unlimited number of claims.
 */
import { z } from "zod";
import { between, record } from "../checks/fields.js";
import { normalInverseSurvival, normalSurvival } from "../numerics/normal.js";
import { COMONOTONIC, INDEPENDENT } from "./extremes.js";
import { ALONE, type DependenceStructure } from "./structure.js";

export interface Gaussian {
  kind: "gaussian";
  /** From 0 to 1. */
  correlation: number;
}

export function gaussian({ correlation }: Omit<Gaussian, "kind">): Gaussian {
  return { kind: "gaussian", correlation };
}

/** @internal */
export const gaussianSchema: z.ZodType<Gaussian> = record({ kind: z.literal("gaussian"), correlation: between(0, 1) });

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
        given: {
          draw: () => claim.inverseSurvival(normalSurvival(factor + own * normalInverseSurvival(draws.level(false)))),
          tail: (x) => normalSurvival((normalInverseSurvival(claim.survival(x)) - factor) / own),
        },
      };
    },
  };
}
