/** The tree of the thesis's Figure 1.1, grown by the rule of a partition copula. */
import { check } from "../checks/check.js";
import { wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { dependenceSchema } from "./amounts.js";
import type { Partition } from "./partition.js";

/** Ten claims have 115,975 partitions, and each further claim multiplies that by about six. */
const MAX_CLAIMS = 10;

/** One partition of the first few claims, as a node of the tree that `partitionTree` returns. */
export interface PartitionNode {
  /** The blocks of claims with equal amounts. Each is a list of claims, counted from 0. */
  blocks: number[][];
  /** The index of its parent in the level before, which is this partition without the last claim. It is 0 at the root. */
  parent: number;
  /** The probability of this partition given its parent, from 0 to 1. It is 1 at the root. */
  step: number;
  /** The probability of this partition: the product of `step` from the root to here. Those of a level sum to 1. */
  weight: number;
}

/**
 * The tree of partitions in Figure 1.1 of Biard's thesis, for a partition copula with a `concentration`. Level i of the
 * result lists every partition of the first i + 1 claims, with its probability. `count`, the number of levels, is a
 * whole number from 1 to 10.
 *
 * @example
 * const levels = partitionTree(partition({ concentration: 1 }), 3);
 * levels[2].length; // 5
 * // The probability that all three claims are equal.
 * levels[2][0].weight; // 0.3333...
 */
export function partitionTree(dependence: Partition, count: number): PartitionNode[][] {
  const rule = check(dependenceSchema, dependence, "dependence");
  if (!("concentration" in rule))
    throw new Refusal('the tree needs a partition copula that is grown by a rule; give one with a "concentration"');
  const { concentration, discount = 0 } = rule;
  const levels: PartitionNode[][] = [[{ blocks: [[0]], parent: 0, step: 1, weight: 1 }]];
  for (let claim = 1, end = check(wholeNumber(1, MAX_CLAIMS), count, "count"); claim < end; claim++) {
    const grown = levels[claim - 1].flatMap(({ blocks, weight }, parent) =>
      [...blocks, []].map((block, i, all) => {
        const affinity = block.length > 0 ? block.length - discount : concentration + discount * blocks.length;
        const step = affinity / (claim + concentration);
        const joined = all.with(i, [...block, claim]).filter(({ length }) => length > 0);
        return { blocks: joined, parent, step, weight: weight * step };
      }),
    );
    levels.push(grown);
  }
  return levels;
}
