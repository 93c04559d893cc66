/** What cells can do on the kernel. One notebook, in a folder with no node_modules, holds a cell for each test. */
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { openPage } from "./support/real-parts.js";
import { streamText, workspace } from "./support/workspace.js";

const NASTY = '<img src=x onerror="window.broken=1"></script>';
const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

const cells = {
  prose: {
    markdown: `# Cells & more\n\nIs $a<b$? ${NASTY}\n\n<script>window.broken=1</script> [x](javascript:broken=1)\n\n![dot](attachment:dot.png) ![file](dot.png)`,
    attachments: { "dot.png": { "image/png": PIXEL } },
  },
  declare: `import { figure, type Model, ruinProbability, show, table } from "ruinlab";
    const given = { ratio: 0.5 }, reserve = 10, nasty = ${JSON.stringify(NASTY)};
    let count = 1;
    function counted() { return count++; }`,
  shorthand: `const { ratio: beta } = given;
    const model: Model = { kind: "discrete", claimProbability: 0.3, claim: { kind: "geometric", ratio: beta } };
    console.log(Object.keys({ reserve, show }).join(), beta);`,
  reassign: "count = 5; console.log(counted(), count);",
  narrow: `const size = (x: { ok: true; a: number } | { ok: false; b: number }) => (x.ok ? x.a : x.b);
    size({ ok: false, b: 7 })`,
  flood: "for (let i = 0; i < 20000; i++) console.log(i);",
  interleaved: `for (let i = 0; i < 1500; i++) { console.log(i); console.error(i); show(String(i)); }`,
  bytes: `const euro = Buffer.from("€\\n");
    process.stdout.write(euro.subarray(0, 1));
    await new Promise((done) => process.stdout.write(euro.subarray(1), done));`,
  raw: `import { writeSync } from "node:fs";
    writeSync(1, "past the console\\n");
    await new Promise((done) => setTimeout(done, 300));`,
  answer: "ruinProbability(model, { reserve })",
  maths: `show("**Bold** and $\\\\psi(u)$")`,
  table: `const tiny = table({ title: nasty, name: "../tiny", columns: [{ name: "=cmd()", values: [nasty, "b"] }, { name: "p", values: [1e-60, 0.1] }] });
    show(tiny)`,
  figure: `figure({ title: nasty, x: { label: nasty, values: [1, 2] }, y: { label: "y" }, series: [{ name: nasty, values: [3, 4] }] })`,
  frame: `import { toDataFrame } from "ruinlab/frames";
    const frame = toDataFrame(tiny).sortValues("p", { ascending: false });
    show(frame, frame.column("p"));`,
  tslab: `import * as tslab from "tslab";
    const live = tslab.newDisplay();
    live.text("before"); live.text("after");
    tslab.display.html("<p id=inner></p><script>inner.textContent = 'ran'; try { parent.broken = 1 } catch {}</script>");
    tslab.display.raw("application/x-unknown", "odd");`,
  late: `void setTimeout(() => console.log("late"), 300);`,
};

const { ruinlab, read, path } = workspace({
  "cells.ipynb": Object.values(cells),
  "dot.png": Buffer.from(PIXEL, "base64"),
});
let ran = {};

beforeAll(async () => {
  const { status, stderr } = await ruinlab(["build", "cells.ipynb"]);
  expect(status, stderr).toBe(0);
  const executed = JSON.parse(read("outputs/notebooks/cells.ipynb")).cells;
  ran = Object.fromEntries(Object.keys(cells).map((name, i) => [name, executed[i]]));
});

const plain = (cell) => cell.outputs.map(({ data }) => data["text/plain"]);
const lines = (count) => Array.from({ length: count }, (_, i) => `${i}\n`).join("");

test("names from earlier cells work in shorthand and in destructuring", () => {
  expect(streamText(ran.shorthand)).toBe("reserve,show 0.5\n");
});

test("a function and later cells share one `let`", () => {
  expect(streamText(ran.reassign)).toBe("5 6\n");
});

test("unions narrow, and the last expression is a counted result", () => {
  expect(ran.narrow.outputs).toMatchObject([
    { output_type: "execute_result", execution_count: 4, data: { "text/plain": "7" } },
  ]);
});

test("20,000 printed lines all arrive, in order", () => {
  expect(streamText(ran.flood)).toBe(lines(20000));
});

test("thousands of interleaved outputs keep their order", () => {
  const order = ran.interleaved.outputs.map(
    (output) => `${output.name ?? "shown"} ${Number(output.text ?? output.data["text/plain"])}`,
  );
  expect(order).toEqual(Array.from({ length: 1500 }, (_, i) => [`stdout ${i}`, `stderr ${i}`, `shown ${i}`]).flat());
});

test("split characters, raw writes and output after the last cell all arrive", () => {
  expect([ran.bytes, ran.raw, ran.late].map((cell) => streamText(cell))).toEqual([
    "€\n",
    "past the console\n",
    "late\n",
  ]);
});

test("answers, Markdown and figures have their types", () => {
  expect(plain(ran.answer)[0]).toMatch(/^0\.01481640559 ± \S+ \(exact\)$/);
  expect(ran.maths.outputs[0].data["text/markdown"]).toBe("**Bold** and $\\psi(u)$");
  expect(Object.keys(ran.figure.outputs[0].data)).toEqual([
    "application/vnd.plotly.v1+json",
    "text/html",
    "text/plain",
  ]);
});

test("a table becomes a data frame with its tiny values intact", () => {
  expect(plain(ran.frame)).toEqual([
    expect.stringMatching(/b +0\.1\n.*1\.00000e-60/),
    expect.stringMatching(/0\.1\n.*1\.00000e-60/),
  ]);
});

test("a table's file stays in its folder, and its text is no formula", () => {
  expect(read("outputs/tables/cells/tiny.csv")).toBe(`'=cmd(),p\n"${NASTY.replaceAll('"', '""')}",1e-60\nb,0.1\n`);
});

test("the page shows every output, and runs none of the user's text", async (context) => {
  const { page, errors, outside } = await openPage(context, "file:");
  await page.goto(pathToFileURL(path("outputs/site/cells.html")).href);
  await page.waitForSelector(".js-plotly-plot .trace");
  expect(await page.title()).toBe("Cells & more · ruinlab");
  expect(await page.locator("figcaption span:not(:empty), .xtitle").allTextContents()).toEqual([NASTY, NASTY, NASTY]);
  expect(await page.locator(".output").count()).toBe(Object.values(ran).flatMap((cell) => cell.outputs ?? []).length);
  expect(await page.locator(".output pre").allTextContents()).toEqual(expect.arrayContaining([lines(20000), "after"]));
  expect(await page.locator(".output .katex").count()).toBe(1);
  expect(await page.frameLocator("iframe").locator("#inner").textContent()).toBe("ran");
  expect(await page.locator("a[download$='.csv']").first().getAttribute("download")).toBe("cells-tiny.csv");
  expect(
    await page.locator("img[src^=data]").evaluateAll((images) => images.map((image) => image.naturalWidth)),
  ).toEqual([1, 1]);
  expect(await page.evaluate("window.broken")).toBeUndefined();
  expect({ errors, outside }).toEqual({ errors: [], outside: [] });
});
