/** How a build fails, stops, and treats the files around it. */
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { eventually, notebookOf, workspace } from "./support/workspace.js";

const notePid = (name) => `import * as fs from "node:fs"; fs.writeFileSync("${name}.pid", String(process.pid));`;
const showTable = (name) =>
  `import { table } from "ruinlab"; table({ title: "${name}", columns: [{ name: "a", values: [1] }] })`;

function isRunning(pid) {
  try {
    // An orphan that nobody has reaped yet is dead, but still answers to a signal.
    return existsSync("/proc/self")
      ? !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"))
      : process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

test("each kind of bad cell is named, the rest finish, and the last good page stays", async () => {
  const { ruinlab, read, write, path } = workspace({
    "notebooks/throws.ipynb": [{ markdown: "# Good once" }, showTable("kept")],
  });
  expect((await ruinlab(["build"])).status).toBe(0);
  const kept = ["site/throws.html", "notebooks/throws.ipynb", "tables/throws/kept.csv"].map(
    (name) => `outputs/${name}`,
  );
  const before = kept.map(read);

  const bad = {
    throws: ['throw new RangeError("too far");', /RangeError: too far\n +at cell \[2\], line 1\n +1 \| throw/],
    mistyped: ['const a = 1, b = { a }, c: number = "one";', /CompileError: 1:25 - Type 'string' is not assignable/],
    exits: ["process.exit(3);", /the kernel died \(exit status 3\)/],
    killed: ['process.kill(process.pid, "SIGKILL");', /the kernel died/],
    rejects: ['void Promise.reject(new Error("unheard"));', /Error: unheard/],
  };
  for (const [name, [code]] of Object.entries(bad))
    write(`notebooks/${name}.ipynb`, [{ markdown: "# Bad" }, notePid(name), code]);
  write("notebooks/unreadable.ipynb", '{"nbformat": 4, "cells": [{"cell_type": "code"}]}');
  write("notebooks/works.ipynb", ["1 + 1"]);
  const { status, stderr } = await ruinlab(["build"]);

  expect(status).toBe(1);
  for (const [name, [, message]] of Object.entries(bad)) {
    expect(stderr).toMatch(new RegExp(`FAILED notebooks.${name}.ipynb.*\\n +cell 3 .*${message.source}`));
    expect(isRunning(read(`notebooks/${name}.pid`))).toBe(false);
  }
  expect(stderr).toMatch(/unreadable.ipynb: notebook.cells\[0\].source is missing/);
  expect(kept.map(read)).toEqual(before);
  expect(readdirSync(path("outputs/site")).filter((name) => name.endsWith(".html"))).toEqual([
    "index.html",
    "throws.html",
    "works.html",
  ]);
  expect(read("outputs/site/index.html")).toContain("Good once");
});

test("a cell that hangs is stopped at the time limit", async () => {
  const { ruinlab, read } = workspace({ "hangs.ipynb": [`${notePid("hangs")} await 0; for (;;);`] });
  const { status, stderr } = await ruinlab(["build", "hangs.ipynb", "--timeout", "10"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/hangs.ipynb.*\n +cell 1 .*still running after 10 s/);
  expect(isRunning(read("hangs.pid"))).toBe(false);
});

test.each([
  ["SIGINT", 130],
  ["SIGKILL", null],
])("after %s no kernel is left, nor anything that it started", async (signal, expected) => {
  const loop = (name) => [
    `import { spawn } from "node:child_process"; import * as fs from "node:fs";
    const helper = spawn(process.execPath, ["-e", "setTimeout(() => {}, 200000)"], { stdio: "ignore" });
    fs.writeFileSync("${name}.pid", process.pid + " " + helper.pid); await 0; for (;;);`,
  ];
  const { launch, read } = workspace({ "a.ipynb": loop("a"), "b.ipynb": loop("b") });
  const { child, done } = launch(["build", ".", "--jobs", "2"]);
  const pids = () => `${read("a.pid")} ${read("b.pid")}`.split(" ");
  await eventually(() => expect(pids().filter(isRunning)).toHaveLength(4));
  child.kill(signal);
  expect((await done).status).toBe(expected);
  await eventually(() => expect(pids().filter(isRunning)).toEqual([]));
});

test("a rebuild removes what is stale, and nothing of the user's", async () => {
  const { ruinlab, read, write, path } = workspace({
    "notebooks/a.ipynb": [showTable("old")],
    "notebooks/gone/b.ipynb": [{ markdown: "# Leaving" }],
    "notebooks/index.ipynb": [{ markdown: "# Staying" }],
    "outputs/tables/a/mine.csv": "mine",
  });
  await ruinlab(["build"]);
  write("notebooks/a.ipynb", [showTable("new")]);
  rmSync(path("notebooks/gone"), { recursive: true });
  expect((await ruinlab(["build", "notebooks/a.ipynb"])).status).toBe(0);
  expect(readdirSync(path("outputs/tables/a"))).toEqual(["mine.csv", "new.csv"]);
  expect(existsSync(path("outputs/site/gone"))).toBe(false);
  expect(new Set(read("outputs/site/index.html").match(/Staying|Leaving/g))).toEqual(new Set(["Staying"]));
});

test.each([
  [["build", "--out", "."], /notebooks is inside the folders that the build writes/],
  [["build", "--out", "web"], /index.html was not written by ruinlab/],
  [["build", "--out", "web/site/index.html"], /is a file, but the build needs a folder/],
  [["build", "notebooks/a.ipynb", "other/a.ipynb"], /would share the page "a"/],
])("%j is refused before anything is written", async (args, message) => {
  const { ruinlab, read } = workspace({
    "notebooks/a.ipynb": ["1"],
    "other/a.ipynb": ["2"],
    "web/site/index.html": "mine",
  });
  const { status, stderr } = await ruinlab(args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect([read("notebooks/a.ipynb"), read("web/site/index.html")]).toEqual([notebookOf(["1"]), "mine"]);
});

test("bad maths is a warning, and a failure under --strict", async () => {
  const { ruinlab } = workspace({ "a.ipynb": [{ markdown: "$\\frak{$ and $\\nosuch$" }] });
  const warned = expect.stringMatching(/cell 1: KaTeX parse error: Undefined control sequence/);
  expect(await ruinlab(["build", "a.ipynb"])).toMatchObject({ status: 0, stderr: warned });
  expect(await ruinlab(["build", "a.ipynb", "--strict"])).toMatchObject({ status: 1, stderr: warned });
});
