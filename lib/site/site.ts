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
    /** The runs of notebooks with their own values, and the runs with parameters set. Neither displaces the other. */
    private readonly caches: { own: Cache; set: Cache },
    private readonly hasParameters: boolean,
  ) {}

  /** The cache of this build's runs. */
  get cache(): Cache {
    return this.hasParameters ? this.caches.set : this.caches.own;
  }

  /** Refuses at once, before any notebook runs, if a page or notebook would land on a file of the user's. */
  static async open(out: string, sources: NotebookSource[], hasParameters: boolean): Promise<Site> {
    const folders = outputFolders(out);
    const blocked = [out, ...folders].find((path) => existsSync(path) && !statSync(path).isDirectory());
    if (blocked) throw new Refusal(`${blocked} is a file, but the build needs a folder there. Choose another --out`);
    const [pages, notebooks, tables] = await Promise.all(folders.slice(0, 3).map(OwnedFolder.open));
    const blank = (names: string[]): Files => new Map(names.map((name) => [name, ""]));
    await pages.checkFree(blank(["index.html", ...sources.map(({ name }) => pagePath(name))]));
    await notebooks.checkFree(blank(sources.map(({ name }) => `${name}.ipynb`)));
    const own = new Cache(folders[3]);
    return new Site(pages, notebooks, tables, { own, set: own.within("parameters") }, hasParameters);
  }

  /**
   * Writes a notebook's tables and its executed copy. Its page lists the other pages, so that is written at the end.
   * With parameters set, the tables go beside that copy, since the folder of tables is meant to be committed.
   */
  publish(source: NotebookSource, { article, notebook, tables }: RunResult): Promise<void> {
    const { name } = source;
    const written = this.turn.then(async () => {
      const tablesIn = (folder: string): Files =>
        new Map(Object.entries(tables).map(([table, csv]) => [`${folder}/${table}`, csv]));
      if (!this.hasParameters) await this.tables.replace(name, tablesIn(name));
      const beside = this.hasParameters ? tablesIn(`${name}.tables`) : [];
      await this.notebooks.replace(name, new Map([[`${name}.ipynb`, notebook], ...beside]));
      this.published.set(name, { ...source, title: article.title, article, hasParameters: this.hasParameters });
    });
    this.turn = written.catch(() => undefined);
    return written;
  }

  /** Writes each published page with all that it needs inside it, and returns their paths. */
  async finishAlone(): Promise<string[]> {
    for (const entry of this.published.values())
      await this.write(entry, await singlePage(entry.article, entry.name, true), "alone");
    return this.publishedPages();
  }

  publishedPages(): string[] {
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
      const hasParameters = about.parameters === "set";
      if (existsSync(file)) {
        const run = await this.caches[hasParameters ? "set" : "own"].last(name);
        entries.push({ name, file, title: about.title, article: run?.article, hasParameters });
      } else if (!this.hasParameters) {
        for (const folder of [this.tables, this.notebooks, this.pages]) await folder.replace(name, new Map());
        for (const cache of Object.values(this.caches)) await cache.drop(name);
      }
    }
    for (const entry of entries)
      entry.exhibits = (
        entry.hasParameters ? (await this.caches.own.last(entry.name))?.article : entry.article
      )?.exhibits;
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

  private write({ name, file, title, hasParameters }: Entry, html: string, kind: "alone" | "linked"): Promise<void> {
    return this.pages.replace(name, new Map([[pagePath(name), html]]), {
      title,
      kind,
      source: relative(this.pages.path, file),
      ...(hasParameters && { parameters: "set" }),
    });
  }
}
