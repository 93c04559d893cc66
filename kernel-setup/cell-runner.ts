/** Runs cells through tslab's executor, and reports results and errors as Jupyter's own message types. */
import { setImmediate } from "node:timers/promises";
import { format, inspect, types } from "node:util";
import { DISPLAY_HOOK, type DisplayHost, INTERRUPT_HOOK } from "../lib/display/output.js";
import { cellProgress } from "../lib/display/progress.js";
import { richOutput } from "../lib/display/show.js";
import { PROGRESS_HOOK, type ProgressHost } from "../lib/quantities/progress-hook.js";
import { createCompiler, suppliedPackages } from "./compiler.js";
import type { Outputs } from "./outputs.js";
import { type Converter, type Executor, type ExecutorModule, type JupyterModule, tslabRequire } from "./tslab.js";
import type { UsageLog } from "./usage.js";

export interface CellFailure {
  ename: string;
  evalue: string;
  traceback: string[];
}

export class CellRunner {
  readonly executor: Executor;
  count = 0;
  private failure: CellFailure | undefined;
  private compileErrors: string[] = [];
  private running = new AbortController();

  constructor(
    private readonly outputs: Outputs,
    usage: UsageLog,
  ) {
    const supplied = suppliedPackages(process.cwd());
    const patched = createCompiler(supplied);
    const compiler: Converter = {
      ...patched,
      convert: (...sources) => usage.compiling(() => patched.convert(...sources)),
    };
    const { createExecutor }: ExecutorModule = tslabRequire("./executor.js");
    this.executor = createExecutor(
      process.cwd(),
      { node: compiler, browser: compiler, close: compiler.close },
      {
        log: (result) => this.showResult(result),
        // tslab passes one value for an exception, and a format with its arguments for each compiler message.
        error: (...details) =>
          details.length > 1 ? this.compileErrors.push(format(...details)) : this.fail(details[0]),
      },
    );
    const scope = (globalThis as unknown as { __tslab__: { require: NodeJS.Require } }).__tslab__;
    scope.require = new Proxy(scope.require, { apply: (load, _, [name]) => load(supplied.get(name) ?? name) });

    (globalThis as ProgressHost)[PROGRESS_HOOK] = cellProgress;
    (globalThis as DisplayHost)[DISPLAY_HOOK] = (output, place) =>
      outputs.publish(place?.isUpdate ? "update_display_data" : "display_data", {
        ...output,
        ...(place && { transient: { display_id: place.id } }),
      });
    (tslabRequire("./jupyter.js") as JupyterModule).lastWriteDisplayData = (content, update) =>
      outputs.publish(update ? "update_display_data" : "display_data", content);
  }

  /** Stops the running cell, and the simulations that it started. */
  interrupt(): void {
    this.executor.interrupt();
    this.running.abort(new Error("the simulation was interrupted"));
  }

  /** Runs one cell, and returns its failure if it has one. */
  async run(code: string): Promise<CellFailure | undefined> {
    this.failure = undefined;
    this.compileErrors = [];
    this.running = new AbortController();
    (globalThis as DisplayHost)[INTERRUPT_HOOK] = this.running.signal;
    await this.executor.execute(code).catch((thrown) => this.fail(thrown));
    if (this.compileErrors.length > 0) {
      const evalue = this.compileErrors.join("\n");
      this.report({ ename: "CompileError", evalue, traceback: ["CompileError", ...this.compileErrors] });
    }
    // A promise that the cell left rejected is only noticed on the next turn of the event loop.
    await setImmediate();
    this.outputs.flush();
    return this.failure;
  }

  /** Reports something thrown by a cell, or later by a timer or promise that a cell started. */
  fail(thrown: unknown): void {
    const isError = types.isNativeError(thrown);
    const [ename, evalue] = isError ? [String(thrown.name), String(thrown.message)] : ["Error", format("%s", thrown)];
    const frames = isError && ename !== "Refusal" ? (thrown.stack?.match(/^ +at .*/gm) ?? []) : [];
    // The cell's own frames count lines of compiled code, and those below them belong to the kernel.
    const cell = frames.findIndex((frame) => frame.includes("evalmachine"));
    this.report({ ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames.slice(0, Math.max(cell, 0))] });
  }

  private report(failure: CellFailure): void {
    this.failure ??= failure;
    this.outputs.publish("error", failure);
  }

  private showResult(result: unknown): void {
    const text = (): string => (typeof result === "string" ? result : inspect(result, { depth: 4 }));
    const output = richOutput(result) ?? { data: { "text/plain": text() }, metadata: {} };
    this.outputs.publish("execute_result", { ...output, execution_count: this.count });
  }
}
