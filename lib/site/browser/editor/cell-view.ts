/** A code cell as the reader sees it while editing: its editor, its buttons, its state and its outputs. */
import type { CellOutput } from "../../../notebook/document.js";
import { highlight } from "../../pages/markup.js";
import type { Failure } from "../cells/javascript.js";
import type { PageTools } from "../editing.js";
import { button, element } from "../element.js";
import { CodeEditor, type CodeEvents } from "./code-editor.js";
import { OutputBox } from "./output-box.js";

export interface CellEvents extends CodeEvents {
  onAdd(): void;
  /** Takes an added cell away, and gives any other its first text. */
  onDiscard(): void;
}

/** How a cell stands. Only a `current` or a `failed` one shows what its code gives now. */
export type State = "current" | "failed" | "stale" | "waiting" | "running";

export class CellView {
  private readonly outputs: OutputBox;
  private editor: CodeEditor | undefined;
  /** Gives the cell its editor, if it has code and no editor yet. */
  private readonly open: () => CodeEditor | undefined;
  private readonly input: HTMLDetailsElement | null;
  private readonly note = element("p", { className: "cell-note", hidden: true });
  private readonly discard: HTMLButtonElement;

  /** The markup that the build gives a cell, for one that the reader adds. */
  static blank(id: string): HTMLElement {
    const code = element("pre", { className: "source" }, element("code"));
    const input = element("details", { className: "input", open: true }, element("summary", {}, "Your cell"), code);
    const root = element("div", { className: "cell" }, input, element("div", { className: "outputs" }));
    root.dataset.cell = id;
    return root;
  }

  constructor(
    readonly root: HTMLElement,
    { source, isAdded, stem, isLazy }: { source: string; isAdded: boolean; stem: string; isLazy: boolean },
    tools: PageTools,
    events: CellEvents,
  ) {
    const box = root.querySelector(".outputs") as HTMLElement;
    this.outputs = new OutputBox(box, stem, tools);
    this.input = root.querySelector(":scope > .input");
    this.discard = button(isAdded ? "Remove" : "Revert", events.onDiscard);
    const watcher = new IntersectionObserver((entries) => entries.some((each) => each.isIntersecting) && this.open());
    this.open = () => {
      watcher.disconnect();
      this.editor ??= this.input ? new CodeEditor(this.input, source, events) : undefined;
      return this.editor;
    };
    if (isLazy) watcher.observe(root);
    else this.open();
    const run = button("Run", events.onRun, "Shift-Enter");
    run.ariaKeyShortcuts = "Shift+Enter";
    this.input?.after(element("div", { className: "cell-tools" }, this.discard, run));
    (box.parentElement === root ? box : (box.parentElement as Element)).before(this.note);
    if (this.input || box.hasChildNodes())
      root.append(element("div", { className: "cell-add" }, button("+ Add a cell", events.onAdd)));
  }

  show(state: State, note: string, canDiscard: boolean): void {
    if (this.root.dataset.state !== state) this.root.dataset.state = state;
    if (this.note.textContent !== note) this.note.textContent = note;
    this.note.toggleAttribute("hidden", !note);
    this.discard.toggleAttribute("hidden", !canDiscard);
  }

  /** A failure unfolds the cell, and marks its line. */
  async draw(outputs: CellOutput[], failure?: Failure): Promise<void> {
    (failure ? this.open() : this.editor)?.markFailure(failure);
    if (failure) {
      this.unfold(this.outputs.box);
      this.unfold(this.input);
    }
    await this.outputs.draw(outputs);
  }

  setSource(source: string): void {
    this.open()?.replace(source);
  }

  /** An editor draws only the lines in view, so a printed page gets the plain listing, with the present text. */
  list(source: string): void {
    const code = this.input?.querySelector("pre.source > code");
    if (code) code.innerHTML = highlight(source, "typescript");
  }

  resetOutputs(): void {
    this.editor?.markFailure();
    this.outputs.reset();
  }

  get hasOutputs(): boolean {
    return this.outputs.box.hasChildNodes();
  }

  get isEditable(): boolean {
    return this.input !== null;
  }

  focus(): void {
    this.unfold(this.input);
    this.open()?.focus();
  }

  remove(): void {
    this.editor?.destroy();
    this.outputs.destroy();
    this.root.remove();
  }

  private unfold(inner: Element | null): void {
    for (let fold = inner?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  }
}
