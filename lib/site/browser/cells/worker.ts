/** Runs in a page's web worker, and runs the cells that it is sent against the notebook's scope. */
import { format, inspect } from "node-inspect-extracted";
import { CLEAR_HOOK, DISPLAY_HOOK, type DisplayHost } from "../../../display/output.js";
import { richOutput } from "../../../display/show.js";
import { plainMessage, Scope } from "../../../notebook/scope/index.js";
import { PROGRESS_HOOK, type ProgressHost } from "../../../quantities/progress-hook.js";
import { consoleFor } from "./console.js";
import type { Failure } from "./javascript.js";
import { FILE_FUNCTIONS, lackFor, type PAGE_MODULES } from "./modules.js";
import { BATCH_MS, type Batch, Outbox } from "./outbox.js";

export interface CellTask {
  source: string;
  javascript: string;
  /** The names to take out of the scope first. */
  forget: string[];
}

export interface Outcome {
  failure?: Failure;
  /** What the cell turned out to need, and a page lacks. */
  lack?: string;
}

/** `run` counts the tasks from 1. An output or a failure may come after its task is done, from a timer. */
export type Message = { run: number } & (
  | { batch: Batch }
  | { fraction: number }
  | { late: Failure }
  | { done: Outcome }
);

/** Enough frames to reach the cell from deep inside the library. */
const STACK_FRAMES = 100;

class Lacking extends Error {}

/** A value as Node shows it. A browser does not let `inspect` see into a promise, so that is asked for its result. */
async function textOf(value: unknown): Promise<string> {
  if (typeof value === "string") return value;
  if (!(value instanceof Promise)) return inspect(value, { depth: 4 });
  const pending = Symbol();
  const result = await Promise.race([value, pending]);
  return `Promise { ${result === pending ? "<pending>" : inspect(result, { depth: 3 })} }`;
}

export function serveCells(modules: Record<(typeof PAGE_MODULES)[number], object>): void {
  // A cell may replace the global one.
  const post = globalThis.postMessage.bind(globalThis) as (message: Message) => void;
  const sources: string[][] = [];
  const send = (batch: Batch): void => post({ run: sources.length, batch });
  let outbox = new Outbox(send);
  let reportedAt = 0;
  let isRunning = false;
  let unheard: Failure | undefined;

  Object.assign(
    console,
    consoleFor((stream, text) => outbox.print(stream, text)),
  );
  (globalThis as DisplayHost)[DISPLAY_HOOK] = (output) => outbox.display(output);
  (globalThis as DisplayHost)[CLEAR_HOOK] = (wait) => outbox.clear(wait);
  (globalThis as ProgressHost)[PROGRESS_HOOK] = () => ({
    update({ fraction }) {
      if (performance.now() - reportedAt < BATCH_MS) return;
      reportedAt = performance.now();
      post({ run: sources.length, fraction });
    },
    end() {},
  });
  Error.stackTraceLimit = STACK_FRAMES;

  const lacking = (what: string) => (): never => {
    throw new Lacking(what);
  };
  const known: Record<string, object> = {
    ...modules,
    "ruinlab/claims": {
      ...modules["ruinlab/claims"],
      ...Object.fromEntries(FILE_FUNCTIONS.map((name) => [name, lacking("files")])),
    },
  };
  const scope = new Scope({
    // A cell may import what a page lacks, as long as it does not use it.
    import: async (module) => {
      const lack = lackFor(module);
      if (!lack) return known[module];
      return new Proxy({}, { has: () => true, get: (_, key) => (key === "then" ? undefined : lacking(lack)()) });
    },
  });

  const failureOf = (thrown: unknown, statementLine?: number): Failure => {
    if (!(thrown instanceof Error)) return { name: "Error", message: format("%s", thrown), line: statementLine };
    const frames = Array.from(String(thrown.stack).matchAll(/ruinlab-run-(\d+):(\d+):/g), ([, run, line]) => [
      +run,
      +line,
    ]);
    const own = frames.findIndex(([run]) => run === sources.length);
    const others = (own < 0 ? frames : frames.slice(0, own)).map(
      ([run, line]) => `line ${line} of an earlier cell: ${sources[run - 1][line - 1]?.trim()}`,
    );
    const { name, message } = thrown;
    return {
      name,
      message: plainMessage(message),
      line: frames[own]?.[1] ?? statementLine,
      trail: [...new Set(others)],
    };
  };
  const onUnheard = (event: Event, thrown: unknown): void => {
    event.preventDefault();
    if (isRunning) unheard ??= failureOf(thrown);
    else post({ run: sources.length, late: failureOf(thrown) });
  };
  addEventListener("error", (event) => onUnheard(event, event.error));
  addEventListener("unhandledrejection", (event) => onUnheard(event, event.reason));

  const run = async ({ javascript, forget }: CellTask): Promise<Outcome> => {
    let offset = 0;
    try {
      for (const name of forget) scope.forget(name);
      const { value } = await scope.run(scope.compile(javascript), {
        // biome-ignore lint/security/noGlobalEval: to run the reader's own cell is the purpose.
        evaluate: (code) => globalThis.eval(`${code}\n//# sourceURL=ruinlab-run-${sources.length}`),
        onStatement: (at) => {
          offset = at;
        },
      });
      if (value !== undefined && value !== null)
        outbox.display(richOutput(value) ?? { data: { "text/plain": await textOf(value) }, metadata: {} });
      // A promise that the cell left rejected is only noticed on a later turn of the event loop.
      for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
      return { failure: unheard };
    } catch (thrown) {
      if (thrown instanceof Lacking) return { lack: thrown.message };
      return { failure: failureOf(thrown, javascript.slice(0, offset).split("\n").length) };
    }
  };
  addEventListener("message", async ({ data }: MessageEvent<CellTask>) => {
    outbox.flush();
    sources.push(data.source.split("\n"));
    outbox = new Outbox(send);
    unheard = undefined;
    isRunning = true;
    const done = await run(data);
    isRunning = false;
    outbox.flush();
    post({ run: sources.length, done });
  });
}
