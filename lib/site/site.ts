/** The folders that a build writes: the site, the executed notebooks, the tables and the cache. */
import { existsSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { Refusal } from "../checks/refusal.js";
import { type Files, OwnedFolder } from "../files/owned-folder.js";
import { siteAssets } from "../notebook/assets.js";
import { Cache, type RunResult } from "./cache.js";
import { type Article, pagePath } from "./pages/article.js";
import { contentsOf, type Entry } from "./pages/contents.js";
import { frontArticle } from "./pages/front.js";
import { singlePage, sitePage } from "./pages/page.js";
import { searchScript } from "./pages/search-texts.js";
import type { NotebookSource } from "./pages/sources.js";

/** Owners of the files that belong to no notebook. No notebook's name starts with a slash. */
const ASSETS = "/assets";
const INDEX = "/index";

export function outputFolders(out: string): string[] {
  return ["site", "notebooks", "tables", ".ruinlab-cache"].map((name) => join(out, name));
}

export class Site {
  /** The last write that was started. Each write changes a folder's list of files, so the next one waits for it. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly published = new Map<string, Entry & { article: Article }>();

  private constructor(
    private readonly pages: OwnedFolder,
    private readonly notebooks: OwnedFolder,
    private readonly tables: OwnedFolder,
    readonly cache: Cache,
  ) {}

  /** Refuses at once, before any notebook runs, if a page or notebook would land on a file of the user's. */
  static async open(out: string, sources: NotebookSource[]): Promise<Site> {
    const folders = outputFolders(out);
    const blocked = [out, ...folders].find((path) => existsSync(path) && !statSync(path).isDirectory());
    if (blocked) throw new Refusal(`${blocked} is a file, but the build needs a folder there. Choose another --out`);
    const [pages, notebooks, tables] = await Promise.all(folders.slice(0, 3).map(OwnedFolder.open));
    const blank = (names: string[]): Files => new Map(names.map((name) => [name, ""]));
    await pages.checkFree(blank(["index.html", ...sources.map(({ name }) => pagePath(name))]));
    await notebooks.checkFree(blank(sources.map(({ name }) => `${name}.ipynb`)));
    return new Site(pages, notebooks, tables, new Cache(folders[3]));
  }

  /**
   * Writes a notebook's tables and its executed copy. Its page lists the other pages, so that is written at the end.
   */
  publish(source: NotebookSource, { article, notebook, tables }: RunResult): Promise<void> {
    const { name } = source;
    const written = this.turn.then(async () => {
      await this.tables.replace(name, new Map(Object.entries(tables).map(([table, csv]) => [`${name}/${table}`, csv])));
      await this.notebooks.replace(name, new Map([[`${name}.ipynb`, notebook]]));
      this.published.set(name, { ...source, title: article.title, article });
    });
    this.turn = written.catch(() => undefined);
    return written;
  }

  /** Writes each published page with all that it needs inside it, and returns their paths. */
  async finishAlone(): Promise<string[]> {
    for (const entry of this.published.values())
      await this.write(entry, await singlePage(entry.article, entry.name), "alone");
    return Array.from(this.published.keys(), (name) => join(this.pages.path, pagePath(name))).sort();
  }

  /**
   * Drops what was built from notebooks that no longer exist, and links every page that is left, old or new.
   * The pages of `failed` notebooks stay as they are. Returns the front page's path, and its problems.
   */
  async finish(failed: Set<string>): Promise<{ index: string; problems: string[] }> {
    const entries: Entry[] = [...this.published.values()];
    const untouched = new Set(failed);
    for (const [name, { about }] of [...this.pages.owners]) {
      if (!about || this.published.has(name)) continue;
      const file = resolve(this.pages.path, about.source);
      if (about.kind === "alone") untouched.add(name);
      if (existsSync(file))
        entries.push({ name, file, title: about.title, article: (await this.cache.last(name))?.article });
      else {
        for (const folder of [this.tables, this.notebooks, this.pages]) await folder.replace(name, new Map());
        await this.cache.drop(name);
      }
    }
    const contents = await contentsOf(entries);
    await this.pages.replace(ASSETS, await siteAssets());
    for (const entry of entries) {
      if (entry.article && !untouched.has(entry.name))
        await this.write(entry, sitePage(entry.article, contents, entry.name), "linked");
    }
    const front = await frontArticle(contents);
    await this.pages.replace(
      INDEX,
      new Map([
        ["index.html", sitePage(front, contents)],
        ["assets/texts.js", searchScript(contents, front)],
      ]),
    );
    return { index: join(this.pages.path, "index.html"), problems: front.problems };
  }

  private write({ name, file, title }: Entry, html: string, kind: "alone" | "linked"): Promise<void> {
    return this.pages.replace(name, new Map([[pagePath(name), html]]), {
      title,
      kind,
      source: relative(this.pages.path, file),
    });
  }
}
