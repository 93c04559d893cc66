import type { Output } from "../lib/display/output.js";
import type { CellOutput, CodeCell } from "../lib/notebook/document.js";
import type { Received } from "./wire.js";

/** Turns a kernel's messages into the outputs that a notebook stores. */
export class Recorder {
  /** The characters of output so far. */
  size = 0;
  private readonly sizes = new Map<CodeCell, number>();
  private readonly displays = new Map<unknown, CellOutput>();
  /** The cells whose output is cleared when their next one arrives. */
  private readonly clearing = new Set<CodeCell>();

  add(cell: CodeCell, { type, content }: Omit<Received, "parent">): void {
    const { transient, ...fields } = content;
    const displayId = (transient as { display_id?: string } | undefined)?.display_id;
    if (type === "execute_input") cell.execution_count = Number(content.execution_count);
    if (type === "clear_output" && content.wait) this.clearing.add(cell);
    else if (type === "clear_output") this.clear(cell);
    if (!["stream", "display_data", "update_display_data", "execute_result", "error"].includes(type)) return;
    if ((fields.metadata as Output["metadata"] | undefined)?.ruinlab?.isProgress) return;
    if (type !== "update_display_data" && this.clearing.has(cell)) this.clear(cell);
    const size = type === "stream" ? String(fields.text).length : JSON.stringify(fields).length;
    this.size += size;
    this.sizes.set(cell, (this.sizes.get(cell) ?? 0) + size);

    const last = cell.outputs.at(-1);
    if (type === "update_display_data") Object.assign(this.displays.get(displayId) ?? {}, fields);
    else if (type === "stream" && last?.output_type === "stream" && last.name === fields.name) last.text += fields.text;
    else {
      const output = { output_type: type, ...fields } as CellOutput;
      cell.outputs.push(output);
      if (displayId) this.displays.set(displayId, output);
    }
  }

  private clear(cell: CodeCell): void {
    this.size -= this.sizes.get(cell) ?? 0;
    this.sizes.delete(cell);
    this.clearing.delete(cell);
    cell.outputs = [];
  }
}
