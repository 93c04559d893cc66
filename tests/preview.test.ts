/** `ruinlab preview`, with a browser open on it. */
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { get } from "node:http";
import { expect, test } from "vitest";
import { openPage } from "./support/real-parts.js";
import { eventually, workspace } from "./support/workspace.js";

test("the page follows each save, shows errors, and nothing outside the site is served", async (context) => {
  const { launch, ruinlab, write, path } = workspace({ "a.ipynb": ["100 + 1"], "private.txt": "private" });
  const { child, output, done } = launch(["preview", "--port", "0"]);
  context.onTestFinished(() => child.kill("SIGKILL"));
  await eventually(() => expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/));
  const home = output.stdout.trim();
  const { page, outside } = await openPage(context, home);
  page.setDefaultTimeout(120_000);

  await page.goto(`${home}a.html`);
  await page.waitForSelector(".output:has-text('101')");
  write("a.ipynb", ["100 + 2", 'throw new Error("<b>broken</b>");']);
  await page.waitForSelector("#ruinlab-preview:has-text('Error: <b>broken</b>')");
  expect(await page.textContent("#ruinlab-preview")).toMatch(/a.ipynb\ncell 2/);
  expect(await page.textContent(".output")).toBe("101");
  write("a.ipynb", ["100 + 3"]);
  await page.waitForSelector(".output:has-text('103')");
  await page.waitForSelector("#ruinlab-preview", { state: "hidden" });
  expect(outside).toEqual([]);

  const { port } = new URL(home);
  const statusOf = async (path, headers) =>
    (await once(get({ host: "127.0.0.1", port, path, headers }), "response"))[0].resume().statusCode;
  symlinkSync(path("private.txt"), path("outputs/site/link.txt"));
  const strays = ["/../../private.txt", "/%2e%2e/%2e%2e/private.txt", "/..%5c..%5cprivate.txt", "/link.txt"];
  for (const stray of [...strays, `/${encodeURI(path("private.txt"))}`, "/.ruinlab.json", "/%", "/%00"])
    expect(await statusOf(stray), stray).toBe(404);
  expect([await statusOf("/"), await statusOf("/", { host: "elsewhere.test" })]).toEqual([200, 403]);
  expect(await ruinlab(["preview", "--port", port])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--port/),
  });

  child.kill("SIGINT");
  expect((await done).status).toBe(0);
});
