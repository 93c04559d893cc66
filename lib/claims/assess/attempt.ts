/** Side results of an assessment, whose refusal must not cost the user the whole report. */
import { Refusal } from "../../checks/refusal.js";
import type { Answer } from "../../quantities/answer.js";

/** A result, or the reason why it could not be computed. Tell them apart with `"refused" in attempt`. */
export type Attempt<Value = Answer> =
  | Value
  | {
      /** Why there is no result, in words for a reader. */
      refused: string;
    };

export function attempt<Value>(run: () => Value): Attempt<Value> {
  try {
    return run();
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    throw error;
  }
}
