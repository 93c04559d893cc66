/** Runs cells in one scope, and reports results and errors as Jupyter's own message types. */
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";
import { runInNewContext, runInThisContext } from "node:vm";
import { DISPLAY_HOOK, type DisplayHost, INTERRUPT_HOOK, type Output } from "../lib/display/output.js";
import { cellProgress } from "../lib/display/progress.js";
import { richOutput } from "../lib/display/show.js";
import { type CompiledCell, Scope } from "../lib/notebook/scope/index.js";
import { PROGRESS_HOOK, type ProgressHost } from "../lib/quantities/progress-hook.js";
import { NotebookCompiler } from "./cells/compiler.js";
import { type Completeness, completenessOf } from "./cells/completeness.js";
import type { Completions } from "./cells/completion.js";
import { Modules } from "./cells/modules.js";
import { Sources } from "./cells/sources.js";
import { type CellFailure, ofMistakes, pendingNote, type Script, Tracebacks } from "./cells/tracebacks.js";
import type { Transpiled } from "./cells/transpile.js";
import type { Outputs } from "./outputs.js";
import { type JupyterModule, type MetadataModule, tslabRequire } from "./tslab.js";
import type { UsageLog } from "./usage.js";

export type { CellFailure, Completeness, Completions };

export type Evaluation = ({ status: "ok" } & Output) | ({ status: "error" } & CellFailure);

type Outcome = { value: unknown } | { failure: CellFailure };

/** An error keeps this many frames. With Node's 10, one from deep in a solver would not reach the cell. */
const STACK_FRAMES = 50;

/** A plain object is shown to this depth. */
const INSPECT_DEPTH = 4;

export class CellRunner {
  /** The execution count. The caller raises it before `run`, which labels the result and the cell's lines with it. */
  count = 0;
  private readonly sources = new Sources(process.cwd());
  private readonly tracebacks = new Tracebacks();
  private readonly compiler = new NotebookCompiler(this.sources);
  private readonly modules = new Modules(this.sources, this.tracebacks);
  private readonly scope: Scope;
  private failure: CellFailure | undefined;
  private running = new AbortController();

  constructor(
    private readonly outputs: Outputs,
    private readonly usage: UsageLog,
  ) {
    const { folder } = this.sources;
    const file = join(folder, "cell.ts");
    this.scope = new Scope({
      import: (specifier) => this.modules.import(specifier, file),
      meta: this.modules.metaOf(file),
      locals: { require: this.modules.requireFrom(file), exports: this.exportsView(), __dirname: folder },
    });
    Error.stackTraceLimit = STACK_FRAMES;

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
    this.running.abort(Object.assign(new Error("the cell was interrupted"), { name: "Interrupted", stack: "" }));
  }

  /** Runs one cell, and returns its failure if it has one. A `silent` cell publishes no result. */
  async run(code: string, { silent = false }: { silent?: boolean } = {}): Promise<CellFailure | undefined> {
    this.failure = undefined;
    try {
      const outcome = await this.execute(code, silent ? "a silent cell" : `cell [${this.count}]`);
      if ("failure" in outcome) this.report(outcome.failure);
      else if (!silent && outcome.value !== undefined && outcome.value !== null)
        this.outputs.publish("execute_result", { ...outputOf(outcome.value), execution_count: this.count });
    } catch (thrown) {
      this.fail(thrown);
    }
    // A promise that the cell left rejected is only noticed on the next turn of the event loop.
    await setImmediate();
    return this.failure;
  }

  /** The value of an expression, which is not published. Call it only between cells. */
  async evaluate(expression: string): Promise<Evaluation> {
    try {
      const outcome = await this.execute(`(${expression}\n)`, "an expression");
      return "failure" in outcome
        ? { status: "error", ...outcome.failure }
        : { status: "ok", ...outputOf(outcome.value) };
    } catch (thrown) {
      return { status: "error", ...this.tracebacks.ofThrown(thrown) };
    }
  }

  /** What may be typed at `offset`. */
  complete(code: string, offset: number): Completions {
    return this.compiler.complete(code, offset);
  }

  /** Help on the name or the call at `offset`, by MIME type. Both of Jupyter's levels of detail get all of it. */
  inspect(code: string, offset: number, _detail = 0): Output["data"] | undefined {
    const text = this.compiler.help(code, offset);
    return text === undefined ? undefined : { "text/plain": text };
  }

  /** Whether a console should run the code, or wait for another line. */
  isComplete(code: string): Completeness {
    return completenessOf(code);
  }

  /** Reports something thrown outside the flow of a cell, as by a timer or a promise that one started. */
  fail(thrown: unknown): void {
    this.report(this.tracebacks.ofThrown(thrown));
  }

  private report(failure: CellFailure): void {
    this.failure ??= failure;
    this.outputs.publish("error", failure);
  }

  private async execute(code: string, label: string): Promise<Outcome> {
    this.running = new AbortController();
    (globalThis as DisplayHost)[INTERRUPT_HOOK] = this.running.signal;
    this.modules.refresh();

    // tslab's comments at the head of a cell: `@module name` makes it a module, and `@browser` keeps it from running.
    const { module, jsx, mode } = (tslabRequire("./metadata.js") as MetadataModule).getCodeMetadata(code);
    if (module) this.sources.addCellModule(`${module}.ts${jsx ? "x" : ""}`, code);
    if (mode === "browser") return { value: undefined };
    const compiled = this.usage.compiling(() => this.compiler.compile(module ? `import "./${module}";` : code));
    if ("mistakes" in compiled) return { failure: ofMistakes(compiled.mistakes) };
    if (module) return { value: undefined };

    let cell: CompiledCell;
    try {
      cell = this.scope.compile(compiled.javascript);
    } catch (error) {
      // The type checker lets a few mistakes through, such as those in a regular expression.
      const { message, pos } = error as SyntaxError & { pos?: number };
      if (pos === undefined) throw error;
      const start = compiled.sourceOffset(pos);
      const mistake = { message: message.replace(/ \(\d+:\d+\)$/, "."), source: code, start, end: start };
      return { failure: ofMistakes([mistake]) };
    }
    if (compiled.pending.length > 0) process.stderr.write(pendingNote(compiled.pending));
    // Without `await`, the two promises are linked by a microtask, which stopping a busy loop would discard.
    return await this.start(code, label, compiled, cell);
  }

  private async start(code: string, label: string, compiled: Transpiled, cell: CompiledCell): Promise<Outcome> {
    const { signal } = this.running;
    const script: Script = {
      label,
      source: code,
      code: cell.code,
      sourceOffset: (offset) => {
        const inJavaScript = cell.sourceOffset(offset);
        return inJavaScript === undefined ? undefined : compiled.sourceOffset(inJavaScript);
      },
    };
    const filename = this.tracebacks.register(script);
    let statement = 0;
    let hasStarted = false;
    const options = {
      signal,
      evaluate: (text: string) => runInThisContext(text, { filename, displayErrors: false }),
      enter: (start: () => unknown) =>
        runInNewContext("start()", { start }, { breakOnSigint: true, displayErrors: false }),
      onStart: () => {
        hasStarted = true;
      },
      onStatement: (offset: number) => {
        // A cell that was interrupted while it waited goes no further when its wait ends.
        signal.throwIfAborted();
        statement = offset;
      },
    };
    try {
      // A busy loop is stopped by unwinding its stack, so the cell gets a stack that this function is not on.
      const outcome = await new Promise<Outcome>((resolve, reject) => {
        signal.addEventListener("abort", () => reject(signal.reason));
        queueMicrotask(() => this.scope.run(cell, options).then(resolve, reject));
      });
      this.compiler.remember(code);
      return outcome;
    } catch (thrown) {
      const offset = compiled.sourceOffset(statement);
      if (hasStarted) this.compiler.remember(code, offset);
      return { failure: this.tracebacks.ofThrown(thrown, { script, offset }) };
    }
  }

  /** In tslab, `exports` holds the notebook's variables. */
  private exportsView(): object {
    const isName = (key: string | symbol): key is string => typeof key === "string" && this.scope.has(key);
    return new Proxy(
      {},
      {
        get: (own, key) => (isName(key) ? this.scope.get(key) : Reflect.get(own, key)),
        set: (own, key, value) => (isName(key) ? this.scope.set(key, value) : Reflect.set(own, key, value)),
        has: (own, key) => isName(key) || key in own,
        ownKeys: (own) => [...new Set([...this.scope.names(), ...Reflect.ownKeys(own)])],
        getOwnPropertyDescriptor: (own, key) =>
          isName(key) ? { enumerable: true, configurable: true } : Reflect.getOwnPropertyDescriptor(own, key),
      },
    );
  }
}

function outputOf(result: unknown): Output {
  const text = (): string => (typeof result === "string" ? result : inspect(result, { depth: INSPECT_DEPTH }));
  return richOutput(result) ?? { data: { "text/plain": text() }, metadata: {} };
}
