/** Starts the kernel: `node launcher.js CONNECTION_FILE`. Jupyter and `ruinlab build` both run this. */
import { once } from "node:events";
import { writeSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { MessageChannel, Worker } from "node:worker_threads";
import { messageOf, Refusal } from "../lib/checks/refusal.js";
import { type Connection, readConnection } from "./connection.js";
import { provideInput, replaceStdin } from "./input.js";
import { type Setup, SHARED, type Started, type ToCells, type ToSockets } from "./threads.js";

/** At an exit, the socket thread gets this long to send what is left. It needs a few milliseconds. */
const CLOSE_MS = 5000;

/** `console` belongs to the cells, so the kernel's own failures go straight to standard error. */
function die(error: unknown): never {
  writeSync(2, `ruinlab: ${messageOf(error)}\n`);
  process.exit(error instanceof Refusal ? 2 : 1);
}

function connect(): Connection {
  try {
    return readConnection(process.argv[2]);
  } catch (error) {
    die(error);
  }
}

// Only `ruinlab build` starts the kernel with an IPC channel.
const isBuild = process.send !== undefined;
const connection = connect();
replaceStdin();
// An interrupt before the first cell has nothing to stop, and must not end the process.
process.on("SIGINT", () => {});

// Node 20 would spend up to a third of a short notebook's time on optimising the compiler, too late to gain from it.
// With 15 times V8's usual budget before it optimises, hot loops are still found in milliseconds. Later versions of
// Node lack the flag.
const INTERRUPT_BUDGET = 1_000_000;
if (process.versions.node.startsWith("20.")) setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);

const shared = new Int32Array(new SharedArrayBuffer(Object.keys(SHARED).length * Int32Array.BYTES_PER_ELEMENT));
const answers = new MessageChannel();
const sockets = new Worker(new URL("protocol/server.js", import.meta.url), {
  workerData: { connection, isBuild, shared, answers: answers.port2 } satisfies Setup,
  transferList: [answers.port2],
  // Otherwise a warning on that thread would be printed in a cell.
  stdout: true,
  stderr: true,
});
const post = (message: ToSockets): void => sockets.postMessage(message);
const closeSockets = (): void => {
  post({ kind: "close" });
  Atomics.wait(shared, SHARED.isClosed, 0, CLOSE_MS);
};
process.on("exit", closeSockets);
sockets.on("error", (error) => {
  process.off("exit", closeSockets);
  die(error);
});
const started = once(sockets, "message") as Promise<[Started]>;

// The compiler takes a while to load. Meanwhile the other thread already answers Jupyter.
const renewed = isBuild || import("./kernelspec.js").then(({ renewKernel }) => renewKernel());
const loaded = Promise.all([import("./jobs.js"), renewed]).then(([{ serveJobs }]) =>
  serveJobs({ post, shared, isBuild }),
);
sockets.on("message", (message: ToCells | Started) => {
  if (message.kind !== "listening") void loaded.then((receive) => receive(message));
});
provideInput({ post, shared, answers: answers.port1 });
const [[{ ports }]] = await Promise.all([started, loaded]).catch(die);
process.send?.(ports, (error: Error | null) => (error ? die(error) : process.disconnect()));
