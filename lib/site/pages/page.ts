/** An article set in a page: among the other pages of a site, or standing alone with all that it needs inside it. */
import { posix } from "node:path";
import { escapeHtml } from "../../display/text.js";
import { versionOf } from "../../files/paths.js";
import { inlineAsset, packedAsset } from "../../notebook/assets.js";
import { type Article, EDITOR_ASSETS, OUTPUT_ASSETS, pageAddress } from "./article.js";
import { type Contents, type Entry, withoutSubtitle } from "./contents.js";

/** It runs before the first paint, so that a dark page never flashes white. */
const OPENING_SCRIPT = `document.documentElement.className="js";try{document.documentElement.dataset.theme=localStorage.getItem("ruinlab-theme")||""}catch{}`;

const SEARCH = `<dialog id="site-search" aria-label="Search">
<form method="dialog"><input type="search" aria-label="Search the site" placeholder="Search" autocomplete="off" autofocus><button type="button" data-action="close">Close</button></form>
<p class="note" role="status"></p><ul></ul>
</dialog>`;

/** With this many chapters or more, the sidebar opens only the current one, so that it stays short. */
const MIN_CHAPTERS_TO_FOLD = 3;

/** A notebook may loop over thousands of seeds. The footer lists this many. */
const MAX_SEEDS_LISTED = 50;

interface Frame {
  /** The relative path to the top of the site. A page that stands alone has none. */
  root?: string;
  styles: string[];
  scripts: string[];
  brand: string;
  sidebar?: string;
  /** The links to the previous and the next page. */
  turns?: string;
  isEditable: boolean;
}

/** The page's styles, and its scripts. The site's own come last, since they build on the others. */
function assetsOf({ assets }: Article): [string[], string[]] {
  const ending = (end: string): string[] => assets.filter((name) => name.endsWith(end));
  return [
    [...ending(".css"), "site.css"],
    [...ending(".js"), "site.js"],
  ];
}

/** An article from the cache of an earlier release does not mark its cells. */
const hasCode = ({ body }: Article): boolean => /<div class="cell" data-cell="[\w-]+"><details/.test(body);

/** Without a `name` it is the front page. */
export function sitePage(article: Article, contents: Contents, name?: string): string {
  const root = "../".repeat((name ?? "").split("/").length - 1);
  const [styles, scripts] = assetsOf(article);
  const link = (page: Entry, more = "", label = ""): string =>
    `<a href="${root}${pageAddress(page.name)}"${more}>${label}${escapeHtml(page.title)}</a>`;
  const current = ' aria-current="page"';
  const chapters = contents.chapters.map(({ title, pages }) => {
    const list = `<ul>${pages.map((page) => `<li>${link(page, page.name === name ? current : "")}</li>`).join("")}</ul>`;
    const isOpen = contents.chapters.length < MIN_CHAPTERS_TO_FOLD || pages.some((page) => page.name === name);
    return title
      ? `<details${isOpen ? " open" : ""}><summary>${escapeHtml(withoutSubtitle(title))}</summary>${list}</details>`
      : list;
  });
  const pages = contents.chapters.flatMap(({ title, pages }) =>
    pages.map((page) => ({ ...page, chapter: withoutSubtitle(title) })),
  );
  const place = pages.findIndex((page) => page.name === name);
  const turns = (["prev", "next"] as const).map((rel, i) => {
    const page = pages[place + 2 * i - 1];
    const where = page?.chapter && page.chapter !== pages[place]?.chapter ? `: ${escapeHtml(page.chapter)}` : "";
    return page ? link(page, ` rel="${rel}"`, `<small>${i ? "Next" : "Previous"}${where}</small> `) : "";
  });
  return frame(article, name, pages[place]?.chapter ?? "", {
    root,
    isEditable: hasCode(article),
    styles: styles.map((style) => `<link rel="stylesheet" href="${root}assets/${style}">`),
    scripts: scripts.map((script) => `<script defer src="${root}assets/${script}"></script>`),
    brand: `<button type="button" class="menu" popovertarget="site-contents">Contents</button><a class="brand" href="${root}index.html">ruinlab</a>`,
    sidebar: `<nav id="site-contents" popover aria-label="Site"><ul><li><a href="${root}index.html"${name === undefined ? current : ""}>Front page</a></li></ul>\n${chapters.join("\n")}</nav>`,
    turns: turns.some(Boolean) ? `<nav class="turns" aria-label="Previous and next">${turns.join("")}</nav>` : "",
  });
}

/** With `hasEditor` it also holds, packed, all that a reader needs to edit and run its cells. */
export async function singlePage(article: Article, name: string, hasEditor = false): Promise<string> {
  const [styles, scripts] = await Promise.all(assetsOf(article).map((names) => Promise.all(names.map(inlineAsset))));
  const isEditable = hasEditor && hasCode(article);
  const spare = isEditable ? [...EDITOR_ASSETS, ...OUTPUT_ASSETS].filter((each) => !article.assets.includes(each)) : [];
  scripts.push(...(await Promise.all(spare.map(packedAsset))));
  return frame(article, name, "", { styles, scripts, isEditable, brand: '<span class="brand">ruinlab</span>' });
}

function frame(
  article: Article,
  name: string | undefined,
  chapter: string,
  { root, styles, scripts, brand, sidebar = "", turns = "", isEditable }: Frame,
): string {
  const { title, body, sections, download, seeds } = article;
  const outline = sections.flatMap(({ id, level, title }) =>
    level > 1 && id ? `<li class="level-${level}"><a href="#${id}">${escapeHtml(title)}</a></li>` : [],
  );
  const isSite = root !== undefined;
  const tools = [
    chapter && `<span>${escapeHtml(chapter)}</span>`,
    isEditable && '<button type="button" class="scripted" data-action="edit">Edit and run</button>',
    body.includes('<details class="input"') &&
      '<button type="button" class="scripted" data-action="code">Hide code</button>',
    download &&
      `<a download="${escapeHtml(posix.basename(name ?? ""))}.ipynb" href="${download}">Download notebook</a>`,
  ].filter(Boolean);
  const versions = ["ruinlab", "tslab", "plotly.js-dist"].map(
    (each) => `${each.replace("-dist", "")} ${versionOf(each)}`,
  );
  return `<!doctype html>
<html lang="en"${isSite ? ` data-root="${root}"` : ""} data-assets="${article.assets.join(" ")}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · ruinlab</title>
<link rel="icon" href="data:,">
<script>${OPENING_SCRIPT}</script>
${styles.join("\n")}
</head>
<body${isSite ? "" : ' class="alone"'}>
<header><a class="skip" href="#page">Skip to the content</a>${brand}
${isSite ? '<button type="button" class="scripted" data-action="search">Search <kbd aria-hidden="true">/</kbd></button>' : ""}<button type="button" class="scripted" data-action="theme">Dark</button></header>
<div class="columns">
${sidebar}
${outline.length > 0 ? `<nav class="outline" aria-label="On this page"><details open><summary>On this page</summary><ul>${outline.join("")}</ul></details></nav>` : ""}
<main id="page" tabindex="-1">
${tools.length > 0 ? `<p class="tools">${tools.join(" ")}</p>` : ""}
${body}
${turns}
</main>
<footer>Made with ${versions.join(", ")} and Node ${process.versions.node}. ${seeds.length > 0 ? `Random seeds: ${seeds.slice(0, MAX_SEEDS_LISTED).join(", ")}${seeds.length > MAX_SEEDS_LISTED ? " and more" : ""}.` : "No seeds: the library drew nothing at random."}</footer>
</div>
${isSite ? SEARCH : ""}
${scripts.join("\n")}
</body>
</html>
`;
}
