/** Editing and running cells in a built page, from file://. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cramerLundberg, exponential, ruinProbability } from "../lib/index.js";
import { afterRun, cellsOn, openEditor, outputOf, write, writeAndRun } from "./support/editing.js";
import { need, openPage, saved, violationsOn } from "./support/real-parts.js";
import { ROOT, start, workspace } from "./support/workspace.js";

const CASES = JSON.parse(readFileSync(join(ROOT, "tests/cells/cases.json"), "utf8")).filter(({ files }) => !files);
const slots = (tags) => Array(Math.max(...CASES.map(({ cells }) => cells.length))).fill({ code: "0", tags });

const {
  ruinlab,
  url,
  read,
  path,
  write: writeFile,
} = workspace({
  "data.txt": "seven",
  "book.ipynb": [
    { markdown: "# Ruin" },
    `import { readFileSync } from "node:fs";
import { compare, cramerLundberg, exponential, ruinProbability, table } from "ruinlab";`,
    { tags: ["parameters"], code: "const premium = 2;\nconst label = 'first';" },
    {
      tags: ["remove-cell"],
      code: "const model = cramerLundberg({ premium, rate: 1, claim: exponential({ rate: 1 }) });",
    },
    `const columns = [{ name: "u", values: [0] }, { name: "ψ", values: [ruinProbability(model, { reserve: 0 })] }];
compare(table({ title: "Ruin", columns }), { parameters: {}, columns: ["u", "ψ"], rows: [[0, "0.5"]] })`,
    "const seen = [label];",
    "seen.push('pushed');\nseen.join()",
    "readFileSync('data.txt', 'utf8') + premium",
  ],
  "plain.ipynb": slots([]),
  "raising.ipynb": slots(["raises-exception"]),
});
const [PARAMETERS, TABLE, LIST, PUSH, FILE] = [1, 2, 3, 4, 5];

beforeAll(async () => {
  const { status, stderr } = await ruinlab(["build", "--strict"]);
  expect(status, stderr).toBe(0);
});

async function open(context, file = "outputs/site/book.html") {
  const { page, errors, outside } = await openPage(context, url("."));
  context.onTestFinished(() => expect({ errors, outside }).toEqual({ errors: [], outside: [] }));
  const loaded = [];
  page.on("request", (request) => loaded.push(request.url().split("/").at(-1)));
  await page.goto(url(file));
  const states = () => cellsOn(page).evaluateAll((all) => all.map(({ dataset }) => dataset.state));
  const press = (name) => page.locator(".run-bar").getByRole("button", { name }).click();
  return { page, loaded, states, press, cell: (index) => cellsOn(page).nth(index) };
}

test("an edited parameter gives Node's value, nothing stale looks current, and Reset undoes it", async (context) => {
  const { page, cell, loaded, states, press } = await open(context);
  expect(loaded.sort()).toEqual(["book.html", "site.css", "site.js"]);
  const built = await outputOf(cell(TABLE));
  await page.locator("[data-action=edit]").press("Enter");
  await page.waitForSelector(".cm-focused");
  expect(await cell(FILE).locator(".cell-note").textContent()).toMatch(/needs files.*keeps the output/);

  await write(cell(PARAMETERS), "const premium = 3.7;\nconst label = 'first';");
  expect(await states()).toEqual(["current", "stale", "stale", "current", "current", "stale"]);
  expect(await outputOf(cell(TABLE))).toBe(built);
  expect(await violationsOn(page)).toEqual([]);
  await afterRun(page, page.keyboard.press("Shift+Enter"));
  expect(await states()).toEqual(["current", "current", "current", "current", "current", "stale"]);
  expect(await page.textContent(".run-bar [role=status]")).toMatch(/^Ran 4 cells/);
  const model = cramerLundberg({ premium: 3.7, rate: 1, claim: exponential({ rate: 1 }) });
  const [, value] = (await saved(cell(TABLE).getByRole("link", { name: "CSV" }))).split("\n")[1].split(",");
  expect(value).toBe(ruinProbability(model, { reserve: 0 }).value.toPrecision(10));
  expect(await page.textContent("#table-1 .verdict")).toMatch(/^No longer applies/);
  expect(await outputOf(cell(FILE))).toBe("seven2");
  expect(await cell(FILE).locator(".cell-note").textContent()).toMatch(/needs files.*out of date/);

  await page.emulateMedia({ media: "print" });
  expect(await cell(PARAMETERS).innerText()).toMatch(/^const premium = 3.7;\nconst label = 'first';\s*$/);
  expect([await page.isVisible(".run-bar"), await page.isVisible(".notice")]).toEqual([false, true]);
  await page.emulateMedia({ media: "screen" });

  await press("Reset");
  expect(await outputOf(cell(TABLE))).toBe(built);
  expect(new Set(await states())).toEqual(new Set(["current"]));
  await press("Restore edits");
  await page.reload();
  await openEditor(page);
  await press("Restore edits");
  expect(await cell(PARAMETERS).locator(".cm-content").textContent()).toContain("3.7");
  expect(await outputOf(cell(TABLE))).toBe(built);
});

test("a change in place is not repeated, a removed name is gone, and an error names its line", async (context) => {
  const { page, cell, states } = await open(context);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 390, height: 700 });
  await openEditor(page);
  for (const word of ["once", "again"]) {
    await writeAndRun(cell(PUSH), `seen.push('${word}'); seen.join()`);
    expect(await outputOf(cell(PUSH))).toBe(`first,${word}`);
  }
  await writeAndRun(cell(PARAMETERS), "const premium = 2;");
  expect(await outputOf(cell(LIST))).toMatch(/^ReferenceError: label is not defined\n {2}at line 1: const seen/);
  expect(await states()).toEqual(["current", "current", "current", "failed", "stale", "current"]);
  await writeAndRun(cell(LIST), "const seen = [];\nconst x: = 1;");
  expect(await outputOf(cell(LIST))).toMatch(/^SyntaxError.*\n {2}at line 2/);
  expect(await cell(LIST).locator(".failed-line").textContent()).toBe("const x: = 1;");
  expect(await violationsOn(page)).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth")).toBe(true);
  await writeAndRun(cell(LIST), "const seen: string[] = [];");
  expect(await outputOf(cell(PUSH))).toBe("again");
});

test("an endless loop can be stopped, and the page works afterwards", async (context) => {
  const { page, cell, press, states } = await open(context);
  await openEditor(page);
  await write(cell(LIST), "const seen = []; console.log('begun'); await 0; for (;;);");
  await page.keyboard.press("Shift+Enter");
  await page.waitForSelector(".output:has-text('begun')");
  expect((await states()).slice(LIST, FILE)).toEqual(["running", "waiting"]);
  await afterRun(page, press("Stop"));
  expect((await states()).slice(LIST, FILE)).toEqual(["stale", "stale"]);
  await writeAndRun(cell(LIST), "const seen = []; for (;;) console.log('on and on');");
  expect(await outputOf(cell(LIST))).toMatch(/may print up to/);
  const counting = "for (let i = 0; i < 2000; i++) { clearOutput({ wait: true }); show(String(i)); }";
  await writeAndRun(
    cell(LIST),
    `import { clearOutput, show } from "ruinlab"; const seen = [label, 'mended']; ${counting}`,
  );
  expect(await outputOf(cell(LIST))).toBe("1999");
  expect(await outputOf(cell(PUSH))).toBe("first,mended,pushed");
});

test("completion explains and imports a name, and the downloaded notebook builds", async (context) => {
  const { page, cell } = await open(context);
  await openEditor(page);
  await cell(PARAMETERS).getByRole("button", { name: "Add a cell" }).click();
  const accept = async (typed, help) => {
    await page.keyboard.type(typed);
    await page.waitForSelector(`.cm-completionInfo:has-text("${help}")`);
    expect(await violationsOn(page)).toEqual([]);
    await page.keyboard.press("Enter");
  };
  await accept("lognor", "meanlog");
  await accept("({ sdl", "sdlog");
  await accept(": 6 / 2, meanlog: premi", "const premium = 2");
  await page.keyboard.type(" }).sdlog");
  await afterRun(page, page.keyboard.press("Shift+Enter"));
  expect(await outputOf(cell(PARAMETERS + 1))).toBe("3");

  writeFile("edited.ipynb", await saved(page.getByRole("button", { name: "Download" })));
  expect(await ruinlab(["build", "edited.ipynb", "--out", "again"])).toMatchObject({ status: 0 });
  const added = JSON.parse(read("again/notebooks/edited.ipynb")).cells[3];
  expect(added.source.join("")).toMatch(/^import \{ lognormal \} from "ruinlab";\nlognormal\(/);
  expect(added.outputs[0].data["text/plain"]).toBe("3");
  const script = "import json, sys, nbformat\nnbformat.validate(json.load(open(sys.argv[1], encoding='utf8')))";
  expect(await start(need(context, "jupyter"), ["-c", script, path("edited.ipynb")]).done).toMatchObject({
    stderr: "",
  });
});

test("a single page that had only text draws maths, figures and sliders, and lets no markup run", async (context) => {
  expect(await ruinlab(["build", "plain.ipynb", "--single-file", "--out", "alone"])).toMatchObject({ status: 0 });
  const { page, cell } = await open(context, "alone/site/plain.html");
  expect(await page.evaluate("typeof ruinlabEditor + typeof Plotly")).toBe("undefinedundefined");
  await openEditor(page);
  await writeAndRun(
    cell(0),
    `import { cramerLundberg, exponential, live, show } from "ruinlab";
    show("$x^2$ <img src='data:,' onerror='document.title = 1'> <script>document.title = 1</script>");
    const model = cramerLundberg({ premium: 2, rate: 1, claim: exponential({ rate: 1 }) });
    const sliders = [{ label: "Premium", path: "model.premium", min: 1, max: 4, step: 1 }];
    live({ title: "<b>Ruin</b>", request: { model, quantity: "ruin-probability", reserve: [0] }, sliders })`,
  );
  expect(await page.locator(".output :is(script, [onerror], b)").count()).toBe(0);
  expect(await page.evaluate("document.fonts.load('1em KaTeX_Math').then((found) => found.length)")).toBe(1);
  expect(await page.locator(".katex, #figure-1 .js-plotly-plot .trace").count()).toBe(2);
  await page.getByLabel("Premium").fill("4");
  await page.waitForSelector(".reading:has-text('0.25')");
});

test.for([false, true])(
  "the cases of cells that need no files hold in the page (raises: %s)",
  async (raises, context) => {
    const { page, cell, press } = await open(context, `outputs/site/${raises ? "raising" : "plain"}.html`);
    await openEditor(page);
    const cases = CASES.filter((each) => Boolean(each.raises) === raises);
    expect(cases.length).toBeGreaterThan(0);
    for (const { name, cells, shows } of cases) {
      await press("Reset");
      for (const [i, code] of cells.entries()) await write(cell(i), code);
      await afterRun(page, page.keyboard.press("Shift+Enter"));
      const shown = await cell(cells.length - 1)
        .locator(".outputs")
        .innerText();
      expect.soft(shown.trim().replaceAll("\t", " ").replace(/\n+/g, "\n"), name).toMatch(new RegExp(shows));
    }
  },
);
