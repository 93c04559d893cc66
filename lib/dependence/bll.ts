/**
 * The copula of Biard, Lefèvre and Loisel (thesis, section 1.3). The number Z of the first n amounts that copy the
 * common value is binomial, so for a tail index α the tail coefficient is q(n) = (1 - p) n + E[Z^α]. For a random p,
 * that is averaged over p. One binomial moment takes about √n terms.
 */
import { z } from "zod";
import { probability, record, WHEN_SOUND } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { WorkLimit } from "../checks/work.js";
import { expectation } from "../distributions/expectation.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { maxCount } from "../numerics/counts.js";
import type { Estimate } from "../numerics/estimate.js";
import { logChoose } from "./directions.js";
import { COMONOTONIC, INDEPENDENT } from "./extremes.js";
import { Conditional, copiesOf, factorOf } from "./factor.js";
import { mixedStructure } from "./mixture.js";
import { ALONE, closedFormCoefficient, type DependenceStructure } from "./structure.js";

/**
 * The copula of Biard, Lefèvre and Loisel, for claim amounts. Each amount copies one common value with probability p,
 * and is an independent draw otherwise. So C(u₁, ..., uₙ) = E[min(uᵢ : i in S) Π(uᵢ : i not in S)], where the random
 * set S holds each index with probability p, and an empty minimum is 1.
 */
export interface Bll {
  /** Says which dependence this is. */
  kind: "bll";
  /**
   * The probability of copying, from 0 (independence) to 1 (comonotonicity). It may be a distribution on [0, 1], from
   * which p is drawn once for all the amounts.
   */
  p: number | Law;
}

/**
 * The copula of Biard, Lefèvre and Loisel, for claim amounts. Each amount copies one common value with probability p,
 * and is an independent draw otherwise. So C(u₁, ..., uₙ) = E[min(uᵢ : i in S) Π(uᵢ : i not in S)], where the random
 * set S holds each index with probability p, and an empty minimum is 1.
 *
 * @example
 * tailCoefficient(bll({ p: 0.5 }), { count: 2, shape: 2 }); // { value: 2.5, ... }
 */
export function bll(fields: Omit<Bll, "kind">): Bll {
  return withKind("bll", fields);
}

/** A binomial sum stops at a term below this fraction of the total, which is a thousandth of a rounding. */
const SERIES_CUTOFF = 1e-19;

/** A binomial moment for n trials has up to about 10 √n terms, each with a power. It is charged this many times √n. */
const MOMENT_COST = 100;

const RULE = "a probability, or a distribution on the numbers from 0 to 1";

/** @internal */
export const copyProbabilitySchema: z.ZodType<number | Law> = z
  .union([probability, lawSchema], RULE)
  .refine((p) => typeof p === "number" || distributionOf(p).max <= 1, { error: RULE, ...WHEN_SOUND });

/** @internal */
export const bllSchema: z.ZodType<Bll> = record({ kind: z.literal("bll"), p: copyProbabilitySchema });

/** @internal */
export function bllStructure({ p }: Bll): DependenceStructure {
  const distribution = distributionOf(typeof p === "number" ? { kind: "constant", value: p } : p);
  const atoms = distribution.atoms();
  // A p of 0 is independence, and a p of 1 is comonotonicity.
  if (distribution.pieces.length === 0 && atoms.every(({ value }) => value === 0 || value === 1)) {
    return mixedStructure(
      atoms.map(({ weight }) => weight),
      atoms.map(({ value }) => (value === 0 ? INDEPENDENT : COMONOTONIC)),
    );
  }
  return {
    tailCoefficient(count, shape) {
      const work = new WorkLimit("use a shorter horizon");
      const given = (probability: number): Estimate => {
        work.declare(MOMENT_COST * count.masses.length * Math.sqrt(maxCount(count)), 0);
        return closedFormCoefficient(
          count,
          shape,
          (n) => (1 - probability) * n + binomialMoment(n, probability, shape),
        );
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
    givenFactors: (claim) =>
      distribution.min === distribution.max
        ? copiesOf(claim)(distribution.min)
        : new Conditional(factorOf("probability", distribution), copiesOf(claim)),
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
    if (!(term > SERIES_CUTOFF * moment)) break;
  }
  for (let j = mode - 1, mass = 1; j >= 0 && mass > SERIES_CUTOFF; j--) {
    mass *= (j + 1) / (odds * (trials - j));
    total += mass;
    moment += mass * j ** power;
  }
  return moment / total;
}
