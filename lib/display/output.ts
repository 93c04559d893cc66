import type { Figure } from "./figure.js";

/** One output of a notebook cell: the same thing in several MIME types, of which a reader shows the best. */
export interface Output {
  data: Record<string, unknown> & { "text/plain": string };
  metadata: { ruinlab?: Labels };
}

/** What the site builder needs to know of an output, besides its data. */
export interface Labels {
  caption?: string;
  /** Present on a table: the name of its CSV file, which is empty for a data frame. */
  table?: string;
  /** Whether a table matches the printed one that it is set against, and that finding in words. */
  matches?: boolean;
  verdict?: string;
  /** Present on a figure with sliders. */
  live?: Figure["live"];
  /** A progress bar, which a stored notebook does not keep. */
  isProgress?: boolean;
}

export const PLOTLY_TYPE = "application/vnd.plotly.v1+json";

/** The kernel's name, which is also the folder from which Jupyter serves the scripts that draw figures. */
export const KERNEL_NAME = "ruinlab";

/** The kernel leaves a function under this global key, so that the library can display without importing it. */
export const DISPLAY_HOOK: unique symbol = Symbol.for("ruinlab.display");

/** Under this one it leaves a signal that is aborted when the user interrupts the running cell. */
export const INTERRUPT_HOOK: unique symbol = Symbol.for("ruinlab.interrupt");

/** Under this one it leaves a function that removes the running cell's output. */
export const CLEAR_HOOK: unique symbol = Symbol.for("ruinlab.clear");

/** Under this one it leaves a function that asks the user for a line. */
export const INPUT_HOOK: unique symbol = Symbol.for("ruinlab.input");

export interface DisplayHost {
  /** With `wait`, the output stays until the next one arrives. */
  [CLEAR_HOOK]?: (wait: boolean) => void;
  [INPUT_HOOK]?: (prompt: string, password: boolean) => string;
  [INTERRUPT_HOOK]?: AbortSignal;
  /** An output with an `id` can be replaced by an update. */
  [DISPLAY_HOOK]?: (output: Output, place?: { id: string; isUpdate: boolean }) => void;
}
