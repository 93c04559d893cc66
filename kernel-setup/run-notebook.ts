/** Runs a notebook from top to bottom in a kernel of its own. */

import { messageOf, Refusal } from "../lib/checks/refusal.js";
import type { Output } from "../lib/display/output.js";
import { type CellOutput, type CodeCell, hasTag, type Notebook, type Usage } from "../lib/notebook/document.js";
import { KernelClient } from "./client.js";
import type { Received } from "./wire.js";

/** The most characters that one notebook may output. Past that it fails, since nothing is ever cut short. */
const MAX_OUTPUT = 1e8;

/** Starting takes seconds, even when cells are given less. */
const MIN_START_SECONDS = 120;

export interface RunOptions {
  /** The kernel's working folder. */
  folder: string;
  /** How many seconds a cell may take. */
  timeout: number;
  signal: AbortSignal;
  /** Told the number of each code cell as it starts, counting all cells from 1. */
  onCell(number: number): void;
}

/** A copy of the notebook with fresh outputs. A failure rejects with a message that names the cell, and has its `cause`. */
export async function runNotebook(
  notebook: Notebook,
  options: RunOptions,
): Promise<{ executed: Notebook; usage: Usage }> {
  options.signal.throwIfAborted();
  const cells: Notebook["cells"] = notebook.cells.map((cell) =>
    cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell,
  );
  const byRequest = new Map<string, CodeCell>();
  const recorder = new Recorder();
  let current: CodeCell | undefined;
  let culprit: CodeCell | undefined;
  let lastWords = "";

  const record = (cell: CodeCell | undefined, message: Omit<Received, "parent">): void => {
    if (!cell) return;
    recorder.add(cell, message);
    const { ename, evalue } = message.content;
    const isFailure = message.type === "error" && !hasTag(cell, "raises-exception");
    if (!isFailure && recorder.size <= MAX_OUTPUT) return;
    culprit ??= cell;
    const tooMuch = `the notebook's output passed the limit of ${MAX_OUTPUT.toLocaleString("en")} characters`;
    const cause = ename === "Refusal" ? new Refusal(String(evalue)) : undefined;
    kernel.abort(isFailure ? new Error(`${ename}: ${evalue}`, { cause }) : new Error(tooMuch));
  };
  const kernel: KernelClient = new KernelClient({
    onMessage: (message) => record(byRequest.get(message.parent), message),
    onText: (name, text) => {
      if (name === "stderr") lastWords = (lastWords + text).slice(0, 2000);
      record(current, { type: "stream", content: { name, text } });
    },
  });
  const within = <Result>(seconds: number, step: Promise<Result>): Promise<Result> => {
    const late = new Error(`still running after ${seconds} s, so the kernel was stopped (--timeout allows longer)`);
    const timer = setTimeout(() => kernel.abort(late), seconds * 1000);
    return step.finally(() => clearTimeout(timer));
  };
  const interrupt = (): void => kernel.abort(options.signal.reason);
  options.signal.addEventListener("abort", interrupt);

  try {
    await within(Math.max(options.timeout, MIN_START_SECONDS), kernel.start(options.folder));
    for (const [index, cell] of cells.entries()) {
      if (cell.cell_type !== "code" || cell.source.trim() === "" || hasTag(cell, "skip-execution")) continue;
      current = cell;
      lastWords = "";
      options.onCell(index + 1);
      const { id, done } = kernel.execute(cell.source);
      byRequest.set(id, cell);
      await within(options.timeout, done);
    }
    const { usage } = await within(Math.max(options.timeout, 10), kernel.finish());
    return { executed: { ...notebook, cells }, usage: usage as Usage };
  } catch (error) {
    const cell = culprit ?? current;
    const opening = cell?.source.trim().split("\n")[0].slice(0, 60);
    const place = cell ? `cell ${cells.indexOf(cell) + 1} (${opening})` : "before the first cell";
    const language = String(
      (notebook.metadata.kernelspec as { language?: unknown } | undefined)?.language ?? "typescript",
    );
    const hint = /script/i.test(language)
      ? ""
      : `\nThe notebook was saved for ${language}, but ruinlab runs TypeScript.`;
    const message = `${place}: ${messageOf(error)}${hint}\n${culprit ? "" : lastWords}`.trim();
    throw new Error(message, { cause: error instanceof Error ? error.cause : undefined });
  } finally {
    options.signal.removeEventListener("abort", interrupt);
    await kernel.stop();
  }
}

/** Turns a kernel's messages into the outputs that a notebook stores. */
class Recorder {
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
