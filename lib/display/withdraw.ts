/** Marks a comparison with printed values as no longer applying, once the code behind the table has changed. */
import { latexText } from "./latex.js";
import type { Labels } from "./output.js";
import { HIGHLIGHT_NOTE } from "./table-formats.js";

const HEADLINE = "No longer applies.";
const REASON = "The printed values belong to the notebook as it was written, and this run differs from it.";

/**
 * The output of a compared table, in each of its formats, with that remark for its verdict. Any other stays as it is.
 */
export function withoutVerdict<Shown extends { data: Record<string, unknown>; metadata: { ruinlab?: Labels } }>(
  output: Shown,
): Shown {
  const { matches, verdict, ...labels } = output.metadata.ruinlab ?? {};
  if (verdict === undefined) return output;
  const replaceLast = (type: string, old: string): string => {
    const text = String(output.data[type]);
    const at = text.lastIndexOf(old);
    return at < 0 ? text : `${text.slice(0, at)}${HEADLINE} ${REASON}${text.slice(at + old.length)}`;
  };
  const data = {
    ...output.data,
    "text/html": String(output.data["text/html"])
      .replace(/<p class="verdict .*?<\/p>/s, `<p class="verdict withdrawn"><strong>${HEADLINE}</strong> ${REASON}</p>`)
      .replace(/<\/?mark>/g, "")
      .replace(HIGHLIGHT_NOTE, ""),
    "text/latex": replaceLast("text/latex", latexText(verdict)),
    "text/plain": replaceLast("text/plain", `${matches ? "Matches." : "Differs."} ${verdict}`),
  };
  return { ...output, data, metadata: { ...output.metadata, ruinlab: labels } };
}
