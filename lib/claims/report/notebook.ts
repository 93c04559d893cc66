/** The notebook that makes a report on claims. Whatever comes from the user enters its code only as JSON. */

import { escapeMarkdown } from "../../display/text.js";
import { hasTag, type Notebook, notebookOf } from "../../notebook/document.js";
import type { AssessOptions } from "../assess/types.js";
import type { Claims } from "../claims.js";
import type { ReadOptions } from "../read/options.js";
import type { Section } from "./sections.js";

const SECTIONS: [Section, string][] = [
  [
    "curve",
    "## The probability of ruin\n\nThe insurer starts with an initial capital, its reserve. It earns the premium steadily and pays each claim as it comes. It is ruined if its surplus ever falls below zero within the horizon.",
  ],
  [
    "laws",
    "## The choice of tail\n\nThe capital is set by rare large claims, of which the record holds few. Severity distributions that agree on the claims seen so far can disagree widely beyond them.",
  ],
  [
    "dependence",
    "## Dependence on the timing\n\nLarge claims that follow long quiet spells find premium saved up, and those that come in bursts do not. The time from one claim to the next is the inter-claim time, or wait. The threshold model sorts claims by the last wait, the earthquake model by a run of long waits, and the flood model by a run of short ones.",
  ],
  ["lines", "## The split among lines"],
  ["amounts", "## Diagnostics\n\n### The amounts"],
  ["timing", "### The timing"],
  ["caveats", "## Caveats"],
  ["assumptions", "## What was assumed\n\nEach flag in brackets changes that choice."],
  ["skipped", "## Rows left out"],
];

/** The tag of the cell that runs the assessment and shows its headline. */
const ASSESSMENT_TAG = "parameters";

/** The Markdown of the headline, from a report's notebook that has been run. */
export function headlineOf({ cells }: Notebook): string {
  return cells
    .flatMap((cell) => (cell.cell_type === "code" && hasTag(cell, ASSESSMENT_TAG) ? cell.outputs : []))
    .flatMap((output) => ("data" in output ? (output.data["text/markdown"] ?? []) : []))
    .join("\n\n");
}

/** `path` leads from the notebook's folder to the claims. */
export function reportNotebook(claims: Claims, path: string, read: ReadOptions, assess: AssessOptions): Notebook {
  const json = (value: unknown): string =>
    JSON.stringify(value, null, 2).replace(
      /[<\u2028\u2029]/g,
      (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  const shown = SECTIONS.filter(([section]) => section !== "lines" || claims.lines.length > 1);
  return notebookOf([
    { markdown: `# Capital report: ${escapeMarkdown(claims.source)}` },
    {
      tags: [ASSESSMENT_TAG, "hide-input"],
      code: `import { show } from "ruinlab";
import { assessClaims, readClaims, reportSections } from "ruinlab/claims";

const claims = await readClaims(${json(path)}, ${json(read)});
const assessment = assessClaims(claims, ${json(assess)});
const report = reportSections(assessment);
show(...report.answer);`,
    },
    ...shown.flatMap(([section, markdown]) => [
      { markdown },
      { tags: ["remove-input"], code: `show(...report.${section});` },
    ]),
    {
      markdown: `## Going further\n\nThis page was made by a notebook. In it, \`assessment.fit.model\` is the fitted model, with time in years, and any function of ruinlab takes it.`,
    },
  ]);
}
