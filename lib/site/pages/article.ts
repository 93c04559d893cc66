/** A rendered notebook, before it is set in a page. It is plain data, so that the build can keep it. */
export interface Article {
  title: string;
  /** The first paragraph, as HTML. */
  lead: string;
  body: string;
  /** One for each heading, with the words that a search finds under it. */
  sections: { id: string; level: number; title: string; text: string }[];
  exhibits: Exhibit[];
  /** The scripts and styles that it needs besides the site's own. */
  assets: string[];
  seeds: number[];
  /** The notebook without outputs, as a link's address. */
  download: string;
  /** Maths that did not parse, and images that were not found. */
  problems: string[];
}

/** A numbered figure or table. */
export interface Exhibit {
  id: string;
  caption: string;
  /** For a table that is set against a printed one. */
  matches?: boolean;
  verdict?: string;
}

/** Each asset that only some pages need, with what shows that a piece of HTML does. */
const MARKS = { "katex.css": 'class="katex', "plotly.js": ' data-chart="', "live.js": ' data-live="' };

/** What the editor loads when a reader opens it, and what the reader's own cells may come to need. */
export const EDITOR_ASSETS = ["editor.js", "editor.css", "cells.js"];
export const OUTPUT_ASSETS = Object.keys(MARKS);

export function assetsFor(html: string): string[] {
  return Object.entries(MARKS).flatMap(([asset, mark]) => (html.includes(mark) ? asset : []));
}

/** The page's path inside the site. A notebook's name has forward slashes, and no ending. */
export function pagePath(name: string): string {
  return name.toLowerCase() === "index" ? `${name}.ipynb.html` : `${name}.html`;
}

/** The page's path, escaped for a link from the top of the site. */
export function pageAddress(name: string): string {
  return pagePath(name).split("/").map(encodeURIComponent).join("/").replaceAll("'", "%27");
}

export function dataAddress(type: string, text: string): string {
  return `data:${type};base64,${toBase64(text)}`;
}

/** Of the text's UTF-8 bytes. Node has a quicker way than the one that a browser offers. */
export function toBase64(text: string): string {
  if (typeof Buffer !== "undefined") return Buffer.from(text).toString("base64");
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}
