/** The editor as a whole: it ties the notebook, the worker, the cells' views and the bar together. */
import { hasTag } from "../../../notebook/tags.js";
import { Runner } from "../cells/runner.js";
import type { PageTools } from "../editing.js";
import { element } from "../element.js";
import { save } from "../save.js";
import { remembered } from "../switches.js";
import type { PageCell } from "./cell.js";
import { CellView, type State } from "./cell-view.js";
import { type Draft, EditedNotebook } from "./edited-notebook.js";
import { counted, lackNote } from "./notes.js";
import { RunQueue } from "./run-queue.js";
import { Toolbar } from "./toolbar.js";

const EDITED_NOTICE = "The code on this page has been edited. The text was written for the original.";

/**
 * In a long notebook, if marking the cells that an edit outdates takes longer than this, it waits for a pause in the
 * typing.
 */
const SLOW_REFRESH_MS = 50;
const TYPING_PAUSE_MS = 300;

/** This many cells get their editors at once. In a longer notebook, the rest get theirs as they come into view. */
const MAX_EAGER_EDITORS = 40;

export class Session {
  private readonly notebook: EditedNotebook;
  private readonly queue: RunQueue;
  private readonly toolbar: Toolbar;
  private readonly stem: string;
  /** Only a printed page shows it, since on a screen the bar says as much. */
  private readonly notice = element("p", { className: "notice edited", hidden: true }, EDITED_NOTICE);
  /** The edits of an earlier visit, or those that Reset took away. */
  private shelved: Draft | undefined;
  private refreshTook = 0;
  private refreshTimer: number | undefined;

  /** The page's link for downloading its notebook holds every cell, even those that the page leaves out. */
  constructor(
    private readonly tools: PageTools,
    workerCode: string,
  ) {
    const runner = new Runner(workerCode);
    const link = document.querySelector('.tools a[download$=".ipynb"]') as HTMLAnchorElement;
    const bytes = Uint8Array.from(atob(link.href.slice(link.href.indexOf(",") + 1)), (each) => each.charCodeAt(0));
    this.notebook = new EditedNotebook(new TextDecoder().decode(bytes));
    this.stem = link.download.replace(/\.ipynb$/, "");
    this.queue = new RunQueue(this.notebook, runner, () => this.refresh());
    this.shelved = parseDraft(remembered(tools.draftKey));
    for (const cell of this.notebook.cells) {
      const root = document.querySelector<HTMLElement>(`.cell[data-cell="${cell.id}"]`);
      if (root) this.attach(cell, root);
    }
    const download = (): void => save(link.download, this.notebook.toJson(), "application/x-ipynb+json");
    link.addEventListener("click", (event) => {
      event.preventDefault();
      download();
    });
    link.parentElement?.after(this.notice);
    this.toolbar = new Toolbar({
      runAll: () => this.queue.run(this.notebook.cells.filter(({ code }) => !code.isSkipped && code.source !== "")),
      stop: () => this.queue.running && this.queue.stop(),
      reset: () => this.reset(),
      restore: () => this.restore(),
      download,
    });
    this.refresh();
  }

  /** Without an `id`, the cursor goes to the parameters, or else to the first cell whose code is open. */
  focus(id?: string): void {
    const editable = this.notebook.cells.filter(({ view }) => view?.isEditable);
    const chosen =
      this.notebook.cellWith(id) ??
      editable.find(({ stored }) => hasTag(stored, "parameters")) ??
      editable.find(({ view }) => view?.root.querySelector(".input[open]")) ??
      editable[0];
    chosen?.view?.focus();
  }

  private attach(cell: PageCell, root: HTMLElement): void {
    const isLazy = this.notebook.cells.indexOf(cell) >= MAX_EAGER_EDITORS;
    const about = { source: cell.code.source, isAdded: cell.original === undefined, stem: this.stem, isLazy };
    cell.view = new CellView(root, about, this.tools, {
      declared: () => this.notebook.declaredFor(cell),
      onRun: () => this.queue.run([cell]),
      onAdd: () => this.add(cell).view?.focus(),
      onDiscard: () => this.discard(cell),
      onChange: (source) => {
        cell.write(source);
        cell.view?.list(source);
        this.notebook.update();
        this.edited();
      },
    });
  }

  private add(above: PageCell): PageCell {
    const { cells } = this.notebook;
    const cell = this.notebook.insertAfter(above);
    const root = CellView.blank(cell.id);
    const neighbour = cells.slice(0, cells.indexOf(cell)).findLast(({ view }) => view)?.view?.root;
    if (neighbour) neighbour.after(root);
    else document.querySelector(".cell[data-cell]")?.before(root);
    this.attach(cell, root);
    this.edited();
    return cell;
  }

  private discard(cell: PageCell): void {
    const { cells } = this.notebook;
    if (cell.original !== undefined) {
      cell.view?.setSource(cell.original);
      cell.view?.focus();
      this.showBuiltWhereCurrent();
      return;
    }
    const before = this.notebook.draft();
    const above = cells.slice(0, cells.indexOf(cell)).findLast(({ view }) => view?.isEditable);
    if ([this.queue.running, ...this.queue.waiting].some((job) => job?.cell === cell)) this.queue.stop();
    this.remove(cell);
    this.edited();
    if (cell.code.source.trim() !== "") this.shelved = before;
    above?.view?.focus();
    this.showBuiltWhereCurrent();
  }

  /** A cell on which no edit bears any more needs no run: the build's outputs hold for it again. */
  private showBuiltWhereCurrent(): void {
    const { notebook } = this;
    for (const cell of this.queue.running ? [] : notebook.cells) {
      if (cell.original === undefined || !notebook.isStale(cell) || notebook.differs(notebook.nodeOf(cell))) continue;
      cell.view?.resetOutputs();
      notebook.showBuilt(cell);
    }
    this.refresh();
  }

  private remove(cell: PageCell): void {
    cell.view?.remove();
    cell.view = undefined;
    this.notebook.remove(cell);
  }

  private edited(): void {
    const draft = this.notebook.draft();
    remembered(this.tools.draftKey, draft.length > 0 ? JSON.stringify(draft) : "");
    const refresh = (): void => {
      const start = performance.now();
      this.refresh();
      this.refreshTook = performance.now() - start;
    };
    clearTimeout(this.refreshTimer);
    if (this.refreshTook > SLOW_REFRESH_MS && this.notebook.cells.length > MAX_EAGER_EDITORS)
      this.refreshTimer = window.setTimeout(refresh, TYPING_PAUSE_MS);
    else refresh();
  }

  /** Takes every edit away, and leaves the outputs. */
  private undoEdits(): void {
    for (const cell of [...this.notebook.cells]) {
      if (cell.original === undefined) this.remove(cell);
      else if (cell.isEdited) cell.view?.setSource(cell.original);
    }
  }

  private reset(): void {
    const draft = this.notebook.draft();
    if (draft.length > 0) this.shelved = draft;
    this.queue.stop();
    this.queue.tally = { ...this.queue.tally, done: 0, isStopped: false };
    this.undoEdits();
    for (const cell of this.notebook.cells) {
      cell.code = { ...cell.code, draw: undefined };
      cell.view?.resetOutputs();
      this.notebook.showBuilt(cell);
    }
    this.notebook.update();
    this.edited();
  }

  /** The edits that this replaces can be restored in their turn. */
  private restore(): void {
    const { notebook, shelved = [] } = this;
    const present = notebook.draft();
    if (this.queue.running) this.queue.stop();
    this.undoEdits();
    const added = new Map<string | undefined, PageCell>();
    for (const { id, source, after } of shelved) {
      // The notebook may have been built again since, without the cell that was edited.
      const own = after === undefined ? notebook.cellWith(id) : undefined;
      const above = added.get(after) ?? notebook.cellWith(after) ?? notebook.cells[notebook.cells.length - 1];
      const cell = own?.view?.isEditable ? own : this.add(above);
      added.set(id, cell);
      cell.view?.setSource(source);
    }
    this.shelved = present.every((edit) => shelved.some(({ source }) => source === edit.source)) ? undefined : present;
    this.edited();
  }

  private stateOf(cell: PageCell): [State, string] {
    const { running, waiting } = this.queue;
    const node = this.notebook.nodeOf(cell);
    const isStale = this.notebook.isStale(cell);
    if (running?.cell === cell)
      return [
        "running",
        running.fraction === undefined ? "Running…" : `Simulating: ${Math.floor(100 * running.fraction)}%`,
      ];
    if (waiting.some((job) => job.cell === cell)) return ["waiting", "Waiting to run…"];
    const setback = node.lack ? lackNote(node.lack) : cell.setback?.version === node.version ? cell.setback.note : "";
    if (!isStale) {
      const kept = node.lack && cell.view?.hasOutputs ? " It keeps the output of the build." : "";
      return [cell.shown.hasFailed ? "failed" : "current", setback + kept];
    }
    if (setback) return ["stale", setback + (cell.view?.hasOutputs ? " The output below is out of date." : "")];
    const isOwn = cell.shown.source !== cell.code.source;
    return [
      "stale",
      isOwn ? "Edited. Press Shift-Enter to run it." : "Out of date, since a cell that it needs has changed.",
    ];
  }

  private refresh(): void {
    const { cells } = this.notebook;
    for (const cell of cells) cell.view?.show(...this.stateOf(cell), cell.isEdited);
    const isEdited = cells.some((cell) => cell.isEdited);
    this.notice.hidden = !isEdited;
    const { running, waiting, tally } = this.queue;
    const canRestore = this.shelved !== undefined;
    if (running) {
      const total = tally.done + 1 + waiting.length;
      const fraction = (tally.done + (running.fraction ?? 0)) / total;
      this.toolbar.show({ message: `Running cell ${tally.done + 1} of ${total}…`, fraction, canRestore });
      return;
    }
    const stale = cells.filter((cell) => cell.view && this.notebook.isStale(cell)).length;
    const sentences = [
      tally.isStopped
        ? "Stopped."
        : tally.done > 0 && `Ran ${counted(tally.done, "cell")} in ${tally.seconds.toFixed(2)} s.`,
      tally.done > 0 && tally.failed > 0 && `${tally.failed} failed.`,
      stale > 0 && `${counted(stale, "cell")} ${stale === 1 ? "is" : "are"} out of date.`,
      isEdited && stale === 0 && "The text is for the original code.",
    ].filter(Boolean);
    this.toolbar.show({ message: sentences.join(" ") || "Edit a cell, then press Shift-Enter.", canRestore });
  }
}

function parseDraft(text: string | null): Draft | undefined {
  try {
    const draft: Draft = JSON.parse(text ?? "");
    return draft.every(({ id, source }) => typeof id === "string" && typeof source === "string") ? draft : undefined;
  } catch {
    return undefined;
  }
}
