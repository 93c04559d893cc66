/** The papers' notebooks, built for real. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { expectClose } from "./support/accuracy.js";
import { need, openPage } from "./support/real-parts.js";
import { ROOT, start, workspace } from "./support/workspace.js";

const { ruinlab, read, path } = workspace();
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending) && !name.includes(".ipynb_checkpoints"))
    .sort();
const names = filesIn(join(ROOT, "notebooks"), ".ipynb").map((file) => file.replace(".ipynb", ""));
const outputsOf = (name) => JSON.parse(read(`notebooks/${name}.ipynb`)).cells.flatMap((cell) => cell.outputs ?? []);

/** Tables that are meant to differ from what is printed. */
const ERRATA = [
  "table-2-2",
  "proposition-5-1",
  "first-state",
  "first-example",
  "second-example",
  "formula-1-1",
  "two-atoms",
  "cramer-constant",
  "rate-function",
  "light-rule",
  "heavy-rule",
  "full-transfer",
  "case-3",
];

beforeAll(async () => {
  const { status, stderr } = await ruinlab(["build", "--strict", "--out", path(".")], { cwd: ROOT });
  expect(status, stderr).toBe(0);
});

test("the committed tables have not drifted (npm run reports renews them)", () => {
  const committed = join(ROOT, "outputs/tables");
  expect(filesIn(path("tables"), ".csv")).toEqual(filesIn(committed, ".csv"));
  expect(read("tables/.ruinlab.json")).toBe(readFileSync(join(committed, ".ruinlab.json"), "utf8"));
  for (const file of filesIn(committed, ".csv")) {
    const [fresh, stored] = [path("tables"), committed].map((folder) =>
      readFileSync(join(folder, file), "utf8").split(/[,\n]/),
    );
    // The tenth digit may round either way on another processor.
    const isSame = (field, i) => field === stored[i] || Math.abs(field - stored[i]) <= 2e-9 * Math.abs(field);
    expect(
      fresh.map((field, i) => (isSame(field, i) ? stored[i] : field)),
      file,
    ).toEqual(stored);
  }
});

test.each([
  ["heilpern/5-archimedean-copulas/table-1.csv", 96],
  ["heilpern/6-markov/table-2.csv", 84],
])("every printed cell of %s holds to 1e-5", (file, count) => {
  const [header, ...rows] = read(`tables/${file}`)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const gaps = rows.flatMap((row) =>
    row.flatMap((cell, i) => (header[i].endsWith("(printed)") && cell ? Math.abs(cell - row[i - 1]) : [])),
  );
  expect(gaps).toHaveLength(count);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(1e-5);
});

test("only the known errata differ from the papers", () => {
  const labels = names.flatMap(outputsOf).map((output) => output.metadata?.ruinlab);
  expect(labels.filter((each) => each?.matches === false).map(({ table }) => table)).toEqual(ERRATA);
  const [, , row] = read("tables/heilpern/6-markov/first-state.csv").split("\n");
  const [, , computed, printed] = row.split(",").map(Number);
  expectClose(computed / printed, 0.6 / 0.4, 1e-5);
});

test("stored and executed notebooks are valid nbformat 4", async (context) => {
  const files = names.flatMap((name) => [path(`notebooks/${name}.ipynb`), join(ROOT, `notebooks/${name}.ipynb`)]);
  const script =
    "import json, sys, nbformat\nfor f in sys.argv[1:]: nbformat.validate(json.load(open(f, encoding='utf8')))";
  expect(await start(need(context, "jupyter"), ["-c", script, ...files]).done).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

test("the site holds one copy of plotly.js, and no path of this machine", () => {
  const files = [...filesIn(path("site"), ".js"), ...filesIn(path("site"), ".html")];
  expect(files.filter((file) => read(`site/${file}`).length > 2e6)).toEqual([join("assets", "plotly.js")]);
  expect(files.filter((file) => read(`site/${file}`).includes(ROOT))).toEqual([]);
});

test.for(["index", ...names])("%s draws from file:// with no error and no outside request", async (name, context) => {
  const { page, errors, outside } = await openPage(context, pathToFileURL(path("site")).href);
  await page.goto(pathToFileURL(path(`site/${name}.html`)).href);
  const figures = name === "index" ? [] : outputsOf(name).filter((output) => output.metadata?.ruinlab?.caption);
  await expect
    .poll(() => page.locator(".js-plotly-plot:has(.trace):has(.xtitle):has(.ytitle)").count(), { timeout: 30_000 })
    .toBe(figures.length);
  expect(await page.locator(".katex-error, .stderr").count()).toBe(0);
  const links = await page
    .locator("main a[href^='#'], main a[href*='.html'], nav a")
    .evaluateAll((all) => all.map((link) => link.href));
  expect(links.filter((link) => !existsSync(fileURLToPath(link)))).toEqual([]);
  if (name === "index") expect(await page.locator(".contents li").count()).toBe(names.length);
  else
    expect(
      Math.min(figures.length, await page.locator(".katex").count(), await page.locator(".hljs-keyword").count()),
    ).toBeGreaterThan(0);
  expect({ errors, outside }).toEqual({ errors: [], outside: [] });
});
