import { readFileSync } from "node:fs";
import axe from "axe-core";
import { type Browser, chromium } from "playwright-core";
import { afterAll } from "vitest";
import { adviceFor, NEEDS } from "../tools/system-packages.js";

const found = new Map();

/** One for each test file. Every page has a profile of its own. */
let browser: Browser | undefined;
afterAll(() => browser?.close());

/**
 * The path of "chromium", or of the Python that has "jupyter" or "jupyterlab". Without it the test skips and says how to
 * get it, or fails under CI.
 */
export function need(context, name) {
  if (!found.has(name)) found.set(name, NEEDS[name].find());
  const advice = adviceFor(NEEDS[name]);
  if (!found.get(name) && process.env.CI) throw new Error(advice);
  context.skip(!found.get(name), advice);
  return found.get(name);
}

/** A browser page that notes every error, and blocks and notes every request that does not start with `home`. */
export async function openPage(context, home) {
  browser ??= await chromium.launch({ executablePath: need(context, "chromium"), args: ["--disable-quic"] });
  const page = await browser.newPage();
  context.onTestFinished(() => page.close());
  const [errors, outside] = [[], []];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  await page.route("**", (route) => {
    if (route.request().url().startsWith(home)) return route.continue();
    outside.push(route.request().url());
    return route.abort();
  });
  return { page, errors, outside };
}

/** What axe finds serious or critical on the page as it stands. */
export async function violationsOn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ preload: false, resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => /serious|critical/.test(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
}

/** The text of the file that a click on `target` saves. */
export async function saved(target) {
  const [download] = await Promise.all([target.page().waitForEvent("download"), target.click()]);
  return readFileSync(await download.path(), "utf8");
}
