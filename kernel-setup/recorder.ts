import type { Output } from "../lib/display/output.js";
import type { CellOutput, CodeCell } from "../lib/notebook/document.js";
import type { Received } from "./wire.js";

/** Turns a kernel's messages into the outputs that a notebook stores. */
export class Recorder {
  /** The characters of output so far. */
  size = 0;
  private readonly displays = new Map<unknown, CellOutput>();

  add(cell: CodeCell, { type, content }: Omit<Received, "parent">): void {
    const { transient, ...fields } = content;
    const displayId = (transient as { display_id?: string } | undefined)?.display_id;
    if (type === "execute_input") cell.execution_count = Number(content.execution_count);
    if (!["stream", "display_data", "update_display_data", "execute_result", "error"].includes(type)) return;
    if ((fields.metadata as Output["metadata"] | undefined)?.ruinlab?.isProgress) return;
    this.size += type === "stream" ? String(fields.text).length : JSON.stringify(fields).length;

    const last = cell.outputs.at(-1);
    if (type === "update_display_data") Object.assign(this.displays.get(displayId) ?? {}, fields);
    else if (type === "stream" && last?.output_type === "stream" && last.name === fields.name) last.text += fields.text;
    else {
      const output = { output_type: type, ...fields } as CellOutput;
      cell.outputs.push(output);
      if (displayId) this.displays.set(displayId, output);
    }
  }
}
