/** How each table and figure of a source fared in the runs. A chapter's scorecard.json lists them. */
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { z } from "zod";
import { check } from "../../checks/check.js";
import { record } from "../../checks/fields.js";
import { escapeHtml } from "../../display/text.js";
import { parseJson, readText } from "../../files/read.js";
import { type Exhibit, pageAddress } from "./article.js";
import { type Chapter, SCORECARD_FILE } from "./contents.js";

const text = z.string("a text");
const schema = record({
  source: text,
  /** Each label of the source, with the notebook and the id that answer it. */
  items: z.record(text, text.regex(/\.ipynb#./, 'a link such as "6-markov.ipynb#table-2"'), "an object"),
  note: text.optional(),
});

const MARKS = { matches: "Matches", rebuilt: "Rebuilt", differs: "Differs", missing: "Missing" };

/** How the opening sentence counts each mark: its words for one item, and for several. */
const TALLIES = {
  matches: ["matches the print", "match the print"],
  rebuilt: ["is rebuilt from its caption", "are rebuilt from their captions"],
  differs: ["differs", "differ"],
  missing: ["is missing from this build", "are missing from this build"],
};
type Mark = keyof typeof MARKS;

function markOf(exhibit: Exhibit | undefined): [Mark, string] {
  if (!exhibit) return ["missing", "It is not among the pages that were built."];
  if (exhibit.matches === undefined) return ["rebuilt", "From its caption."];
  return [exhibit.matches ? "matches" : "differs", exhibit.verdict ?? ""];
}

/** Without its full stop. A stop after a capital, as in an initial, does not end a sentence. */
function firstSentence(caption: string): string {
  return caption.replace(/(?<=[a-z\d)])\. .*|\.$/s, "");
}

/** Empty if no chapter lists anything. */
export async function scorecardHtml(chapters: Chapter[]): Promise<string> {
  const pages = new Map(chapters.flatMap((chapter) => chapter.pages.map((page) => [page.name, page])));
  const groups = [] as string[];
  const marks = [] as Mark[];
  for (const { name, folder } of chapters) {
    const file = join(folder, SCORECARD_FILE);
    if (!existsSync(file)) continue;
    const { source, items, note } = check(schema, parseJson(await readText(file), file), file);
    const rows = Object.entries(items).map(([label, link]) => {
      const [notebook, id] = link.split(".ipynb#");
      const page = posix.join(name, notebook);
      const exhibit = pages.get(page)?.exhibits?.find((each) => each.id === id);
      const [mark, why] = markOf(exhibit);
      marks.push(mark);
      const head = exhibit
        ? `<a href="${pageAddress(page)}#${escapeHtml(id)}">${escapeHtml(label)}</a>`
        : escapeHtml(label);
      const about = escapeHtml(firstSentence(exhibit?.caption ?? ""));
      return `<tr data-mark="${mark}"><th scope="row">${head}</th><td>${about}</td><td><span class="mark ${mark}">${MARKS[mark]}</span> ${escapeHtml(why)}</td></tr>`;
    });
    const remark = note ? `<tr><td colspan="3" class="note">${escapeHtml(note)}</td></tr>` : "";
    groups.push(
      `<tbody><tr><th scope="rowgroup" colspan="3">${escapeHtml(source)}</th></tr>\n${rows.join("\n")}${remark}</tbody>`,
    );
  }
  if (groups.length === 0) return "";
  const tallies = Object.entries(TALLIES).flatMap(([mark, words]) => {
    const count = marks.filter((each) => each === mark).length;
    return count === 0 ? [] : `${count} ${words[Number(count > 1)]}`;
  });
  return `<h2 id="scorecard">Reproduction scorecard</h2>
<p>Of the ${marks.length} tables and figures in the sources, ${new Intl.ListFormat("en-GB").format(tallies)}. Each mark comes from a run with the notebook's own parameters. A figure prints no numbers to check, so it is rebuilt from its caption and the text around it.</p>
<table class="scorecard"><thead><tr><th scope="col">In the source</th><th scope="col">Subject</th><th scope="col">Result</th></tr></thead>
${groups.join("\n")}</table>`;
}
