import { check } from "../checks/check.js";
import { between, list } from "../checks/fields.js";
import { sum } from "../numerics/sum.js";
import { isAtMost } from "../numerics/ties.js";

const surplusesSchema = list(between(-1e100, 1e100));

/**
 * Whether the lines' surpluses lie in the ruin set F_β of Biard's thesis, section 4.2: their deficits exceed the fraction
 * β = `transfer` of the other lines' surplus. Deficits that are covered exactly are no ruin.
 *
 * @example
 * inRuinSet([-3, 10], 0.2); // true
 * inRuinSet([-3, 10], 0.3); // false
 */
export function inRuinSet(surpluses: readonly number[], transfer: number): boolean {
  const lines = check(surplusesSchema, surpluses, "surpluses");
  const deficits = sum(lines.map((surplus) => Math.max(-surplus, 0)));
  const available = check(between(0, 1), transfer, "transfer") * sum(lines.map((surplus) => Math.max(surplus, 0)));
  return !isAtMost(deficits, available);
}
