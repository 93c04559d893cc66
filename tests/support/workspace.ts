/** A temporary folder outside the checkout, and the compiled command run in it. */
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, vi } from "vitest";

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

/** A string or `{ code, tags }` is a code cell, and `{ markdown }` a text cell. */
export function notebookOf(cells) {
  const full = ({ code, markdown, tags, attachments }) =>
    markdown === undefined
      ? { cell_type: "code", source: code, metadata: { tags }, outputs: [], execution_count: null }
      : { cell_type: "markdown", source: markdown, metadata: { tags }, attachments };
  const kernelspec = { name: "ruinlab", display_name: "ruinlab", language: "typescript" };
  const all = cells.map((cell) => full(typeof cell === "string" ? { code: cell } : cell));
  return JSON.stringify({ cells: all, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 });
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
  const url = (name) => pathToFileURL(path(name)).href;
  return { folder, url, path, read, write, launch, ruinlab: (args, options) => launch(args, options).done };
}

export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

export const streamText = (cell, name = "stdout") =>
  cell.outputs.flatMap((output) => (output.name === name ? output.text : [])).join("");
