/**
 * The copula of Biard, Lefèvre and Loisel (thesis, section 1.3): each amount copies one common value with probability
 * p, and is drawn afresh otherwise. So q(n) = (1 - p) n + E[Z^α], with Z binomial. A random p is drawn once.
 */
import { z } from "zod";
import { probability, record, WHEN_SOUND } from "../checks/fields.js";
import { WorkLimit } from "../checks/work.js";
import { expectation } from "../distributions/expectation.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { maxCount } from "../numerics/counts.js";
import type { Estimate } from "../numerics/estimate.js";
import { logChoose } from "./directions.js";
import { COMONOTONIC, INDEPENDENT } from "./extremes.js";
import { ALONE, closedCoefficient, type DependenceStructure } from "./structure.js";

export interface Bll {
  kind: "bll";
  /** A probability, or a law on [0, 1]. */
  p: number | Law;
}

export function bll({ p }: Omit<Bll, "kind">): Bll {
  return { kind: "bll", p };
}

const RULE = "a probability, or a law on the numbers from 0 to 1";

/** @internal */
export const copyProbabilitySchema: z.ZodType<number | Law> = z
  .union([probability, lawSchema], RULE)
  .refine((p) => typeof p === "number" || distributionOf(p).max <= 1, { error: RULE, ...WHEN_SOUND });

/** @internal */
export const bllSchema: z.ZodType<Bll> = record({ kind: z.literal("bll"), p: copyProbabilitySchema });

/** @internal */
export function bllStructure({ p }: Bll): DependenceStructure {
  const distribution = distributionOf(typeof p === "number" ? { kind: "constant", value: p } : p);
  if (distribution.max === 0) return INDEPENDENT;
  if (distribution.min === 1) return COMONOTONIC;
  return {
    tailCoefficient(count, shape) {
      const work = new WorkLimit("use a shorter horizon");
      const given = (probability: number): Estimate => {
        work.declare(100 * count.masses.length * Math.sqrt(maxCount(count)), 0);
        return closedCoefficient(count, shape, (n) => (1 - probability) * n + binomialMoment(n, probability, shape));
      };
      if (typeof p === "number") return given(p);
      const { value, error } = expectation(
        distribution,
        (probability, logWeight) => Math.exp(logWeight) * given(probability).value,
      );
      const typical = given(distribution.mean);
      return { value, error: error + (value * typical.error) / (typical.value || 1) };
    },
    isTailIndependent: false,
    spectralMeasure(count) {
      const copies = (k: number): number => {
        const ways = logChoose(count, k);
        return expectation(distribution, (x, logWeight) =>
          Math.exp(logWeight + ways + k * Math.log(x) + (count - k && (count - k) * Math.log1p(-x))),
        ).value;
      };
      return {
        blocks: [
          0,
          copies(1) + count * (1 - distribution.mean),
          ...Array.from({ length: count - 1 }, (_, i) => copies(i + 2)),
        ],
      };
    },
    construction: "blocks",
    sampler(_, { random }) {
      let probability = 0;
      return {
        start() {
          probability = distribution.sample(random);
        },
        block: () => (random.uniform() < probability ? 0 : ALONE),
      };
    },
  };
}

/** E[Z^power] for Z binomial. The masses are built outwards from the mode, and then rescaled to sum to 1. */
function binomialMoment(trials: number, probability: number, power: number): number {
  const odds = probability / (1 - probability);
  const mode = Math.min(Math.floor((trials + 1) * probability), trials);
  let total = 1;
  let moment = mode ** power;
  for (let j = mode + 1, mass = 1; j <= trials; j++) {
    mass *= (odds * (trials - j + 1)) / j;
    const term = mass * j ** power;
    total += mass;
    moment += term;
    if (!(term > 1e-19 * moment)) break;
  }
  for (let j = mode - 1, mass = 1; j >= 0 && mass > 1e-19; j--) {
    mass *= (j + 1) / (odds * (trials - j));
    total += mass;
    moment += mass * j ** power;
  }
  return moment / total;
}
