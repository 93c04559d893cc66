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

/** The page's path inside the site. A notebook's name has forward slashes, and no ending. */
export function pagePath(name: string): string {
  return name.toLowerCase() === "index" ? `${name}.ipynb.html` : `${name}.html`;
}

/** The page's path, escaped for a link from the top of the site. */
export function pageAddress(name: string): string {
  return pagePath(name).split("/").map(encodeURIComponent).join("/").replaceAll("'", "%27");
}

export function dataAddress(type: string, text: string): string {
  return `data:${type};base64,${Buffer.from(text).toString("base64")}`;
}
