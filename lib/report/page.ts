/** An executed notebook as a page, and the index of all pages. */
import { PLOTLY_TYPE } from "../display/output.js";
import { escapeHtml } from "../display/text.js";
import { VERSION } from "./assets.js";
import { highlight, Prose } from "./markdown.js";
import type { Notebook } from "./notebook.js";
import { outputHtml, preformatted } from "./outputs.js";

export interface Page {
  html: string;
  title: string;
  /** The notebook's first paragraph, as Markdown. */
  lead: string;
  problems: string[];
}

/** The page's path inside the site. A notebook's name has forward slashes, and no ending. */
export function pagePath(name: string): string {
  return name.toLowerCase() === "index" ? `${name}.ipynb.html` : `${name}.html`;
}

export function notebookPage({ cells }: Notebook, name: string, folder: string): Page {
  const prose = new Prose(folder);
  const problems: string[] = [];
  const body = cells.map((cell, i) => {
    let html: string;
    if (cell.cell_type === "code") {
      const outputs = cell.outputs.map((output) => `<div class="output">${outputHtml(output, prose)}</div>`);
      html = cell.source.trim() && `<div class="cell">${codeHtml(cell.source)}\n${outputs.join("\n")}</div>`;
    } else
      html = cell.cell_type === "raw" ? preformatted(cell.source, "raw") : prose.render(cell.source, cell.attachments);
    for (const problem of prose.problems.splice(0)) problems.push(`cell ${i + 1}: ${problem}`);
    return html;
  });
  const markdown = cells.flatMap((cell) => (cell.cell_type === "markdown" ? cell.source : []));
  const { title = name, lead = "" } = prose.opening(markdown.join("\n\n"));
  const hasFigures = cells.some(
    (cell) =>
      cell.cell_type === "code" && cell.outputs.some((output) => "data" in output && PLOTLY_TYPE in output.data),
  );
  const root = "../".repeat(name.split("/").length - 1);
  return { html: layout(title, root, body.join("\n"), hasFigures), title, lead, problems };
}

/** A cell of nothing but imports tells a reader little, so it starts folded. */
function codeHtml(source: string): string {
  const code = `<pre class="source"><code>${highlight(source, "typescript")}</code></pre>`;
  const isImports = source.replace(/^import [^;"]*"[^"\n]*";?/gm, "").trim() === "";
  return isImports ? `<details><summary>Imports</summary>${code}</details>` : code;
}

/** The notebooks of one folder. */
export interface Chapter {
  folder: string;
  /** Markdown that introduces them. */
  preface: string;
  pages: { name: string; title: string; lead: string }[];
}

export function indexPage(chapters: Chapter[]): string {
  const sections = chapters.map(({ folder, preface, pages }) => {
    const prose = new Prose(folder);
    const entries = pages.map(({ name, title, lead }) => {
      const address = escapeHtml(pagePath(name).split("/").map(encodeURIComponent).join("/"));
      return `<li><a href="${address}">${escapeHtml(title)}</a>${prose.render(lead)}</li>`;
    });
    // A preface is written as a document of its own, so its headings move down a level.
    const opening = prose.render(preface).replace(/<(\/?)h([1-5])\b/g, (_, slash, level) => `<${slash}h${+level + 1}`);
    return `<section>${opening}<ul class="contents">${entries.join("\n")}</ul></section>`;
  });
  const lead =
    "How likely is an insurer to go broke, and how much capital does it need? Each page is a notebook, run afresh.";
  return layout("Reports", "", `<h1>Ruin under dependence</h1>\n<p>${lead}</p>\n${sections.join("\n")}`, false);
}

function layout(title: string, root: string, body: string, hasFigures: boolean): string {
  const scripts = hasFigures ? ["plotly", "figures"] : [];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · ruinlab</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}assets/katex.css">
<link rel="stylesheet" href="${root}assets/site.css">
${scripts.map((name) => `<script defer src="${root}assets/${name}.js"></script>`).join("\n")}
</head>
<body>
<header><nav><a href="${root}index.html"><strong>ruinlab</strong> · all reports</a></nav></header>
<main>
${body}
</main>
<footer>Made with ruinlab ${VERSION}.</footer>
</body>
</html>
`;
}
