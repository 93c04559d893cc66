/** The order of a site: its chapters, which are folders, and their pages. */
import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { readText } from "../../files/read.js";
import type { Article, Exhibit } from "./article.js";
import { byName, type NotebookSource } from "./sources.js";

export interface Entry extends NotebookSource {
  title: string;
  /** Missing for a page of an earlier build whose cache is gone. */
  article?: Article;
  /** Whether the article is from a run with parameters set. */
  hasParameters?: boolean;
  /** The figures and tables of the last run with the notebook's own values, which the scorecard judges. */
  exhibits?: Exhibit[];
}

export interface Chapter {
  /** Its path in the site, which is "." at the top. */
  name: string;
  folder: string;
  title: string;
  /** Markdown that introduces it. */
  preface: string;
  pages: Entry[];
}

export interface Contents {
  title: string;
  /** Markdown that opens the front page. */
  introduction: string;
  /** The folder that the introduction's images are in. */
  folder: string;
  chapters: Chapter[];
}

export const FRONT_FILE = "index.md";
export const CHAPTER_FILE = "README.md";
export const SCORECARD_FILE = "scorecard.json";

const textOf = (file: string): Promise<string> | string => (existsSync(file) ? readText(file) : "");
const headingOf = (markdown: string): string | undefined => /^# +(.+)/m.exec(markdown)?.[1].trim();

/** A chapter's title as the navigation shows it. What follows a colon is a subtitle. */
export function withoutSubtitle(title: string): string {
  return title.split(":")[0];
}

/** The folder to which the notebook's name is relative. */
export function rootOf({ file, name }: NotebookSource): string {
  return resolve(file, ...name.split("/").map(() => ".."));
}

/** The items that `text` links to come first, in the order of its links. The rest follow by name. */
function inOrder<Item extends { name: string }>(items: Item[], text: string, link: (item: Item) => string): Item[] {
  const place = (item: Item): number =>
    text.includes(`](${link(item)}`) ? text.indexOf(`](${link(item)}`) : text.length;
  return items.toSorted((a, b) => place(a) - place(b) || byName(a.name, b.name));
}

export async function contentsOf(entries: Entry[]): Promise<Contents> {
  const roots = entries.map(rootOf);
  const folder = roots.find((root) => existsSync(join(root, FRONT_FILE))) ?? roots[0] ?? ".";
  const introduction = roots.length > 0 ? await textOf(join(folder, FRONT_FILE)) : "";
  const names = [...new Set(entries.map(({ name }) => posix.dirname(name)))];
  const chapters = await Promise.all(
    names.map(async (name): Promise<Chapter> => {
      const own = entries.filter((entry) => posix.dirname(entry.name) === name);
      const home = dirname(own[0].file);
      // At the top, a README is about the user's project, and not meant for the site.
      const preface = name === "." ? "" : await textOf(join(home, CHAPTER_FILE));
      const pages = inOrder(own, name === "." ? introduction : preface, (page) => `${posix.basename(page.name)}.ipynb`);
      return { name, folder: home, title: name === "." ? "" : (headingOf(preface) ?? name), preface, pages };
    }),
  );
  const link = ({ name, pages }: Chapter): string => (name === "." ? `${pages[0].name}.ipynb` : `${name}/`);
  return {
    title: headingOf(introduction) ?? "Notebooks",
    introduction,
    folder,
    chapters: inOrder(chapters, introduction, link),
  };
}
