/** A code cell of the notebook that is being edited. */
import { hasTag } from "../../../notebook/tags.js";
import type { GraphCell } from "../cells/graph.js";
import { type Failure, syntaxFailure, toJavaScript } from "../cells/javascript.js";
import { type Step, stepsOf } from "../cells/steps.js";
import type { CellView } from "./cell-view.js";

/** A cell as the notebook's file has it. */
export interface StoredCell {
  id: string;
  cell_type: string;
  source: string[];
  metadata: Record<string, unknown>;
}

/** A cell's code at one moment. A run uses the code of the moment at which it was asked for. */
export interface Code extends GraphCell {
  javascript: string;
  syntaxError?: Failure;
}

export class PageCell {
  /** Missing for a cell that the page leaves out. */
  view: CellView | undefined;
  code: Code;
  /** The version and the text that its outputs belong to, and the cells that it depended on then. */
  shown: { version?: number; source?: string; ancestors: Set<string>; hasFailed?: boolean } = { ancestors: new Set() };
  /** Why the last attempt to run it gave no new output. It holds for one version. */
  setback: { version: number; note: string } | undefined;

  /** `original` is its text in the notebook as built. A cell that the reader added has none. */
  constructor(
    readonly stored: StoredCell,
    readonly original?: string,
  ) {
    const [isSkipped, mayThrow] = ["skip-execution", "raises-exception"].map((tag) => hasTag(stored, tag));
    this.code = { id: stored.id, source: "", javascript: "", steps: [], isSkipped, mayThrow };
    this.write(original ?? "");
  }

  get id(): string {
    return this.stored.id;
  }

  get isEdited(): boolean {
    return this.code.source !== this.original;
  }

  write(source: string): void {
    try {
      const javascript = toJavaScript(source);
      this.code = { ...this.code, source, javascript, steps: stepsOf(javascript), syntaxError: undefined };
    } catch (error) {
      // Half-typed code is taken to declare what it last did, with values that are not known. Where a failure does not
      // hold up the other cells, it declares nothing.
      const steps = this.code.steps.map((step): Step => ({ ...step, text: `${step.text.replace(/\0$/, "")}\0` }));
      this.code = { ...this.code, source, steps: this.code.mayThrow ? [] : steps, syntaxError: syntaxFailure(error) };
    }
  }
}
