import { check } from "../checks/check.js";
import { between, list } from "../checks/fields.js";
import { cover } from "../models/ruin-set.js";

/** Whether these surpluses lie in the ruin set F_β: their deficits pass the fraction `transfer` of the rest. */
export function inRuinSet(surpluses: readonly number[], transfer: number): boolean {
  return (
    cover(check(list(between(-1e100, 1e100)), surpluses, "surpluses"), check(between(0, 1), transfer, "transfer")) < 0
  );
}
