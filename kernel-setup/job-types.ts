/** What the socket thread may ask of the main thread. */
import type { Output } from "../lib/display/output.js";
import type { CellFailure, Completeness, Completions, Evaluation } from "./cell-runner.js";

export interface Execution {
  code: string;
  count: number;
  silent: boolean;
  /** Jupyter's `user_expressions`. */
  expressions: Record<string, string>;
}

/** The work that needs the cells' scope. Offsets count UTF-16 units. */
export interface Jobs {
  execute(execution: Execution): Promise<{ failure?: CellFailure; values?: Record<string, Evaluation> }>;
  complete(place: { code: string; offset: number }): Completions;
  inspect(place: { code: string; offset: number; detail: number }): Output["data"] | undefined;
  isComplete(code: string): Completeness;
  /** Waits for what cells left running. Gives more fields for the reply to a shutdown. */
  finish(nothing: undefined): Promise<object>;
}
