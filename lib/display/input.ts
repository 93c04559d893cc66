import { z } from "zod";
import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { type DisplayHost, INPUT_HOOK } from "./output.js";

const optionsSchema = record({ password: z.boolean("true or false").optional() });

/**
 * Asks the user of Jupyter or VS Code for a line of text, and waits for it. It throws a `Refusal` where there is nobody
 * to ask: in a build, on a built page, and outside a notebook.
 *
 * @example
 * const askPremium = (): number => Number(input("Premium: "));
 */
export function input(
  prompt = "",
  options: {
    /** Whether to hide what is typed, and keep it out of the notebook. False by default. */
    password?: boolean;
  } = {},
): string {
  check(z.string("a text"), prompt, "the prompt");
  const { password = false } = check(optionsSchema, options, "options");
  const ask = (globalThis as DisplayHost)[INPUT_HOOK];
  if (!ask) throw new Refusal("input has nobody to ask here. It needs a cell that is running in Jupyter or VS Code");
  return ask(prompt, password);
}
