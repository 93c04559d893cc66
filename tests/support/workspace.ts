/** A temporary folder outside the checkout, and the compiled command run in it. */
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/lib/cli/main.js");

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** `done` resolves with the exit status and the output. */
export function start(command, args, { input, env, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.end(input);
  const done = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return { child, output, done };
}

/** A string is a code cell, and `{ markdown }` a text cell. */
export function notebookOf(cells) {
  const full = (cell) =>
    typeof cell === "string"
      ? { cell_type: "code", source: cell, metadata: {}, outputs: [], execution_count: null }
      : { cell_type: "markdown", source: cell.markdown, metadata: {}, attachments: cell.attachments };
  const kernelspec = { name: "ruinlab", display_name: "ruinlab", language: "typescript" };
  return JSON.stringify({ cells: cells.map(full), metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 });
}

/** `files` maps paths to their text, or for a notebook to its cells. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "ruinlab test "));
  folders.push(folder);
  const path = (name) => join(folder, name);
  const read = (name) => readFileSync(path(name), "utf8");
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), Array.isArray(content) ? notebookOf(content) : content);
  };
  const launch = (args, options) => start(process.execPath, [CLI, ...args], { cwd: folder, ...options });
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { folder, path, read, write, launch, ruinlab: (args, options) => launch(args, options).done };
}

export const streamText = (cell, name = "stdout") =>
  cell.outputs.flatMap((output) => (output.name === name ? output.text : [])).join("");
