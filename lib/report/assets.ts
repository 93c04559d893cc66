/** The files that every page shares. */
import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { drawCharts } from "../display/figure-formats.js";

const require = createRequire(import.meta.url);

export const PLOTLY_FILE: string = require.resolve("plotly.js-dist");
export const VERSION: string = require("ruinlab/package.json").version;

/** Their contents, by path inside the site. */
export async function siteAssets(): Promise<Map<string, string | Uint8Array>> {
  const katex = require.resolve("katex/dist/katex.min.css");
  const fonts = join(dirname(katex), "fonts");
  const assets = new Map<string, string | Uint8Array>([
    ["assets/plotly.js", await readFile(PLOTLY_FILE)],
    ["assets/figures.js", `(${drawCharts})(Plotly);\n`],
    ["assets/site.css", await readFile(join(dirname(require.resolve("ruinlab/package.json")), "lib/report/site.css"))],
    // Every current browser reads WOFF2, so the older font formats are left out.
    ["assets/katex.css", (await readFile(katex, "utf8")).replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, "")],
  ]);
  for (const font of await readdir(fonts)) {
    if (font.endsWith(".woff2")) assets.set(`assets/fonts/${font}`, await readFile(join(fonts, font)));
  }
  return assets;
}
