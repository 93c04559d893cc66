/** The scripts, styles and fonts of the pages. `npm run compile` bundles them into dist/browser. */
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "../files/paths.js";

const FOLDER = join(PACKAGE_FOLDER, "dist", "browser");

export function browserFile(name: string): Promise<Buffer> {
  return readFile(join(FOLDER, name));
}

/** The content of every asset, by its path inside the site. */
export async function siteAssets(): Promise<Map<string, Buffer>> {
  const names = await readdir(FOLDER);
  return new Map(await Promise.all(names.map(async (name) => [`assets/${name}`, await browserFile(name)] as const)));
}

/** An element that holds the asset, with the fonts of a style sheet inside it. */
export async function inlineAsset(name: string): Promise<string> {
  const text = String(await browserFile(name));
  // "</script" and "<!--" would end or break the element. In JavaScript they can only stand in a string, a regular
  // expression or a comment, where the escaped form means the same.
  if (name.endsWith(".js")) return `<script>${text.replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>`;
  const pieces = text
    .split(/url\("?(?:\.\/)?([\w.-]+\.woff2)"?\)/)
    .map(async (piece, i) =>
      i % 2 ? `url(data:font/woff2;base64,${(await browserFile(piece)).toString("base64")})` : piece,
    );
  return `<style>${(await Promise.all(pieces)).join("")}</style>`;
}
