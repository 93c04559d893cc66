#!/usr/bin/env node
/** The `ruinlab` command. Under `npx` in a clone, it first compiles the sources if they have changed. */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const main = new URL("../dist/lib/cli/main.js", import.meta.url);
const compile = new URL("compile.js", import.meta.url);
const typescript = new URL("../node_modules/typescript", import.meta.url);

// The package does not ship the compile script.
const mayBeStale = process.env.npm_command === "exec" && existsSync(typescript);
if (existsSync(compile) && (mayBeStale || !existsSync(main))) {
  const { spawnSync } = await import("node:child_process");
  // Ctrl-C reaches the compilation too, and the prompt should come back only once that has tidied up.
  const wait = () => {};
  process.on("SIGINT", wait);
  // Standard output is for the command's own results.
  const { status } = spawnSync(process.execPath, [fileURLToPath(compile)], { stdio: ["ignore", 2, 2] });
  process.off("SIGINT", wait);
  if (status !== 0) process.exit(status ?? 1);
}
await import(main.href);
