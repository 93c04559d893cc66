import { z } from "zod";
import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { CLEAR_HOOK, type DisplayHost } from "./output.js";

const optionsSchema = record({ wait: z.boolean("true or false").optional() });

/**
 * Removes what the running cell has shown and printed so far. A build keeps only what follows. Outside a notebook it
 * does nothing.
 *
 * @example
 * for (const step of [1, 2, 3]) {
 *   clearOutput({ wait: true });
 *   show(`Step ${step} of 3`);
 * }
 */
export function clearOutput(
  options: {
    /** Whether to keep the old output until the next one arrives, which avoids a flicker. False by default. */
    wait?: boolean;
  } = {},
): void {
  const { wait = false } = check(optionsSchema, options, "options");
  (globalThis as DisplayHost)[CLEAR_HOOK]?.(wait);
}
