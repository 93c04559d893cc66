/** An executed notebook as an article. */
import { posix } from "node:path";
import { escapeHtml } from "../../display/text.js";
import { type CodeCell, hasTag, type Notebook, notebookJson } from "../../notebook/document.js";
import { isParametersNote, numberOf } from "../../notebook/tags.js";
import { type Article, assetsFor, dataAddress } from "./article.js";
import { Exhibits } from "./exhibits.js";
import { Prose } from "./markdown.js";
import { highlight } from "./markup.js";
import { outputHtml, preformatted } from "./outputs.js";
import { plainText } from "./plain-text.js";

/** The search indexes this many characters under one heading, so that a huge output does not slow it down. */
const MAX_SECTION_TEXT = 20_000;

/** Those are taken from this much of the HTML. Formulas and charts have far more markup than text. */
const MAX_SECTION_HTML = 200 * MAX_SECTION_TEXT;

/** `files` are the images that it took from `folder`. */
export function renderNotebook(
  notebook: Notebook,
  name: string,
  folder: string,
  seeds: number[],
): { article: Article; files: string[] } {
  const { cells } = notebook;
  const prose = new Prose(folder);
  const captions = cells.flatMap((cell) =>
    cell.cell_type === "code"
      ? cell.outputs.flatMap((output) => ("data" in output && output.metadata.ruinlab?.caption) || [])
      : [],
  );
  const exhibits = new Exhibits(posix.basename(name), captions, (wanted) => prose.anchor(wanted));
  const problems: string[] = [];
  const parts = cells.map((cell) => {
    if (hasTag(cell, "remove-cell")) return "";
    let html: string;
    if (cell.cell_type === "code") html = codeHtml(cell, prose, exhibits);
    else if (hasTag(cell, "remove-input")) html = "";
    else
      html = cell.cell_type === "raw" ? preformatted(cell.source, "raw") : prose.render(cell.source, cell.attachments);
    for (const problem of prose.problems.splice(0)) problems.push(`cell ${numberOf(cell, cells)}: ${problem}`);
    if (isParametersNote(cell)) html = `<div class="notice">${html}</div>`;
    const isFolded = hasTag(cell, "hide-cell") || (cell.cell_type !== "code" && hasTag(cell, "hide-input"));
    return isFolded ? folded("Hidden cell", html) : html;
  });

  let body = parts.join("\n");
  if (!body.includes("<h1"))
    body = `<h1 id="${prose.anchor("title")}">${escapeHtml(posix.basename(name))}</h1>\n${body}`;
  const sections = sectionsOf(body);
  const bare = cells.map((cell) =>
    cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell,
  );
  const article: Article = {
    // A first heading of any level names a notebook that has no title.
    title: (parts.join("").includes("<h1") ? sections.find(({ level }) => level === 1) : sections[1])?.title || name,
    lead: /<\/h1>\s*<p>(.*?)<\/p>/s.exec(body)?.[1].replace(/<\/?a\b[^>]*>/g, "") ?? "",
    body,
    sections,
    exhibits: exhibits.all,
    assets: assetsFor(body),
    seeds,
    download: dataAddress("application/x-ipynb+json", notebookJson({ ...notebook, cells: bare })),
    problems,
  };
  return { article, files: prose.files };
}

function folded(summary: string, html: string, attributes = ""): string {
  return `<details${attributes}><summary>${summary}</summary>${html}</details>`;
}

function codeHtml(cell: CodeCell, prose: Prose, exhibits: Exhibits): string {
  if (cell.source.trim() === "") return "";
  const jupyter = (cell.metadata.jupyter ?? {}) as { source_hidden?: boolean; outputs_hidden?: boolean };
  // A cell of nothing but imports tells a reader little, so it starts folded.
  const isImports = cell.source.replace(/^import [^;"]*"[^"\n]*";?/gm, "").trim() === "";
  const isOpen = !(isImports || hasTag(cell, "hide-input") || jupyter.source_hidden);
  const summary = isImports
    ? "Imports"
    : hasTag(cell, "parameters")
      ? "Parameters"
      : hasTag(cell, "skip-execution")
        ? "Code, not run"
        : "Code";
  const source = `<pre class="source"><code>${highlight(cell.source, "typescript")}</code></pre>`;
  const input = hasTag(cell, "remove-input") ? "" : folded(summary, source, ` class="input"${isOpen ? " open" : ""}`);
  const shown = hasTag(cell, "remove-output") ? [] : cell.outputs;
  const outputs = shown.map((output) => `<div class="output">${outputHtml(output, prose, exhibits)}</div>`).join("\n");
  const isHidden = outputs && (hasTag(cell, "hide-output") || jupyter.outputs_hidden);
  const box = `<div class="outputs">${outputs}</div>`;
  return `<div class="cell" data-cell="${escapeHtml(cell.id)}">${input}\n${isHidden ? folded("Output", box) : box}</div>`;
}

export function sectionsOf(body: string): Article["sections"] {
  const headings = [...body.matchAll(/<h([1-3])(?: id="([^"]*)")?[^>]*>(.*?)<\/h\1>/gs)];
  return headings.map(({ 0: whole, 1: level, 2: id = "", 3: title, index }, i) => {
    const html = body.slice(index + whole.length, headings[i + 1]?.index).slice(0, MAX_SECTION_HTML);
    // Code goes last, so that a search quotes the prose where both have its word.
    const code = /<pre class="source">.*?<\/pre>/gs;
    const text = plainText([html.replace(code, ""), ...(html.match(code) ?? [])].join(""));
    return { id, level: Number(level), title: plainText(title), text: text.slice(0, MAX_SECTION_TEXT) };
  });
}
