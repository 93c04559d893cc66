/** The second step of `npm run compile`: what runs in a browser, the JSON Schema, and a quick start for `compute`. */
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { isWithin } from "../lib/files/paths.js";
import { requestJsonSchema } from "../lib/quantities/json-schema.js";

/** The draft folder that this script was compiled into, which becomes dist/ once all has gone well. */
const DIST = fileURLToPath(new URL("..", import.meta.url));
const OUT = `${DIST}browser`;
const { resolve } = createRequire(import.meta.url);
const shared: BuildOptions = { bundle: true, minify: true, logLevel: "warning", outdir: OUT };

/** Every current browser reads WOFF2, so KaTeX's older font formats are left out. */
const newFontsOnly: Plugin = {
  name: "woff2",
  setup: ({ onLoad }) =>
    onLoad({ filter: /katex\.min\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, ""),
      loader: "css",
    })),
};

/** Half of zod is its messages in other languages, and ours are all our own. */
const noLocales: Plugin = {
  name: "locales",
  setup: ({ onLoad }) => onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents: "export {}" })),
};

/** In a page, the functions of `ruinlab/claims` that need files are replaced, so their code is left out. */
const noFiles: Plugin = {
  name: "no files",
  setup: ({ onLoad }) =>
    onLoad({ filter: /claims[\\/](read[\\/]index|report[\\/]write)\.ts$/ }, () => ({
      contents: "export let readClaims, writeReport;",
    })),
};

/**
 * A page on file:// may not start a worker from a file, so the `asset` gives the worker's code to a `global`, as text.
 */
async function bundleWorker(entry: string, asset: string, global: string): Promise<void> {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: [entry],
    plugins: [noLocales, noFiles],
    write: false,
  });
  await writeFile(`${OUT}/${asset}`, `window.${global} = ${JSON.stringify(outputFiles[0].text)};\n`);
}

/**
 * The editor takes a constant or two from the library's modules, and needs none of the checks that those import. A module is
 * marked by where it lies, and not by who imports it, since otherwise the bundle would depend on which import came first.
 */
const noChecks: Plugin = {
  name: "no checks",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\.?\/.*\.js$/ }, ({ path, resolveDir }) => {
      const file = join(resolveDir, path.replace(/js$/, "ts"));
      return isWithin("lib", file) && !isWithin("lib/site", file) ? { path: file, sideEffects: false } : undefined;
    }),
};

async function bundleEditor(): Promise<void> {
  // The other bundles get under way first, since reading the library's types keeps this thread busy.
  const { libraryNames } = await import("./library-names.js");
  await build({
    ...shared,
    entryPoints: { editor: "lib/site/browser/editor/index.ts" },
    // The plugin for maths would bring a second copy of KaTeX.
    alias: { "node:util": "node-inspect-extracted", katex: resolve("katex") },
    plugins: [noChecks],
    define: { LIBRARY_NAMES: JSON.stringify(libraryNames(DIST)) },
  });
}

await rm(OUT, { recursive: true, force: true });
await mkdir(OUT);
await Promise.all([
  build({ ...shared, entryPoints: ["lib/site/browser/site.ts", "lib/site/styles/site.css"], entryNames: "[name]" }),
  build({ ...shared, entryPoints: { plotly: resolve("plotly.js-dist") }, bundle: false, logLevel: "error" }),
  build({
    ...shared,
    entryPoints: { katex: resolve("katex/dist/katex.min.css") },
    loader: { ".woff2": "file" },
    assetNames: "[name]",
    plugins: [newFontsOnly],
  }),
  bundleWorker("lib/site/browser/worker.ts", "live.js", "ruinlabWorker"),
  bundleWorker("lib/page-worker.ts", "cells.js", "ruinlabCells"),
  build({ ...shared, entryPoints: ["lib/site/styles/editor.css"] }),
  bundleEditor(),
  // Jupyter serves this one, so it is kept apart from the assets that every site gets.
  build({
    ...shared,
    entryPoints: { figures: "lib/site/browser/jupyter.ts" },
    outdir: `${DIST}kernel-setup/browser`,
    plugins: [noLocales],
  }),
  // Finding and linking its 250 modules takes several times as long as a closed form.
  build({
    ...shared,
    entryPoints: ["lib/cli/compute.ts"],
    outdir: `${DIST}lib/cli`,
    minify: false,
    platform: "node",
    format: "esm",
    mainFields: ["module", "main"],
    external: ["yaml", "tinypool"],
    plugins: [
      noLocales,
      {
        // The pool finds the workers' script beside its own file.
        name: "pool in place",
        setup: ({ onResolve }) =>
          onResolve({ filter: /\/worker-pool\.js$/ }, () => ({
            path: "../solvers/simulation/worker-pool.js",
            external: true,
          })),
      },
      {
        name: "one Refusal",
        setup: ({ onResolve }) =>
          onResolve({ filter: /\/refusal\.js$/ }, () => ({ path: "../checks/refusal.js", external: true })),
      },
    ],
  }),
  writeFile(`${DIST}request.schema.json`, `${JSON.stringify(requestJsonSchema(), null, 2)}\n`),
]);
