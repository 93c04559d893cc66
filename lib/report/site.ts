/** The three folders that a build writes: the site, the executed notebooks and the tables. */
import { existsSync, statSync } from "node:fs";
import { dirname, join, posix, relative, resolve } from "node:path";
import { Refusal } from "../checks/refusal.js";
import { readText } from "../files/read.js";
import { siteAssets } from "./assets.js";
import { type Notebook, notebookJson, tablesOf } from "./notebook.js";
import { type Files, OwnedFolder } from "./owned-folder.js";
import { type Chapter, indexPage, type Page, pagePath } from "./page.js";
import { byName, type Source } from "./sources.js";

/** Owners of the files that belong to no notebook. No notebook's name starts with a slash. */
const [ASSETS, INDEX] = ["/assets", "/index"];

export function outputFolders(out: string): string[] {
  return ["site", "notebooks", "tables"].map((name) => join(out, name));
}

export class Site {
  /** Each write changes a folder's list, so they take turns. */
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly pages: OwnedFolder,
    private readonly notebooks: OwnedFolder,
    private readonly tables: OwnedFolder,
  ) {}

  /** Refuses at once, before any notebook runs, if a page or notebook would land on a file of the user's. */
  static async open(out: string, sources: Source[]): Promise<Site> {
    const blocked = [out, ...outputFolders(out)].find((path) => existsSync(path) && !statSync(path).isDirectory());
    if (blocked) throw new Refusal(`${blocked} is a file, but the build needs a folder there. Choose another --out`);
    const [pages, notebooks, tables] = await Promise.all(outputFolders(out).map(OwnedFolder.open));
    const blank = (names: string[]): Files => new Map(names.map((name) => [name, ""]));
    await pages.checkFree(blank(["index.html", ...sources.map(({ name }) => pagePath(name))]));
    await notebooks.checkFree(blank(sources.map(({ name }) => `${name}.ipynb`)));
    await pages.replace(ASSETS, await siteAssets());
    return new Site(pages, notebooks, tables);
  }

  get index(): string {
    return join(this.pages.path, "index.html");
  }

  publish({ file, name }: Source, executed: Notebook, { html, title, lead }: Page): Promise<void> {
    const written = this.turn.then(async () => {
      const tables = Array.from(tablesOf(executed), ([table, csv]) => [`${name}/${table}`, csv] as const);
      await this.tables.replace(name, new Map(tables));
      await this.notebooks.replace(name, new Map([[`${name}.ipynb`, notebookJson(executed)]]));
      const source = relative(this.pages.path, file);
      await this.pages.replace(name, new Map([[pagePath(name), html]]), { title, lead, source });
    });
    this.turn = written.catch(() => undefined);
    return written;
  }

  /** Drops what was built from notebooks that no longer exist, and lists every page that is left, old or new. */
  async finish(): Promise<void> {
    const chapters = new Map<string, Chapter>();
    for (const [name, { about }] of [...this.pages.owners].sort(([a], [b]) => byName(a, b))) {
      if (!about) continue;
      const file = resolve(this.pages.path, about.source);
      if (!existsSync(file)) {
        for (const folder of [this.tables, this.notebooks, this.pages]) await folder.replace(name, new Map());
        continue;
      }
      const group = posix.dirname(name);
      const chapter = chapters.get(group) ?? { folder: dirname(file), preface: await preface(group, file), pages: [] };
      chapter.pages.push({ name, title: about.title, lead: about.lead });
      chapters.set(group, chapter);
    }
    const ordered = [...chapters].sort(([a], [b]) => byName(a, b)).map(([, chapter]) => chapter);
    await this.pages.replace(INDEX, new Map([["index.html", indexPage(ordered)]]));
  }
}

/** A subfolder's README.md introduces its notebooks. Without one, its name does. */
async function preface(group: string, notebook: string): Promise<string> {
  if (group === ".") return "";
  const readme = join(dirname(notebook), "README.md");
  return existsSync(readme)
    ? readText(readme)
    : `# ${group.replace(/[^\p{L}\p{N}\s]/gu, (mark) => `&#${mark.codePointAt(0)};`)}`;
}
