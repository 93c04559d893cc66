/** The front page: an introduction, each chapter with its pages, and the scorecard. */
import { escapeHtml, escapeMarkdown } from "../../display/text.js";
import { type Article, pageAddress } from "./article.js";
import type { Contents } from "./contents.js";
import { Prose } from "./markdown.js";
import { sectionsOf } from "./render.js";
import { scorecardHtml } from "./scorecard.js";

export async function frontArticle({ title, introduction, folder, chapters }: Contents): Promise<Article> {
  const prose = new Prose(folder);
  prose.anchor("scorecard");
  const opening = prose.render(/^# /m.test(introduction) ? introduction : `# ${title}\n\n${introduction}`);
  const parts = chapters.map((chapter) => {
    const entries = chapter.pages.map(
      ({ name, title, article }) =>
        `<li><a href="${pageAddress(name)}">${escapeHtml(title)}</a><p>${article?.lead ?? ""}</p></li>`,
    );
    const heading = chapter.title || (chapters.length > 1 && chapter !== chapters[0] ? "Also here" : "");
    const preface =
      /^# /m.test(chapter.preface) || !heading ? chapter.preface : `# ${escapeMarkdown(heading)}\n\n${chapter.preface}`;
    prose.folder = chapter.folder;
    // A preface is written as a document of its own, in the chapter's folder. On the front page its headings go one
    // level down, and its relative links get that folder in front.
    const html = prose
      .render(preface)
      .replace(/<(\/?)h([1-5])\b/g, (_, slash, level) => `<${slash}h${+level + 1}`)
      .replace(
        /<a href="(?![\w+.-]+:|[#/])/g,
        () => `<a href="${pageAddress(`${chapter.name}/x`).slice(0, -"x.html".length)}`,
      );
    return `<section>${html}<ul class="contents">${entries.join("\n")}</ul></section>`;
  });
  const body = [opening, ...parts, await scorecardHtml(chapters)].join("\n");
  const seeds = [
    ...new Set(chapters.flatMap(({ pages }) => pages.flatMap(({ article }) => article?.seeds ?? []))),
  ].sort((a, b) => a - b);
  const assets = body.includes('class="katex') ? ["katex.css"] : [];
  return {
    title,
    lead: "",
    body,
    sections: sectionsOf(body),
    exhibits: [],
    assets,
    seeds,
    download: "",
    problems: prose.problems,
  };
}
