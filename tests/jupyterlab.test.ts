/** `ruinlab lab` with real JupyterLab 4 in a browser, and Jupyter's own tests of a kernel. */
import { randomUUID } from "node:crypto";
import { chmodSync, cpSync, existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { need, openPage } from "./support/real-parts.js";
import { eventually, ROOT, start, workspace } from "./support/workspace.js";

const jupyterFolders = ({ path }) => ({
  ...Object.fromEntries(["DATA", "CONFIG", "RUNTIME"].map((name) => [`JUPYTER_${name}_DIR`, path(name)])),
  ...Object.fromEntries(["SETTINGS", "WORKSPACES"].map((name) => [`JUPYTERLAB_${name}_DIR`, path(name)])),
});

test("jupyter_kernel_test passes, and skips nothing", async (context) => {
  const python = need(context, "jupyterlab");
  const home = workspace();
  const env = jupyterFolders(home);
  await home.ruinlab(["kernel", "install"], { env });
  const samples = join(ROOT, "tests/support/kernel_samples.py");
  const { status, stderr } = await start(python, [samples], { cwd: home.folder, env }).done;
  expect(stderr).toMatch(/^Ran 13 tests .*\n\nOK\n/m);
  expect(status).toBe(0);
});

test("in JupyterLab a notebook runs, a slider moves, a loop stops, and all is there when it is reopened", {
  timeout: 600_000,
}, async (context) => {
  const python = need(context, "jupyterlab");
  const home = workspace({
    "CONFIG/labconfig/page_config.json":
      '{ "disabledExtensions": { "@jupyterlab/apputils-extension:announcements": true } }',
    "notebooks/mine.ipynb": [
      `import { exponential, input, live, range } from "ruinlab";
const unit = exponential({ rate: 1 });
live({
  title: "Ultimate ruin",
  request: { model: { kind: "renewal", premium: 1.25, wait: unit, claim: unit }, quantity: "ruin-probability", reserve: range(0, 4) },
  sliders: [{ label: "Premium", path: "model.premium", min: 1.25, max: 3, step: 0.25 }],
})`,
      'let reserve = Number(input("Reserve: "));',
      'await null; console.log("looping"); for (;;);',
      "reserve + 1",
    ],
  });
  const token = randomUUID();
  const env = { ...jupyterFolders(home), JUPYTER_TOKEN: token, PATH: dirname(python) + delimiter + process.env.PATH };
  const flags = ["--no-browser", "--port", "0", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"];
  const server = home.launch(["lab", ...flags, "--ServerApp.base_url=/base/"], { env });
  context.onTestFinished(() => server.child.kill() && server.done);
  const origin = await eventually(() => server.output.stderr.match(/http:\/\/127\.0\.0\.1:[1-9]\d*/)[0]);

  const { page, outside } = await openPage(context, origin);
  page.setDefaultTimeout(120_000);
  const command = (...given) => page.evaluate((given) => void window.jupyterapp.commands.execute(...given), given);
  const chart = (read) => page.locator(".js-plotly-plot").evaluate(read);
  const expectCurve = (premium) =>
    eventually(async () =>
      expect(await chart(({ data }) => data?.[0].y)).toEqual(
        [0, 1, 2, 3, 4].map((u) => expect.closeTo(Math.exp((1 / premium - 1) * u) / premium, 9)),
      ),
    );
  await page.goto(`${origin}/base/lab/tree/mine.ipynb?token=${token}`);
  await page.getByText("TypeScript (ruinlab) | Idle").waitFor();
  await page.locator(".jp-Cell .jp-InputPrompt").first().click();
  await command("notebook:run-all-cells");
  await page.locator(".jp-Stdin-input").fill("41");
  await page.keyboard.press("Enter");
  await page.waitForSelector(".jp-OutputArea-output:has-text('looping')");

  // The sliders work while the kernel is busy, and take the arrow keys from the notebook.
  await expectCurve(1.25);
  await page.getByLabel("Premium").fill("2");
  await expectCurve(2);
  await page.getByLabel("Premium").press("ArrowUp");
  await expectCurve(2.25);
  // In a long notebook, JupyterLab may take an output out of the page for as long as it is out of sight.
  await page.locator("ruinlab-chart").evaluate(async (element) => {
    const figure = element.parentNode;
    element.remove();
    while (element.querySelector("svg")) await new Promise(requestAnimationFrame);
    figure.prepend(element);
  });
  await expectCurve(2.25);

  await page.locator("[data-command='notebook:interrupt-kernel']").click();
  await page.waitForSelector(".jp-OutputArea-output:has-text('Interrupted')");
  await page.locator(".jp-Cell .jp-InputPrompt").nth(3).click();
  await page.keyboard.press("Shift+Enter");
  await page.waitForSelector(".jp-OutputArea-executeResult pre:text-is('42')");

  await page.getByLabel("Premium").scrollIntoViewIfNeeded();
  const ink = () => chart((place) => Number(/\d+/.exec(getComputedStyle(place.querySelector(".xtitle")).fill)));
  expect(await ink()).toBeLessThan(64);
  await command("apputils:change-theme", { theme: "JupyterLab Dark" });
  await eventually(async () => expect(await ink()).toBeGreaterThan(192));
  const widths = () => chart((place) => [place.querySelector("svg").clientWidth, place.closest("figure").clientWidth]);
  const [narrow] = await widths();
  await command("application:toggle-left-area");
  await eventually(async () => expect(await widths()).toSatisfy(([drawn, room]) => drawn === room && room > narrow));

  await command("docmanager:save");
  await eventually(() => expect(home.read("notebooks/mine.ipynb")).toContain('"42"'));
  await page.reload();
  await page.getByLabel("Premium").fill("3");
  await expectCurve(3);
  expect(await ink()).toBeGreaterThan(192);
  expect(outside.filter((url) => !url.startsWith("blob:"))).toEqual([]);

  // The check of the project's own notebooks refuses this one, and names a command that mends it.
  cpSync(join(ROOT, "biome.json"), home.path("biome.json"));
  const lint = (...args) =>
    start(process.execPath, [join(ROOT, "dist/tests/tools/lint-notebooks.js"), ...args], { cwd: home.folder }).done;
  expect(await lint()).toMatchObject({ status: 1, stderr: expect.stringMatching(/stores outputs.*"npm run format"/) });
  await lint("--write");
  expect((await lint()).stderr).not.toContain("stores outputs");
  expect(JSON.parse(home.read("notebooks/mine.ipynb")).cells).toHaveLength(4);
});

test("with no JupyterLab, it registers the kernel and says how to get it", async () => {
  const home = workspace();
  const { status, stderr } = await home.ruinlab(["lab"], { env: { ...jupyterFolders(home), PATH: "" } });
  expect([status, stderr]).toEqual([1, expect.stringContaining("python3 -m pip install jupyterlab")]);
  expect(["DATA/kernels/ruinlab/kernel.json", "ruinlab-notebooks"].map((name) => existsSync(home.path(name)))).toEqual([
    true,
    false,
  ]);
  expect((await home.ruinlab(["lab", "missing.ipynb"], { env: jupyterFolders(home) })).status).toBe(2);
});

test.skipIf(process.platform === "win32")(
  "it opens the user's notebooks, or else a copy of the package's",
  async () => {
    const home = workspace({
      "bin/jupyter-lab": '#!/bin/sh\nif [ "$1" = --version ]; then echo 4.0.0; else echo "$1"; fi\n',
    });
    chmodSync(home.path("bin/jupyter-lab"), 0o755);
    const env = { ...jupyterFolders(home), PATH: home.path("bin") };
    const opened = async (args, cwd = home.folder) =>
      (await home.ruinlab(["lab", ...args], { env, cwd })).stdout.trim();
    const copied = "ruinlab-notebooks/guide/getting-started.ipynb";
    expect(await opened([])).toBe(home.path("ruinlab-notebooks"));
    expect(home.read(copied)).toContain("ruinProbability");
    home.write(copied, "changed");
    home.write("my own.ipynb", ["1"]);
    expect(await opened([])).toBe(home.folder);
    expect(await opened(["my own.ipynb"])).toBe(home.path("my own.ipynb"));
    expect([await opened(["--papers"]), home.read(copied)]).toEqual([home.path("ruinlab-notebooks"), "changed"]);
    expect(await opened([], join(ROOT, "docs"))).toBe(join(ROOT, "notebooks"));
  },
);
