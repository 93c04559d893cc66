/**
 * Partition copulas (thesis, section 1.4.1): the claims fall into random blocks. Amounts are equal within a block and
 * independent between blocks, so for a tail index α the tail coefficient is q(n) = E[Σ size^α], over the blocks of the
 * first n claims.
 *
 * Explicit weights describe the first few claims, and each later group of as many is drawn afresh. The tree of the
 * thesis's Figure 1.1 is grown by Pitman and Yor's rule, which serves any n: after k claims, the next joins a block of
 * m with probability (m - discount) / (k + concentration), and otherwise starts a new one.
 */
import { z } from "zod";
import { amount, between, list, record, WHEN_SOUND, weights, wholeNumber } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { WorkLimit } from "../checks/work.js";
import { maxCount } from "../numerics/counts.js";
import { ROUNDING } from "../numerics/estimate.js";
import { aliasSampler } from "../numerics/random.js";
import { range } from "../numerics/range.js";
import { normalized, sum } from "../numerics/sum.js";
import { raysInGroups } from "./directions.js";
import { COMONOTONIC, INDEPENDENT } from "./extremes.js";
import { closedFormCoefficient, type DependenceStructure, inGroups, MAX_IN_GROUP } from "./structure.js";

/** Every listed partition is visited for each count, so this limits the cost. All those of eight claims fit. */
const MAX_PARTITIONS = 10_000;

/** For each block size in the sum of the Pitman-Yor rule: the cost in multiply-adds, and the roundings allowed. */
const COST_PER_SIZE = 20;
const ROUNDINGS_PER_SIZE = 16;

/** The partitions of a group of claims, with their probabilities. Each later group of as many claims is drawn afresh. */
interface ListedPartitions {
  /**
   * Up to 10,000 partitions, such as `[[0, 2], [1]]`. Each is a list of blocks, and each block a list of claims, counted
   * from 0. All cover the same group of up to 1,000 claims. Each later group of as many claims is independent of it.
   */
  partitions: readonly (readonly (readonly number[])[])[];
  /** The probability of each partition. They sum to 1. */
  weights: readonly number[];
}

/** The Pitman-Yor process, or two-parameter Chinese restaurant process, which partitions any number of claims. */
interface PartitionRule {
  /**
   * 0 or more. After k claims, the next joins a given block of m with probability (m - discount) / (k + concentration),
   * and otherwise starts a new block. A concentration of 0 with no discount is comonotonicity.
   */
  concentration: number;
  /** From 0, the default, to 1, which is independence. The larger it is, the more blocks stay small. */
  discount?: number;
}

/**
 * A partition copula for claim amounts (Biard's thesis, section 1.4.1). The claims fall into random blocks, and amounts
 * are equal within a block and independent between blocks. So C(u₁, ..., uₙ) = E[Π min(uᵢ : i in the block)], with the
 * product over the blocks. Give either `partitions` and `weights`, or `concentration` and perhaps `discount`.
 */
export type Partition = {
  /** Says which dependence this is. */
  kind: "partition";
} & (ListedPartitions | PartitionRule);

/**
 * A partition copula for claim amounts (Biard's thesis, section 1.4.1). The claims fall into random blocks, and amounts
 * are equal within a block and independent between blocks. So C(u₁, ..., uₙ) = E[Π min(uᵢ : i in the block)], with the
 * product over the blocks. Give either `partitions` and `weights`, or `concentration` and perhaps `discount`.
 *
 * @example
 * // Claims come in equal pairs, so four of them give 2² + 2².
 * const pairs = partition({ partitions: [[[0, 1]]], weights: [1] });
 * tailCoefficient(pairs, { count: 4, shape: 2 }); // { value: 8, ... }
 * tailCoefficient(partition({ concentration: 1 }), { count: 4, shape: 2 }); // { value: 10, ... }
 */
export function partition(fields: ListedPartitions | PartitionRule): Partition {
  return withKind("partition", fields);
}

/** @internal */
export const partitionSchema: z.ZodType = record({
  kind: z.literal("partition"),
  partitions: list(list(list(wholeNumber(0, MAX_IN_GROUP - 1))), MAX_PARTITIONS).optional(),
  weights: weights.optional(),
  concentration: amount.optional(),
  discount: between(0, 1).optional(),
}).superRefine((data, context) => {
  const addIssue = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
  const { partitions, concentration } = data;
  const forbidden = partitions ? (["concentration", "discount"] as const) : (["weights"] as const);
  const misplaced = forbidden.find((key) => data[key] !== undefined);
  if (!partitions && concentration === undefined) {
    return addIssue([], 'an object with "partitions" and "weights", or with "concentration"');
  }
  if (misplaced)
    return addIssue([misplaced], `left out when "${partitions ? "partitions" : "concentration"}" is given`);
  if (!partitions) return;
  if (data.weights?.length !== partitions.length) return addIssue(["weights"], "a list with one for each partition");
  const size = partitions[0].flat().length;
  const bad = partitions.findIndex((blocks) => {
    const claims = blocks.flat();
    return claims.length !== size || new Set(claims).size !== size || Math.max(...claims) >= size;
  });
  if (bad >= 0) addIssue(["partitions", bad], `a list of blocks that holds each of 0 to ${size - 1} once`);
}, WHEN_SOUND);

/** @internal */
export function partitionStructure(data: Partition): DependenceStructure {
  return "partitions" in data && data.partitions ? listed(data) : pitmanYor(data as PartitionRule);
}

function listed({ partitions, weights }: ListedPartitions): DependenceStructure {
  const size = partitions[0].flat().length;
  // Singletons alone are independence. One block alone is not comonotonicity, since each group draws its own value.
  if (partitions.every((blocks, i) => blocks.length === size || weights[i] === 0)) return INDEPENDENT;
  const probabilities = normalized(weights);
  return {
    tailCoefficient(count, shape) {
      const among = (n: number, blocks: ListedPartitions["partitions"][number]): number =>
        sum(blocks.map((block) => block.filter((claim) => claim < n).length ** shape));
      const q = inGroups(size, (n) => sum(partitions.map((blocks, i) => probabilities[i] * among(n, blocks))));
      return closedFormCoefficient(count, shape, q);
    },
    isTailIndependent: false,
    spectralMeasure(count) {
      const ratios = (block: readonly number[]): number[] =>
        Array.from({ length: size }, (_, i) => Number(block.includes(i)));
      const dense = partitions.flatMap((blocks, i) =>
        blocks.map((block) => ({ weight: probabilities[i], ratios: ratios(block) })),
      );
      return { rays: raysInGroups(count, size, dense) };
    },
    construction: "blocks",
    sampler(_, { random }) {
      const pick = aliasSampler(probabilities);
      const labels = partitions.map((blocks) => {
        const ordered = blocks.toSorted((a, b) => Math.min(...a) - Math.min(...b));
        return Array.from({ length: size }, (_, i) => ordered.findIndex((block) => block.includes(i)));
      });
      let chosen = 0;
      let seen = 0;
      let before = 0;
      let blocks = 0;
      return {
        start() {
          seen = blocks = 0;
        },
        block() {
          if (seen % size === 0) {
            chosen = pick(random);
            before = blocks;
            blocks += partitions[chosen].length;
          }
          return before + labels[chosen][seen++ % size];
        },
      };
    },
  };
}

function pitmanYor({ concentration, discount = 0 }: PartitionRule): DependenceStructure {
  if (discount === 1) return INDEPENDENT;
  if (concentration === 0 && discount === 0) return COMONOTONIC;
  /**
   * E[Σ f(size)] over the blocks of n claims. The claims are exchangeable, so this is n E[f(size) / size] for the block
   * of the first claim. That block grows as in Pólya's urn, so its size less 1 is beta-binomial.
   */
  const overBlocks = (n: number, f: (size: number) => number): number => {
    const joins = 1 - discount;
    const leaves = concentration + discount;
    // The masses are kept as multiples of the largest so far, which stops them from overflowing.
    let mass = 1;
    let total = 1;
    let moment = f(1);
    for (let size = 2; size <= n; size++) {
      mass *= ((n - size + 1) * (joins + (size - 2))) / ((size - 1) * (leaves + (n - size)));
      if (mass > 1) {
        total /= mass;
        moment /= mass;
        mass = 1;
      }
      total += mass;
      moment += (mass * f(size)) / size;
    }
    return (n * moment) / total;
  };
  return {
    tailCoefficient(count, shape) {
      new WorkLimit("use a shorter horizon").declare(COST_PER_SIZE * count.masses.length * maxCount(count), 0);
      const { value, error } = closedFormCoefficient(count, shape, (n) => overBlocks(n, (size) => size ** shape));
      return { value, error: error + ROUNDINGS_PER_SIZE * ROUNDING * maxCount(count) * value };
    },
    isTailIndependent: false,
    spectralMeasure: (count) => ({
      blocks: range(0, count).map((k) => overBlocks(count, (size) => Number(size === k))),
    }),
    construction: "blocks",
    sampler(_, { random }) {
      const past: number[] = [];
      const sizes: number[] = [];
      const join = (): number => {
        for (;;) {
          const block = past[Math.floor(random.uniform() * past.length)];
          if (random.uniform() * sizes[block] > discount) return block;
        }
      };
      return {
        start() {
          past.length = sizes.length = 0;
        },
        block() {
          const joins = random.uniform() * (past.length + concentration) < past.length - discount * sizes.length;
          const block = joins ? join() : sizes.push(0) - 1;
          sizes[block]++;
          past.push(block);
          return block;
        },
      };
    },
  };
}
