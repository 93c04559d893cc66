/** Starts the kernel: `node launcher.js CONNECTION_FILE`. Jupyter and `ruinlab build` both run this. */
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { CellRunner } from "./cell-runner.js";
import { Outputs } from "./outputs.js";
import { serve } from "./server.js";
import { UsageLog } from "./usage.js";

const [connectionFile] = process.argv.slice(2);
const { transport, ip, key } = JSON.parse(readFileSync(connectionFile, "utf8"));
if (transport !== "tcp" || !/^127(\.\d+){3}$/.test(ip) || !key) {
  const given = `${transport}://${ip} ${key ? "with" : "without"} a key`;
  console.error(`ruinlab: the connection file asks for ${given}, but must give TCP on 127.0.0.1 and a signing key`);
  process.exit(2);
}

// Only `ruinlab build` starts the kernel with an IPC channel. A build that is killed cannot stop its kernels, so each
// kernel watches for the end of its parent.
const isBuild = process.send !== undefined;
if (isBuild) new Worker(new URL("watchdog.js", import.meta.url), { workerData: process.ppid }).unref();

// Node 20 would spend up to a third of a short notebook's time on optimising the compiler, too late to gain from it.
// With 15 times V8's usual budget before it optimises, hot loops are still found in milliseconds. Later versions of
// Node lack the flag.
const INTERRUPT_BUDGET = 1_000_000;
if (process.versions.node.startsWith("20.")) setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);

const outputs = new Outputs();
const usage = new UsageLog();
const cells = new CellRunner(outputs, usage);
process.on("SIGINT", () => cells.interrupt());
const ports = await serve(connectionFile, cells, outputs, () => (isBuild ? { usage: usage.report() } : {}));
if (isBuild) usage.start();
process.on("uncaughtException", (thrown) => cells.fail(thrown));
process.on("unhandledRejection", (thrown) => cells.fail(thrown));
process.send?.(ports, () => process.disconnect());
