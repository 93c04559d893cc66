/** The main thread's side of the kernel: it does the jobs that the socket thread sends, one at a time. */
import { setImmediate, setTimeout } from "node:timers/promises";
import { messageOf } from "../lib/checks/refusal.js";
import { CLEAR_HOOK, type DisplayHost } from "../lib/display/output.js";
import { CellRunner, type Evaluation } from "./cell-runner.js";
import type { Jobs } from "./job-types.js";
import { signalGroup } from "./kill.js";
import { Outputs } from "./outputs.js";
import { hasPlotlyExtension } from "./plotly-extension.js";
import { allowTermination, TERMINATED } from "./termination.js";
import { SHARED, type ToCells, type ToSockets } from "./threads.js";
import { UsageLog } from "./usage.js";

/** How long a shutdown waits for what cells left running. */
const LINGER_MS = 2000;

/** How often it looks whether that has finished. */
const POLL_MS = 20;

/** Node's names for the timers, file requests and child processes that a build waits for, since they may still print. */
const MAY_PRINT = /^(Timeout|Immediate|FSReq|ProcessWrap)/;

/** In Jupyter, a shutdown waits only for files to be written. */
const MAY_WRITE = /^FSReq/;

/** An interrupted cell has reported its failure after this many turns of the event loop. */
const SETTLING_TURNS = 3;

interface Link {
  post(message: ToSockets): void;
  shared: Int32Array;
  isBuild: boolean;
}

/** Returns the function that takes each message of the socket thread. */
export function serveJobs({ post, shared, isBuild }: Link): (message: ToCells) => Promise<void> {
  const outputs = new Outputs(post, shared, !isBuild && hasPlotlyExtension());
  const usage = new UsageLog();
  const cells = new CellRunner(outputs, usage);
  if (isBuild) usage.start();
  (globalThis as DisplayHost)[CLEAR_HOOK] = (wait) => outputs.publish("clear_output", { wait });
  allowTermination(post, shared);
  const onSigint = (): void => cells.interrupt();
  process.on("SIGINT", onSigint);
  process.on("uncaughtException", (thrown) => thrown === TERMINATED || cells.fail(thrown));
  process.on("unhandledRejection", (thrown) => cells.fail(thrown));

  const jobs: Jobs = {
    async execute({ code, count, silent, expressions }) {
      cells.count = count;
      const failure = await cells.run(code, { silent });
      if (failure) return { failure };
      const values: [string, Evaluation][] = [];
      for (const [name, expression] of Object.entries(expressions))
        values.push([name, await cells.evaluate(expression)]);
      return { values: Object.fromEntries(values) };
    },
    complete: ({ code, offset }) => cells.complete(code, offset),
    inspect: ({ code, offset, detail }) => cells.inspect(code, offset, detail),
    isComplete: (code) => cells.isComplete(code),
    async finish() {
      const hasEnded = await awaitEnd(isBuild ? MAY_PRINT : MAY_WRITE);
      if (!isBuild) return {};
      if (!hasEnded)
        console.error("The kernel stopped while a timer or task was still running. Await it to keep its output.");
      return { usage: usage.report() };
    },
  };

  const interrupt = async (): Promise<void> => {
    if (!Atomics.exchange(shared, SHARED.isInterrupting, 0)) return;
    cells.interrupt();
    // Node takes the listener off while a cell starts, and does not put it back if the cell is terminated.
    if (!process.listeners("SIGINT").includes(onSigint)) process.on("SIGINT", onSigint);
    // Programs that cells have started stop too, as they would on Ctrl-C.
    signalGroup("SIGINT");
    for (let turn = 0; turn < SETTLING_TURNS; turn++) await setImmediate();
    post({ kind: "interrupted" });
  };

  return async (message) => {
    if (message.kind === "exit") process.exit(0);
    if (message.kind === "interrupt") return interrupt();
    const { id, name, given } = message;
    try {
      post({ kind: "done", id, result: await jobs[name as keyof Jobs](given as never) });
    } catch (error) {
      post({ kind: "done", id, fault: messageOf(error) });
    }
  };
}

/** Whether all of Node's resources with such a name have ended in time. */
async function awaitEnd(names: RegExp): Promise<boolean> {
  const deadline = performance.now() + LINGER_MS;
  while (process.getActiveResourcesInfo().some((kind) => names.test(kind))) {
    if (performance.now() > deadline) return false;
    await setTimeout(POLL_MS, undefined, { ref: false });
  }
  return true;
}
