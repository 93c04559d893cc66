/** The bar at the foot of the window while the editor is open. */
import { button, element } from "../element.js";

export type Actions = Record<"runAll" | "stop" | "reset" | "restore" | "download", () => void>;

export interface BarState {
  message: string;
  /** How much of the work is done, while cells run. */
  fraction?: number;
  canRestore: boolean;
}

export class Toolbar {
  private readonly status = element("p", { role: "status" });
  private readonly progress = element("progress", { ariaLabel: "Progress of the run" });
  private readonly runAll: HTMLButtonElement;
  private readonly stop: HTMLButtonElement;
  private readonly restore: HTMLButtonElement;
  private readonly root: HTMLElement;

  constructor({ runAll, stop, reset, restore, download }: Actions) {
    this.runAll = button("Run all", runAll);
    this.stop = button("Stop", stop);
    this.restore = button("Restore edits", restore, "Bring back your last edits. They are not run");
    const buttons = [
      this.runAll,
      this.stop,
      button("Reset", reset, "Go back to the page as it was built"),
      this.restore,
      button("Download", download, "Save the notebook with your edits"),
    ];
    const parts = [this.progress, this.status, element("div", {}, ...buttons)];
    this.root = element("section", { className: "run-bar", ariaLabel: "Running cells" }, ...parts);
    document.querySelector("main")?.append(this.root);
  }

  show({ message, fraction, canRestore }: BarState): void {
    const isRunning = fraction !== undefined;
    const focused = document.activeElement;
    if (this.status.textContent !== message) this.status.textContent = message;
    this.root.dataset.running = String(isRunning);
    this.progress.hidden = !isRunning;
    this.progress.value = fraction ?? 0;
    // The button stays in the tab order, so that the focus is not lost when a run ends.
    this.stop.ariaDisabled = String(!isRunning);
    this.restore.hidden = !canRestore;
    if (focused === this.restore && !canRestore) this.runAll.focus();
  }
}
