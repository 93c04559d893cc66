/** Markdown with maths, and highlighted code, as safe HTML. It serves the build and the browser alike. */
import maths from "@vscode/markdown-it-katex";
import highlighter from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import json from "highlight.js/lib/languages/json";
import typescript from "highlight.js/lib/languages/typescript";
import katex from "katex";
import MarkdownIt from "markdown-it";
import { messageOf } from "../../checks/refusal.js";
import { slug } from "../../display/table.js";
import { escapeHtml } from "../../display/text.js";
import type { MimeBundle } from "../../notebook/document.js";
import { sanitize } from "./sanitize.js";

for (const [name, language] of Object.entries({ bash, json, typescript })) highlighter.registerLanguage(name, language);

/** Node gives a CommonJS module's default export inside another, and some bundlers do not. */
const mathsPlugin = (maths.default ?? maths) as unknown as (parser: unknown, options: object) => void;

export function highlight(code: string, language: string): string {
  return highlighter.getLanguage(language) ? highlighter.highlight(code, { language }).value : escapeHtml(code);
}

/** Renders the Markdown of one page, and gathers what went wrong in it. */
export class Markup {
  /** Maths that KaTeX could not read, and images that were not found. */
  readonly problems: string[] = [];
  private readonly parser = new MarkdownIt({ html: true, highlight }).use(mathsPlugin, { enableBareBlocks: true });
  private readonly anchors = new Set(["page", "site-contents", "site-search"]);
  private readonly marker = crypto.getRandomValues(new Uint32Array(4)).join("-");
  private readonly formulas: string[] = [];

  constructor() {
    const { rules } = this.parser.renderer;
    // KaTeX's markup would not survive sanitizing, so a marker takes each formula's place until that is done.
    for (const rule of ["math_inline", "math_inline_block", "math_inline_bare_block", "math_block"]) {
      rules[rule] = (tokens, i) =>
        `${this.marker}:${this.formulas.push(this.maths(tokens[i].content, rule !== "math_inline"))};`;
    }
    rules.heading_open = (tokens, i) => {
      // A heading such as "Table 1" gets the id about-table-1, so that a link to #table-1 leads to the table itself.
      const wanted = slug(tokens[i + 1].content).replace(/^(figure|table)(-\d+)+$/, "about-$&");
      return `<${tokens[i].tag} id="${this.anchor(wanted || "section")}">`;
    };
    rules.table_open = () => '<div class="scroll"><table>';
    rules.table_close = () => "</table></div>";
    rules.link_open = (tokens, i, options, _, renderer) => {
      const address = String(tokens[i].attrGet("href"));
      tokens[i].attrSet("href", address.replace(/^([^:#?]+)\.ipynb(?=$|#)/, "$1.html"));
      return renderer.renderToken(tokens, i, options);
    };
  }

  /** An id that nothing else on the page has. */
  anchor(wanted: string): string {
    let anchor = wanted;
    while (this.anchors.has(anchor)) anchor += "-";
    this.anchors.add(anchor);
    return anchor;
  }

  render(markdown: string, attachments: Record<string, MimeBundle> = {}): string {
    const html = sanitize(this.parser.render(markdown), (source) => this.embed(source, attachments));
    return html.replace(new RegExp(`${this.marker}:(\\d+);`, "g"), (_, count) => this.formulas[count - 1]);
  }

  /** The content of an image file, as an address. Only a build has files. */
  protected imageAt(_name: string): string | undefined {
    return undefined;
  }

  private maths(tex: string, displayMode: boolean): string {
    try {
      return katex.renderToString(tex, { displayMode, strict: "ignore" });
    } catch (error) {
      this.problems.push(messageOf(error));
      return `<code class="katex-error" title="${escapeHtml(messageOf(error))}">${escapeHtml(tex)}</code>`;
    }
  }

  /** Attached and neighbouring images go inside the page, so that the site needs nothing outside itself. */
  private embed(source: string, attachments: Record<string, MimeBundle>): string {
    if (/^(data:|https?:|\/\/)/i.test(source)) return source;
    try {
      const name = decodeURIComponent(source);
      if (name.startsWith("attachment:")) {
        const [[type, content]] = Object.entries(attachments[name.slice("attachment:".length)]);
        return `data:${type};base64,${[content].flat().join("")}`;
      }
      const image = this.imageAt(name);
      if (image) return image;
    } catch {
      // Reported below, like a file that is no image.
    }
    this.problems.push(`there is no image ${source}`);
    return "";
  }
}
