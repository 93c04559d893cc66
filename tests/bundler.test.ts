import { mkdirSync, symlinkSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import * as inNode from "../lib/index.js";
import { ROOT, workspace } from "./support/workspace.js";

test("a bundler takes the package as it is for a browser, where it gives the same answers", async () => {
  const { path } = workspace({ "page.js": 'export * from "ruinlab";' });
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/ruinlab"), "junction");
  const { outputFiles, warnings } = await build({
    entryPoints: [path("page.js")],
    bundle: true,
    platform: "browser",
    globalName: "ruinlab",
    write: false,
  });
  expect(warnings).toEqual([]);

  // This context has what a page has, and nothing of Node's.
  const page = { setTimeout, performance, structuredClone, AbortSignal, TextEncoder, TextDecoder };
  const inBrowser = runInNewContext(`${outputFiles[0].text}; ruinlab`, page);
  expect(Object.keys(inBrowser).sort()).toEqual(Object.keys(inNode).sort());
  for (const method of ["exact", "simulation"]) {
    const [there, here] = await Promise.all(
      [inBrowser, inNode].map(({ compute, cramerLundberg, lognormal }) => {
        const model = cramerLundberg({ premium: 2, rate: 1, claim: lognormal({ meanlog: 0, sdlog: 1 }) });
        return compute({ model, quantity: "ruin-probability", reserve: 5, horizon: 3, method });
      }),
    );
    expect(JSON.stringify(there)).toBe(JSON.stringify(here));
  }
});
