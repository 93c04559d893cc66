/** How a notebook's kernel lends `compute` a progress bar and its interrupt button, without being imported. */

export const PROGRESS_HOOK: unique symbol = Symbol.for("ruinlab.progress");

/** The progress bar of one computation, under the running cell. */
export interface CellProgress {
  update(progress: { fraction: number }): void;
  end(): void;
  /** Aborted when the user interrupts the kernel. */
  interrupted?: AbortSignal;
}

export interface ProgressHost {
  [PROGRESS_HOOK]?: () => CellProgress | undefined;
}
