/** The tree of the thesis's Figure 1.1, grown by the rule of a partition copula. */
import { check } from "../checks/check.js";
import { wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { dependenceSchema } from "./amounts.js";
import type { Partition } from "./partition.js";

export interface PartitionNode {
  blocks: number[][];
  /** Its place in the level before, which has one claim fewer. */
  parent: number;
  /** The chance of the step from there, and the product of those chances, which is the partition's weight. */
  step: number;
  weight: number;
}

/** For 1 to `count` claims, every partition of them. */
export function partitionTree(dependence: Partition, count: number): PartitionNode[][] {
  const rule = check(dependenceSchema, dependence, "dependence");
  if (!("concentration" in rule)) throw new Refusal('the tree needs a partition copula with a "concentration"');
  const { concentration, discount = 0 } = rule;
  const levels: PartitionNode[][] = [[{ blocks: [[0]], parent: 0, step: 1, weight: 1 }]];
  for (let claim = 1, end = check(wholeNumber(1, 10), count, "count"); claim < end; claim++) {
    const grown = levels[claim - 1].flatMap(({ blocks, weight }, parent) =>
      [...blocks, []].map((block, i, all) => {
        const pull = block.length > 0 ? block.length - discount : concentration + discount * blocks.length;
        const step = pull / (claim + concentration);
        const joined = all.with(i, [...block, claim]).filter(({ length }) => length > 0);
        return { blocks: joined, parent, step, weight: weight * step };
      }),
    );
    levels.push(grown);
  }
  return levels;
}
