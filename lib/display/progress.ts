/** A progress bar under the running cell, which appears only if the work takes a while and is cleared at its end. */
import type { CellProgress } from "../quantities/progress-hook.js";
import { DISPLAY_HOOK, type DisplayHost, INTERRUPT_HOOK } from "./output.js";

/** The bar waits this long before it appears, so that a quick computation does not make it flash. */
const DELAY_MS = 1000;

/** Each redraw is a message to the front end, so there are only a few a second. */
const REDRAW_MS = 250;

/** Outside a notebook there is no cell to draw under, and this gives nothing. */
export function cellProgress(): CellProgress | undefined {
  const display = (globalThis as DisplayHost)[DISPLAY_HOOK];
  if (!display) return undefined;
  const id = `ruinlab-progress-${Math.random()}`;
  let due = performance.now() + DELAY_MS;
  let isShown = false;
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
      due = performance.now() + REDRAW_MS;
      const text = `Simulating: ${Math.floor(100 * fraction)}%`;
      draw(`<label><progress value="${fraction}"></progress> ${text}</label>`, text);
    },
    end() {
      if (isShown) draw("", "");
    },
  };
}
