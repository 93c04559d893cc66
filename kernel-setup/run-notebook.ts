/** Runs a notebook from top to bottom in a kernel of its own. */

import { messageOf, Refusal } from "../lib/checks/refusal.js";
import { type CodeCell, hasTag, type Notebook, type Usage } from "../lib/notebook/document.js";
import { numberOf } from "../lib/notebook/tags.js";
import { KernelClient } from "./client.js";
import { Recorder } from "./recorder.js";
import type { Received } from "./wire.js";

/** A notebook that outputs more characters than this fails. Its outputs are held in memory, and are never truncated. */
const MAX_OUTPUT_CHARACTERS = 1e8;

/** The kernel gets at least this long to start, however short the cells' timeout is. A busy machine may need it. */
const MIN_START_SECONDS = 120;

/** It gets at least this long to shut down, since it first waits for timers that cells left running. */
const MIN_SHUTDOWN_SECONDS = 10;

/**
 * If the kernel dies, the message quotes this many characters of its standard error: enough for a crash report's head.
 */
const MAX_STDERR_QUOTED = 2000;

/** A message names a cell by its number, and by this many characters of its first line. */
const MAX_SOURCE_QUOTED = 60;

export interface RunOptions {
  /** The kernel's working folder. */
  folder: string;
  /** How many seconds a cell may take. */
  timeout: number;
  signal: AbortSignal;
  /** Called with the number of each code cell as it starts, counting all cells from 1. */
  onCell(number: number): void;
}

/**
 * A copy of the notebook with fresh outputs. A failure rejects with a message that names the cell, and has its `cause`.
 */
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
  let failedCell: CodeCell | undefined;
  let cellStderr = "";

  const record = (cell: CodeCell | undefined, message: Omit<Received, "parent">): void => {
    if (!cell) return;
    recorder.add(cell, message);
    const { ename, evalue, traceback } = message.content;
    const isFailure = message.type === "error" && !hasTag(cell, "raises-exception");
    if (!isFailure && recorder.size <= MAX_OUTPUT_CHARACTERS) return;
    failedCell ??= cell;
    const tooMuch = `the notebook's output passed the limit of ${MAX_OUTPUT_CHARACTERS.toLocaleString("en")} characters`;
    const cause = ename === "Refusal" ? new Refusal(String(evalue)) : undefined;
    kernel.abort(isFailure ? new Error([traceback].flat().join("\n"), { cause }) : new Error(tooMuch));
  };
  const kernel: KernelClient = new KernelClient({
    onMessage: (message) => record(byRequest.get(message.parent), message),
    onText: (name, text) => {
      if (name === "stderr") cellStderr = (cellStderr + text).slice(0, MAX_STDERR_QUOTED);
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
      cellStderr = "";
      options.onCell(index + 1);
      const { id, done } = kernel.execute(cell.source);
      byRequest.set(id, cell);
      await within(options.timeout, done);
    }
    const { usage } = await within(Math.max(options.timeout, MIN_SHUTDOWN_SECONDS), kernel.finish());
    return { executed: { ...notebook, cells }, usage: usage as Usage };
  } catch (error) {
    const cell = failedCell ?? current;
    const opening = cell?.source.trim().split("\n")[0].slice(0, MAX_SOURCE_QUOTED);
    const place = cell ? `cell ${numberOf(cell, cells)} (${opening})` : "before the first cell";
    const language = String(
      (notebook.metadata.kernelspec as { language?: unknown } | undefined)?.language ?? "typescript",
    );
    const hint = /script/i.test(language)
      ? ""
      : `\nThe notebook was saved for ${language}, but ruinlab runs TypeScript.`;
    const message = `${place}: ${messageOf(error)}${hint}\n${failedCell ? "" : cellStderr}`.trim();
    throw new Error(message, { cause: error instanceof Error ? error.cause : undefined });
  } finally {
    options.signal.removeEventListener("abort", interrupt);
    await kernel.stop();
  }
}
