/** A cell's outputs as HTML. Every output leaves something on the page. */
import { stripVTControlCharacters } from "node:util";
import { withoutCaption } from "../../display/figure-formats.js";
import { PLOTLY_TYPE } from "../../display/output.js";
import { escapeHtml } from "../../display/text.js";
import type { CellOutput } from "../../notebook/document.js";
import { toBase64 } from "./article.js";
import type { Exhibits } from "./exhibits.js";
import type { Markup } from "./markup.js";
import { sanitize } from "./sanitize.js";

/** HTML that would not work once sanitized. It gets a frame of its own, where it can run but cannot touch the page. */
const ACTIVE_HTML = /<(script|style|iframe|svg|canvas|form|input|button|video|audio|object|embed|link|html|body)\b/i;

export function outputHtml(output: CellOutput, prose: Markup, exhibits: Exhibits): string {
  if (output.output_type === "stream") return preformatted(output.text, output.name);
  if (output.output_type === "error") return preformatted(output.traceback.join("\n"), "error");
  const { data } = output;
  const labels = output.metadata.ruinlab ?? {};
  const text = (type: string): string => {
    const content = data[type];
    return typeof content === "string" ? content : JSON.stringify(content, null, 2);
  };
  const base64 = (type: string): string =>
    /^(image\/(?!svg)|application\/pdf)/.test(type) ? text(type) : toBase64(text(type));
  const address = (type: string): string => escapeHtml(`data:${type};base64,${base64(type)}`);

  if (PLOTLY_TYPE in data)
    return exhibits.figure(withoutCaption(JSON.parse(text(PLOTLY_TYPE)), labels.caption ?? ""), labels);
  if (labels.table !== undefined) return exhibits.table(sanitize(text("text/html")), labels, data);
  if ("text/html" in data) {
    const html = text("text/html");
    if (!ACTIVE_HTML.test(html)) return sanitize(html);
    return `<iframe sandbox="allow-scripts" title="Output of a cell" srcdoc="${escapeHtml(html)}"></iframe>`;
  }
  for (const type of ["text/markdown", "text/latex"]) if (type in data) return prose.render(text(type));
  const image = Object.keys(data).find((type) => type.startsWith("image/"));
  if (image) return `<img alt="Output of a cell" src="${address(image)}">`;
  return Object.keys(data)
    .map((type) =>
      /^text\/|json$/.test(type)
        ? preformatted(text(type), "result")
        : `<p><a download href="${address(type)}">Download this output (${escapeHtml(type)})</a></p>`,
    )
    .join("\n");
}

export function preformatted(text: string, kind: string): string {
  // A browser drops a newline that comes straight after the tag, so it is given one to drop.
  return `<pre class="${kind}" tabindex="0">\n${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}
