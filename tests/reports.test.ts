/** The papers' site, built for real by the package as a user installs it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, test } from "vitest";
import { PLOTLY_TYPE } from "../lib/display/output.js";
import { compute } from "../lib/index.js";
import { expectClose } from "./support/accuracy.js";
import { openEditor, runAll, tablesOn } from "./support/editing.js";
import { expectUsable, installTarball } from "./support/install.js";
import { need, openPage, saved, violationsOn } from "./support/real-parts.js";
import { ROOT, start, workspace } from "./support/workspace.js";

const { read, path, url } = workspace();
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

const labels = (kind, numbers) => numbers.split(" ").map((number) => `${kind} ${number}`);
/** What the sources print. Albrecher, Boxma and Ivanovs have no table or figure. */
const PRINTED = {
  Heilpern: [...labels("Figure", "1 2 3 4"), ...labels("Table", "1 2")],
  "Albrecher, Boxma and Ivanovs": [],
  "Biard, Lefèvre, Loisel and Nagaraja": [...labels("Figure", "1 2 3 4 5 6 7"), "Table 1"],
  "Biard's thesis": [
    ...labels("Figure", "1 2 3 4 5 6 1.1 1.2 2.1 2.2 2.3 2.4 2.5 2.6 3.1 3.2 3.3 4.1 4.2 4.3 4.4 4.5"),
    ...labels("Table", "2.1 2.2"),
  ],
};

function expectSameTable(freshCsv, storedCsv, file) {
  const [fresh, stored] = [freshCsv, storedCsv].map((csv) => csv.split(/[,\n]/));
  // The tenth digit may round either way on another processor.
  const isSame = (field, i) => field === stored[i] || Math.abs(field - stored[i]) <= 2e-9 * Math.abs(field);
  expect(
    fresh.map((field, i) => (isSame(field, i) ? stored[i] : field)),
    file,
  ).toEqual(stored);
}

let installed = {};
beforeAll(async () => {
  installed = await installTarball();
  await installed.ruinlab(["build", "--papers", "--strict", "--out", path(".")]);
});

test("installed from a tarball, the package does all that it does here", () => expectUsable(installed));

test("the scorecard has every table and figure of the four sources", async (context) => {
  const { page } = await openPage(context, "file:");
  await page.goto(url("site/index.html"));
  const groups = await page
    .locator(".scorecard tbody")
    .evaluateAll((all) =>
      all.map(({ rows }) => [
        rows[0].textContent,
        Object.fromEntries(
          [...rows].flatMap(({ dataset, cells }) => (dataset.mark ? [[cells[0].textContent, dataset.mark]] : [])),
        ),
      ]),
    );
  const markOf = (label) => (label === "Table 2.2" ? "differs" : label.startsWith("Table") ? "matches" : "rebuilt");
  expect(groups).toEqual(
    Object.entries(PRINTED).map(([source, items]) => [
      source,
      Object.fromEntries(items.map((label) => [label, markOf(label)])),
    ]),
  );
  expect(await page.locator(".contents li").count()).toBe(names.length);
});

test("each entry of the errata has a computed value, which is not the printed one", () => {
  const rows = filesIn(path("tables/errata"), ".csv").flatMap((file) =>
    parse(read(`tables/errata/${file}`), { columns: true }),
  );
  const listed = readFileSync(join(ROOT, "notebooks/errata.ipynb"), "utf8").match(/(?<=^ *")\d+(?=\. )/gm);
  expect(rows.map((row) => row.Entry).sort((a, b) => a - b)).toEqual(listed);
  for (const { Computed: computed, "As printed": printed } of rows) {
    expect(computed).toMatch(/^(ruin|[\d.e-]+)$/);
    expect(Math.abs(printed / computed - 1) < 0.01 || printed === computed, printed).toBe(false);
  }
});

test("the committed tables have not drifted (npm run reports renews them)", () => {
  const committed = join(ROOT, "outputs/tables");
  expect(filesIn(path("tables"), ".csv")).toEqual(filesIn(committed, ".csv"));
  expect(read("tables/.ruinlab.json")).toBe(readFileSync(join(committed, ".ruinlab.json"), "utf8"));
  for (const file of filesIn(committed, ".csv"))
    expectSameTable(read(`tables/${file}`), readFileSync(join(committed, file), "utf8"), file);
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
  const marks = names.flatMap(outputsOf).map((output) => output.metadata?.ruinlab);
  expect(marks.filter((each) => each?.matches === false).map(({ table }) => table)).toEqual(ERRATA);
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
  for (const folder of [ROOT, installed.folder])
    expect(files.filter((file) => read(`site/${file}`).includes(folder))).toEqual([]);
});

test.for(["index", ...names])("%s draws from file://, links soundly and passes axe", async (name, context) => {
  const { page, errors, outside } = await openPage(context, url("site"));
  // Half of the pages are judged in the dark, and on a phone.
  if (names.indexOf(name) % 2 === 0) {
    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize({ width: 375, height: 700 });
  }
  await page.goto(url(`site/${name}.html`));
  const figures = name === "index" ? [] : outputsOf(name).filter(({ data }) => data?.[PLOTLY_TYPE]);
  await expect
    .poll(() => page.locator(".js-plotly-plot:has(.trace):has(.xtitle):has(.ytitle)").count(), { timeout: 30_000 })
    .toBe(figures.length);
  expect(await page.locator(".katex-error, .stderr").allTextContents()).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth")).toBe(true);
  const links = await page.locator("a[href]").evaluateAll((all) => all.map(({ href }) => href));
  for (const link of links.filter((each) => each.startsWith("file:"))) {
    const target = readFileSync(fileURLToPath(link), "utf8");
    const id = decodeURIComponent(new URL(link).hash.slice(1));
    expect(id === "" || target.includes(` id="${id}"`), link).toBe(true);
  }
  if (!["index", "errata"].includes(name))
    expect(
      Math.min(figures.length, await page.locator(".katex").count(), await page.locator(".hljs-keyword").count()),
    ).toBeGreaterThan(0);
  expect(await violationsOn(page)).toEqual([]);
  expect({ errors, outside }).toEqual({ errors: [], outside: [] });
});

test.for([
  "guide/cost-of-dependence",
  "heilpern/5-archimedean-copulas",
  "albrecher-boxma-ivanovs/2-two-exponentials",
  "biard-lefevre-loisel-nagaraja/3-gauges",
  "thesis/1.5-correlation-crises",
  "thesis/4.4-allocation-by-ruin",
])("on %s, moved sliders give the values that Node gives", async (name, context) => {
  const { page, errors } = await openPage(context, url("site"));
  await page.goto(url(`site/${name}.html`));
  const figure = page.locator("figure:has(form.sliders)");
  const { series, sliders } = JSON.parse(await figure.locator("form").getAttribute("data-live"));
  for (const [i, { path: place }] of sliders.entries()) {
    const input = figure.locator("input").nth(i);
    const before = await input.inputValue();
    await input.press("ArrowRight");
    if ((await input.inputValue()) === before) await input.press("ArrowLeft");
    const keys = place.match(/\w+/g);
    for (const { request } of series) {
      const holder = keys.slice(0, -1).reduce((part, key) => part?.[key], request);
      if (typeof holder?.[keys.at(-1)] === "number") holder[keys.at(-1)] = Number(await input.inputValue());
    }
  }
  await page.waitForSelector("figure[aria-busy=false]", { timeout: 120_000 });
  const drawn = parse(await saved(figure.locator("[data-save=csv]")), { bom: true, from: 2 });
  const answers = await Promise.all(series.map(({ request }) => compute(request, { threads: 1 })));
  const values = answers.flatMap(({ value }) => value);
  expect(drawn).toHaveLength(values.length);
  // The two engines may round a logarithm differently, which a search for shares can carry up to its tolerance.
  for (const [i, value] of values.entries())
    expectClose(Number(drawn[i][2]), value, name.includes("allocation") ? 1e-5 : 1e-9);
  expect(errors).toEqual([]);
});

test.for([
  "heilpern/6-markov",
  "albrecher-boxma-ivanovs/3-ladder-matrix",
  "biard-lefevre-loisel-nagaraja/5-recursion",
  "thesis/1.2-varying-effects",
])("%s, run whole in the page, gives the kernel's tables", async (name, context) => {
  const { page, errors, outside } = await openPage(context, url("site"));
  await page.goto(url(`site/${name}.html`));
  const headings = () => page.locator("figcaption, .verdict").allTextContents();
  const [built, captions] = [await tablesOn(page), await headings()];
  const before = await page.locator(".output").elementHandles();
  await openEditor(page);
  await runAll(page);
  for (const output of before) expect(await output.evaluate(({ isConnected }) => isConnected)).toBe(false);
  const ran = await tablesOn(page);
  expect(built.length).toBeGreaterThan(0);
  expect(ran.map(([file]) => file)).toEqual(built.map(([file]) => file));
  for (const [i, [file, csv]] of built.entries()) expectSameTable(ran[i][1], csv, file);
  expect(await headings()).toEqual(captions);
  expect({ errors, outside }).toEqual({ errors: [], outside: [] });
});
