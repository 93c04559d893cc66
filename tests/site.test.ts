/** What a reader can do on a built site, from file://. */
import { beforeAll, expect, test } from "vitest";
import { openPage, saved, violationsOn } from "./support/real-parts.js";
import { workspace } from "./support/workspace.js";

const { ruinlab, url, read } = workspace({
  "notebooks/index.md": "# Lectures\n\nStart with [the second week](week/10-later.ipynb#table-1).",
  "notebooks/week/scorecard.json": JSON.stringify({
    source: "A book",
    items: { "Table 1": "10-later.ipynb#table-1", "Table 2": "10-later.ipynb#table-2" },
  }),
  "notebooks/week/9-sooner.ipynb": [
    { markdown: "# Sooner\n\n## A curve" },
    `import { exponential, live, samplePath } from "ruinlab";
    const unit = exponential({ rate: 1 }), model = { kind: "renewal", premium: 2, wait: unit, claim: unit } as const;
    samplePath(model, { reserve: 1, horizon: 1, seed: 77 });
    live({
      title: "Ruin",
      request: { model, quantity: "ruin-probability", reserve: [0, 1, 2] },
      sliders: [{ label: "Premium", path: "model.premium", min: 0, max: 4, step: 1 }],
    })`,
  ],
  "notebooks/week/10-later.ipynb": [
    { markdown: "# Later\n\n## Cramér's bound\n\nAn exponential ceiling.\n\n## Table 1" },
    `import { table } from "ruinlab";
    table({ title: "Table 1. Costs & 5%", columns: [{ name: "α", values: [1e-9, 46851532.2], digits: 3 }] })`,
  ],
});

beforeAll(async () => {
  const { status, stderr } = await ruinlab(["build", "--strict"]);
  expect(status, stderr).toBe(0);
});

async function open(context, name) {
  const { page, errors, outside } = await openPage(context, url("outputs/site"));
  context.onTestFinished(() => expect({ errors, outside }).toEqual({ errors: [], outside: [] }));
  await page.goto(url(`outputs/site/${name}.html`));
  return page;
}

test("the keyboard alone searches, and pages follow each other by number", async (context) => {
  const page = await open(context, "week/9-sooner");
  await page.keyboard.press("Tab");
  expect(await page.textContent(":focus")).toBe("Skip to the content");
  await page.keyboard.type("/cramer ceil");
  await page.waitForSelector("dialog li");
  expect(await violationsOn(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await page.waitForURL(/10-later.html#cram/);
  await page.click("a[rel=prev]");
  await page.waitForURL(/9-sooner.html$/);
  expect(await page.textContent("footer")).toMatch(/ruinlab \d.*seeds: 77\./);
});

test("the scorecard links what was built, and marks what was not", async (context) => {
  const page = await open(context, "index");
  const marks = await page.locator("tr[data-mark]").evaluateAll((rows) => rows.map((row) => row.dataset.mark));
  expect(marks).toEqual(["rebuilt", "missing"]);
  await page.click("tr[data-mark] a");
  expect(await page.textContent("figure:target figcaption")).toBe("Table 1. Costs & 5%");
});

test("a table saves as CSV and LaTeX, and its page as a notebook", async (context) => {
  const page = await open(context, "week/10-later");
  const link = (name) => saved(page.getByRole("link", { name }));
  expect(await page.locator("td").allTextContents()).toEqual(["1.00e-9", "46,900,000"]);
  expect(await link("CSV")).toBe("\ufeffα\n1e-9\n46851532.2\n");
  expect(await link("LaTeX")).toMatch(/Costs \\& 5\\%.*\$\\alpha\$.*\$1\.00 \\times 10\^\{-9\}\$/s);
  const sources = (text) => JSON.parse(text).cells.map(({ source }) => [source].flat().join(""));
  expect(sources(await link("Download notebook"))).toEqual(sources(read("notebooks/week/10-later.ipynb")));
});

test("a live figure saves what it shows, says why it refuses, and resets", async (context) => {
  const page = await open(context, "week/9-sooner");
  const settled = async (step) => {
    await step;
    await page.waitForSelector("figure[aria-busy=false]");
    return page.textContent(".reading");
  };
  const first = await page.textContent(".reading");
  await settled(page.getByLabel("Premium").fill("4"));
  const csv = await saved(page.locator("[data-save=csv]"));
  const values = csv
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[2]));
  expect(values).toEqual([0, 1, 2].map((reserve) => expect.closeTo(Math.exp(-0.75 * reserve) / 4, 10)));
  expect(await saved(page.locator("[data-save=svg]"))).toMatch(
    new RegExp(`^<svg.*<metadata>.*${values[2]}.*<path`, "s"),
  );
  expect(await settled(page.getByLabel("Premium").fill("0"))).toMatch(/^Not computed: .*premium is 0/);
  expect(await settled(page.click("[type=reset]"))).toBe(first);
});

test("dark and folded code carry over to the next page, and a phone gets a menu", async (context) => {
  const page = await open(context, "week/9-sooner");
  await page.setViewportSize({ width: 360, height: 700 });
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await background();
  await page.click("[data-action=theme]");
  await page.click("[data-action=code]");
  await page.click(".menu");
  await page.click("#site-contents >> text=Later");
  await page.waitForURL(/10-later/);
  expect(await background()).not.toBe(light);
  expect(await page.isVisible("pre.source")).toBe(false);
  await page.emulateMedia({ media: "print" });
  expect([await page.isVisible("header"), await page.evaluate("getComputedStyle(document.body).colorScheme")]).toEqual([
    false,
    "light",
  ]);
});
