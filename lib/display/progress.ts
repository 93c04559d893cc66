/** A progress bar under the running cell, which appears only if the work takes a while and is cleared at its end. */
import { DISPLAY_HOOK, type DisplayHost, INTERRUPT_HOOK } from "./output.js";

/** In milliseconds. */
const [PATIENCE, INTERVAL] = [1000, 250];

export interface CellProgress {
  update(progress: { fraction: number }): void;
  end(): void;
  /** Aborted when the user interrupts the kernel. */
  interrupted?: AbortSignal;
}

/** Nothing, outside a notebook. */
export function cellProgress(): CellProgress | undefined {
  const display = (globalThis as DisplayHost)[DISPLAY_HOOK];
  if (!display) return undefined;
  const id = `ruinlab-progress-${Math.random()}`;
  let [due, isShown] = [performance.now() + PATIENCE, false];
  const draw = (html: string, text: string): void => {
    display(
      { data: { "text/html": html, "text/plain": text }, metadata: { ruinlab: { isProgress: true } } },
      { id, isUpdate: isShown },
    );
    isShown = true;
  };
  return {
    interrupted: (globalThis as DisplayHost)[INTERRUPT_HOOK],
    update({ fraction }) {
      if (performance.now() < due) return;
      due = performance.now() + INTERVAL;
      const text = `Simulating: ${Math.floor(100 * fraction)}%`;
      draw(`<label><progress value="${fraction}"></progress> ${text}</label>`, text);
    },
    end() {
      if (isShown) draw("", "");
    },
  };
}
