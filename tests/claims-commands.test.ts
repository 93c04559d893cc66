/** `ruinlab fit` and `ruinlab assess`. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { requiredReserve } from "../lib/index.js";
import { expectClose } from "./support/accuracy.js";
import { csvOf, isoOf, lognormalOf, simulate } from "./support/claims.js";
import { openPage, saved, violationsOn } from "./support/real-parts.js";
import { workspace } from "./support/workspace.js";

const rows = simulate({
  seed: 1,
  rate: 6,
  years: 8,
  amounts: (random) => [0, -1].map((meanlog) => lognormalOf(random, meanlog, 0.5).toFixed(2)),
});

test("fit --json gives the claims used, the rows left out, and a model that compute takes", async () => {
  const { ruinlab } = workspace({ "claims.csv": `${csvOf(rows, "date,paid,fees")}\n2003-01-01,-5,0` });
  expect(await ruinlab(["fit", "claims.csv", "--amount", "pad"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^ruinlab: claims.csv: --amount is "pad".*nearest is "paid".*\n$/),
  });
  const { stdout, stderr } = await ruinlab(["fit", "claims.csv", "--amount", "paid", "--loading", "10%", "--json"]);
  const fit = JSON.parse(stdout);
  const total = rows.reduce((sum, [, paid]) => sum + Number(paid), 0);
  expect(fit).toMatchObject({
    claims: rows.length,
    total: expect.closeTo(total, 9),
    first: isoOf(rows[0][0]),
    last: isoOf(rows.at(-1)[0]),
    skipped: [{ line: rows.length + 2 }],
    model: { premium: expect.closeTo((1.1 * total) / 8, 9), wait: { rate: rows.length / 8 } },
  });
  expect(stderr).toContain(`Left out 1 row (the amount is negative): line ${rows.length + 2}`);
  const input = JSON.stringify({ model: fit.model, quantity: "ruin-probability", reserve: 5, horizon: 1 });
  expect(await ruinlab(["compute", "-"], { input })).toMatchObject({ status: 0, stderr: "" });
  expect((await ruinlab(["fit", "claims.csv", "--amount", "paid"])).stdout).toMatch(/ranked by AIC/);
});

test("assess writes a page that stands alone, keeps the file's text as text, and spares the user's edits", async (context) => {
  const [first, second] = ["=1+1<img src=x onerror=broken=1>", "`);broken=1//$x$ </script>*b*"];
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the name is meant to look like code
  const name = "it's `${broken=1}` & [more](x).csv";
  const text = `${csvOf(rows, `date,${first},${second}`)}\n<script>broken=1</script>,1,1`;
  const { ruinlab, read, write, url, path } = workspace({ [name]: text });
  const command = ["assess", name, "--amount", first, "--amount", second, "--out", "out"];
  const flags = ["--law", "lognormal", "--resamples", "19", "--reserve", "5", "--horizon", "2"];
  expect((await ruinlab([...command, "--probability", "2"])).status).toBe(2);
  expect(existsSync(path("out"))).toBe(false);
  const { status, stdout, stderr } = await ruinlab([...command, ...flags]);
  expect(status, stderr).toBe(0);
  const simulated = requiredReserve(JSON.parse(read("out/model.json")), {
    probability: 0.005,
    horizon: 2,
    tolerance: 0.03,
  });
  expectClose(Number(/^Capital needed: ([\d.]+)/.exec(stdout)[1]), simulated.value, 0.1);

  const { page, errors, outside } = await openPage(context, url("out/report.html"));
  await page.goto(url("out/report.html"));
  await page.waitForSelector(".js-plotly-plot .trace");
  expect(await page.textContent("h1")).toBe(`Capital report: ${name}`);
  expect(await page.textContent("h2")).toBe(stdout.split("\n")[0]);
  const shown = await page.innerText("main");
  const summary = stdout.split("\n\n")[0].split("\n");
  expect(summary.at(-1)).toMatch(/^Before relying on it/);
  for (const line of summary) expect(shown).toContain(line);
  for (const part of [first, second, "<script>broken=1</script>", "bootstrap interval", "--loading", "--probability"])
    expect(shown).toContain(part);
  const split = await saved(page.locator("a[download$='capital-by-line.csv']"));
  expect(split).toContain(`\n'${first},`);
  expect(await page.evaluate("window.broken")).toBeUndefined();
  expect(await violationsOn(page)).toEqual([]);
  expect({ errors, outside }).toEqual({ errors: [], outside: [] });

  const edited = read("out/report.ipynb").replace("Going further", "My notes");
  write("out/report.ipynb", edited);
  expect(await ruinlab(command)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/report.ipynb has changed/),
  });
  expect([read("out/report.ipynb"), read(name)]).toEqual([edited, text]);
});
