/** The scripts, styles and fonts of the pages. `npm run compile` bundles them into dist/browser. */
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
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

/** An element that holds the asset. */
export async function inlineAsset(name: string): Promise<string> {
  const text = await wholeText(name);
  // "</script" and "<!--" would end or break the element. In JavaScript they can only stand in a string, a regular
  // expression or a comment, where the escaped form means the same.
  return name.endsWith(".js")
    ? `<script>${text.replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>`
    : `<style>${text}</style>`;
}

const packed = new Map<string, Promise<string>>();

/** An element that holds the asset compressed, and that a browser passes over until the page asks for it. */
export function packedAsset(name: string): Promise<string> {
  const pack = async (): Promise<string> => {
    const bytes = await promisify(gzip)(await wholeText(name));
    return `<script type="application/gzip" data-asset="${name}">${bytes.toString("base64")}</script>`;
  };
  if (!packed.has(name)) packed.set(name, pack());
  return packed.get(name) as Promise<string>;
}

/** The asset's text, with the fonts of a style sheet inside it. */
async function wholeText(name: string): Promise<string> {
  const text = String(await browserFile(name));
  if (name.endsWith(".js")) return text;
  const pieces = text
    .split(/url\("?(?:\.\/)?([\w.-]+\.woff2)"?\)/)
    .map(async (piece, i) =>
      i % 2 ? `url(data:font/woff2;base64,${(await browserFile(piece)).toString("base64")})` : piece,
    );
  return (await Promise.all(pieces)).join("");
}
