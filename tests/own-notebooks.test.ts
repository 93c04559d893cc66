/** A user's own notebooks, from a folder with no node_modules. */
import { copyFileSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { openPage } from "./support/real-parts.js";
import { notebookOf, workspace } from "./support/workspace.js";

test("a new notebook builds into one file, whose sliders work wherever it is put", async (context) => {
  const { ruinlab, read, path } = workspace();
  expect(await ruinlab(["new", "my insurer"])).toMatchObject({ status: 0, stdout: "my insurer.ipynb\n" });
  const starter = read("my insurer.ipynb");
  expect(await ruinlab(["new", "my insurer.ipynb"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/exists/),
  });
  expect(await ruinlab(["build", "--single-file", "--strict"])).toMatchObject({ status: 0 });
  expect(read("my insurer.ipynb")).toBe(starter);

  const inbox = workspace();
  copyFileSync(path("outputs/site/my insurer.html"), inbox.path("page.html"));
  const { page, errors, outside } = await openPage(context, inbox.url("page.html"));
  await page.goto(inbox.url("page.html"));
  await page.waitForSelector(".js-plotly-plot .trace");
  const before = await page.textContent(".reading");
  await page.getByLabel("Premium").fill("40");
  await page.waitForSelector("figure[aria-busy=false]");
  expect(await page.textContent(".reading")).toSatisfy((now) => now !== before && now.endsWith("(exact)"));
  expect(await page.evaluate("document.fonts.load('1em KaTeX_Math').then((found) => found.length)")).toBe(1);
  expect({ errors, outside }).toEqual({ errors: [], outside: [] });
});

test("cell tags are honoured, in a notebook as an editor on Windows saves it", async (context) => {
  const said = (word, ...tags) => ({ code: `console.log("${word}".toUpperCase());\r\n`, tags });
  const stored = JSON.parse(
    notebookOf([
      said("folded", "hide-input"),
      { code: "const secret = 42; secret", tags: ["remove-cell"] },
      { markdown: "Unwanted", tags: ["remove-cell"] },
      { code: 'throw new Error("meant");', tags: ["raises-exception"] },
      said("skipped", "skip-execution"),
      said("sourceless", "remove-input"),
      said("silent", "remove-output"),
      "secret + 1",
    ]),
  );
  for (const cell of stored.cells) {
    cell.source = cell.source.split(/(?<=\n)/);
    cell.metadata.vscode = { languageId: "typescript" };
    cell.outputs?.push({ output_type: "stream", name: "stdout", text: ["STALE"] });
  }
  Object.assign(stored, { nbformat_minor: 2, metadata: { language_info: { name: "typescript" }, orig_nbformat: 4 } });
  const { ruinlab, url } = workspace({
    "a.ipynb": `\ufeff${JSON.stringify(stored, null, 1).replaceAll("\n", "\r\n")}`,
  });
  expect(await ruinlab(["build"])).toMatchObject({ status: 0 });

  const { page } = await openPage(context, "file:");
  await page.goto(url("outputs/site/a.html"));
  const words = /folded|const secret|unwanted|Error: meant|skipped|sourceless|silent|stale|43/gi;
  const shown = ["FOLDED", "Error: meant", "skipped", "SOURCELESS", "silent", "43"];
  expect((await page.innerText("main")).match(words)).toEqual(shown);
  expect((await page.textContent("main")).match(words)).toEqual(["folded", ...shown]);
});

test.each([
  ['{\n "cells": [\n<<<<<<< HEAD\n', /a.ipynb.*line 3/],
  ["", /a.ipynb is empty/],
  ['{"nbformat": 3, "worksheets": []}', /a.ipynb: notebook.nbformat is 3/],
  ['{"nbformat": 4, "cells": [{"cell_type": "cod", "source": ""}]}', /cells\[0\].cell_type is "cod"/],
])("the broken notebook %j is refused, with the place", async (text, message) => {
  const { ruinlab, path } = workspace({ "a.ipynb": text });
  expect(await ruinlab(["build"])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(path("outputs/site/a.html"))).toBe(false);
});

test.each(["assess", "fit", "compute", "schema", "new", "build", "preview", "kernel install"])(
  "%s --help says more than its usage",
  async (command) => {
    const { status, stdout } = await workspace().ruinlab([...command.split(" "), "--help"]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Examples:|A request|JUPYTER_DATA_DIR/)]);
  },
);
