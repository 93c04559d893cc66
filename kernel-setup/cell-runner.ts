/** Runs cells through tslab's executor, and reports results and errors as Jupyter's own message types. */
import { setImmediate } from "node:timers/promises";
import { format, inspect, types } from "node:util";
import { DISPLAY_HOOK, type DisplayHost, INTERRUPT_HOOK, type Output } from "../lib/display/output.js";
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

/** Offsets count UTF-16 units. Each match replaces the text from `start` up to `end`. */
export interface Completions {
  matches: string[];
  start: number;
  end: number;
  /** For each match, what it is, such as "function" or "property". */
  kinds: string[];
}

export type Completeness = { status: "complete" | "invalid" } | { status: "incomplete"; indent: string };

export type Evaluation = ({ status: "ok" } & Output) | ({ status: "error" } & CellFailure);

export class CellRunner {
  /** Only for tslab's own request handler. It goes once nothing uses that. */
  readonly executor: Executor;
  /** The execution count. The caller raises it before `run`, which labels the result and the cell's lines with it. */
  count = 0;
  private onResult = (result: unknown): void => this.showResult(result);
  private isEvaluating = false;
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
        log: (result) => this.onResult(result),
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

  /** The value of an expression, which is not published. Call it only between cells. */
  async evaluate(expression: string): Promise<Evaluation> {
    let value: unknown;
    this.isEvaluating = true;
    this.onResult = (result) => {
      value = result;
    };
    const failure = await this.execute(`(${expression}\n)`);
    this.isEvaluating = false;
    return failure ? { status: "error", ...failure } : { status: "ok", ...outputOf(value) };
  }

  /** What may be typed at `offset`. */
  complete(code: string, offset: number): Completions {
    const { candidates, start, end } = this.executor.complete(code, offset);
    return { matches: candidates, start, end, kinds: candidates.map(() => "text") };
  }

  /** Help on the name or the call at `offset`, by MIME type. `detail` is Jupyter's level, 0 or 1. */
  inspect(code: string, offset: number, _detail = 0): Output["data"] | undefined {
    const info = this.executor.inspect(code, offset);
    return info && { "text/plain": tslabRequire("./inspect.js").printQuickInfo(info) };
  }

  /** Whether a console should run the code, or wait for another line. */
  isComplete(code: string): Completeness {
    const { completed, indent } = tslabRequire("./converter.js").isCompleteCode(code);
    return completed ? { status: "complete" } : { status: "incomplete", indent };
  }

  /** Runs one cell, and returns its failure if it has one. A `silent` cell publishes no result. */
  run(code: string, { silent = false }: { silent?: boolean } = {}): Promise<CellFailure | undefined> {
    this.onResult = silent ? () => {} : (result) => this.showResult(result);
    return this.execute(code);
  }

  private async execute(code: string): Promise<CellFailure | undefined> {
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
    if (!this.isEvaluating) this.outputs.publish("error", failure);
  }

  private showResult(result: unknown): void {
    this.outputs.publish("execute_result", { ...outputOf(result), execution_count: this.count });
  }
}

function outputOf(result: unknown): Output {
  const text = (): string => (typeof result === "string" ? result : inspect(result, { depth: 4 }));
  return richOutput(result) ?? { data: { "text/plain": text() }, metadata: {} };
}
