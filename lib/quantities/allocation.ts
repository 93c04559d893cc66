import { broken } from "../checks/check.js";
import { choice, magnitude } from "../checks/fields.js";
import { lineCount, typicalClaim } from "../models/forms/process.js";
import type { Model } from "../models/index.js";
import { transferOf } from "../models/ruin-set.js";
import type { Answer } from "./answer.js";
import { checkFiniteInRed } from "./in-red.js";
import {
  type HorizonOptions,
  horizonFields,
  horizonFor,
  type NotionOptions,
  notionFields,
  type SolvencyOptions,
  solvencyFields,
} from "./options.js";
import { functionOf, type Quantity } from "./quantity.js";
import { solve } from "./solve.js";

/** The options of `allocation`. Its `tolerance` is relative to the whole reserve. */
export interface AllocationOptions extends HorizonOptions, NotionOptions, SolvencyOptions {
  /** The total initial capital to share out among the lines. */
  reserve: number;
  /** What the shares are to make as small as possible. The time and the area in red also take `whileSolvent`. */
  criterion: "ruin-probability" | "time-in-red" | "area-in-red";
}

export const allocationQuantity: Quantity<"allocation", AllocationOptions, never, AllocationOptions> = {
  name: "allocation",
  functionName: "allocation",
  summary: "Each line's share of the reserve, chosen to minimise the `criterion`",
  entries: "line",
  fields: {
    reserve: magnitude,
    criterion: choice(["ruin-probability", "time-in-red", "area-in-red"]),
    ...horizonFields,
    ...notionFields,
    ...solvencyFields,
  },
  hints: { shares: "The shares are what this finds" },
  answer(subject, options) {
    const { reserve, criterion, notion = "transfer", tolerance, whileSolvent } = options;
    const process = subject.forms.process();
    const horizon = horizonFor(process, options.horizon);
    if (transferOf(notion, process.transfer) === undefined)
      throw broken("notion", notion, '"transfer", "or" or "sum": for ruin of every line, one line should hold it all');
    if (criterion === "ruin-probability") {
      if (whileSolvent)
        throw broken("whileSolvent", true, 'false unless the criterion is "time-in-red" or "area-in-red"');
    } else if (lineCount(process) > 1 && !whileSolvent)
      checkFiniteInRed(subject.forms, criterion === "time-in-red" ? 1 : 2, horizon);
    return solve(subject, options, {
      quantity: "allocation",
      problem: { horizon, reserve, criterion, notion, tolerance, whileSolvent, scale: typicalClaim(process.classes) },
      evaluate: (search) => search(),
    });
  },
};

const run = functionOf(allocationQuantity);

/**
 * The optimal allocation of capital: each line's share of the reserve, chosen to minimise the probability of ruin, or the
 * expected time or area in red. The shares sum to 1.
 *
 * @example
 * const shocks = [
 *   { rate: 1, lines: [0], claim: exponential({ rate: 1 }) },
 *   { rate: 1, lines: [1], claim: exponential({ rate: 0.5 }) },
 * ];
 * const model = multiline({ premiums: [1.5, 3], shocks });
 * allocation(model, { reserve: 30, criterion: "area-in-red" }).value[0]; // 0.3333...
 */
export function allocation(model: Model, options: AllocationOptions): Answer<number[]> {
  return run(model, options) as Answer<number[]>;
}
