/** The kernel under real Jupyter: nbconvert, and the classic Notebook in a browser. */
import { randomUUID } from "node:crypto";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { need, openPage } from "./support/real-parts.js";
import { ROOT, start, streamText, workspace } from "./support/workspace.js";
import { condaPython } from "./tools/conda.js";

const { ruinlab, read, path, folder } = workspace({
  "noisy.ipynb": ["for (let i = 0; i < 20000; i++) console.log(i);", 'throw new RangeError("too far");', "6 * 7"],
  "shown.ipynb": [
    'import { figure, ruinProbability, show, table } from "ruinlab";\nimport { toDataFrame } from "ruinlab/frames";',
    `const reserve = [0, 1, 2];
const values = ruinProbability({ kind: "discrete", claimProbability: 0.3, claim: { kind: "constant", value: 2 } }, { reserve });
const curve = figure({ title: "A curve", x: { label: "u", values: reserve }, y: { label: "ψ" }, series: [{ name: "ψ", values }] });
const rows = table({ title: "A table", columns: [{ name: "u", values: reserve }, { name: "ψ", values }] });
show(curve, curve, rows, toDataFrame(rows), values, "Maths: $\\\\psi(u)$");`,
    "for (let i = 0; i < 20000; i++) console.log(i);",
  ],
});
const env = Object.fromEntries(["DATA", "CONFIG", "RUNTIME"].map((name) => [`JUPYTER_${name}_DIR`, path(name)]));
const nbconvert = (context, ...args) =>
  start(need(context, "jupyter"), ["-m", "nbconvert", "--execute", "--to", "notebook", "--inplace", ...args], {
    cwd: folder,
    env,
  }).done;

beforeAll(() => ruinlab(["kernel", "install"], { env }));

test("nbconvert runs a paper's notebook", async (context) => {
  copyFileSync(join(ROOT, "notebooks/heilpern/6-markov.ipynb"), path("markov.ipynb"));
  const { status, stderr } = await nbconvert(context, "markov.ipynb");
  expect(status, stderr).toBe(0);
  expect(read("markov.ipynb")).toContain("All 84 printed values are reproduced");
});

test("nbconvert gets 20,000 lines, a named error and execution counts", async (context) => {
  const { status, stderr } = await nbconvert(context, "--allow-errors", "noisy.ipynb");
  expect(status, stderr).toBe(0);
  const { cells } = JSON.parse(read("noisy.ipynb"));
  expect(streamText(cells[0]).trim().split("\n").map(Number)).toEqual(Array.from({ length: 20000 }, (_, i) => i));
  expect(cells[1].outputs).toMatchObject([{ output_type: "error", ename: "RangeError", evalue: "too far" }]);
  expect(cells[2].outputs).toMatchObject([{ output_type: "execute_result", data: { "text/plain": ["42"] } }]);
  expect(cells.map((cell) => cell.execution_count)).toEqual([1, 2, 3]);
});

test("the Notebook draws figures, tables, frames and maths offline, under a base URL", async (context) => {
  const token = randomUUID();
  const settings = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    `--NotebookApp.token=${token}`,
    "--NotebookApp.base_url=/lab/",
  ];
  const python = need(context, "jupyter");
  const server = start(python, ["-m", python === condaPython() ? "nbclassic" : "notebook", ...settings], {
    cwd: folder,
    env,
  });
  context.onTestFinished(() => server.child.kill() && server.done);
  const home = await vi.waitUntil(() => server.output.stderr.match(/http:\/\/127\.0\.0\.1:\d+\/lab\//)?.[0], {
    timeout: 60_000,
  });

  const { page, outside } = await openPage(context, home);
  page.setDefaultTimeout(120_000);
  await page.goto(`${home}notebooks/shown.ipynb?token=${token}`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'");
  await page.evaluate("Jupyter.notebook.execute_all_cells()");
  await page.waitForSelector(".output_stdout:has-text('19999')");
  await page.waitForSelector(".js-plotly-plot .trace >> nth=1");
  await page.waitForSelector(".output_markdown .MathJax");

  // The Notebook may start a second block partway through a long stream.
  const printed = (await page.locator(".output_stdout").allTextContents()).join("");
  expect(printed.trim().split("\n").map(Number)).toEqual(Array.from({ length: 20000 }, (_, i) => i));
  expect(await page.locator(".output table").count()).toBe(3);
  expect(await page.locator(".output table").last().textContent()).toContain("0.428571");
  expect(outside).toEqual([]);
});
