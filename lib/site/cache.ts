/** What each notebook's last good run gave, and what it depended on. Contents are compared, never dates. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { PACKAGE_FOLDER, relativePath } from "../files/paths.js";
import { digest, writeAtomically } from "../files/write.js";
import type { Access, Usage } from "../notebook/document.js";
import type { Article } from "./pages/article.js";
import type { NotebookSource } from "./pages/sources.js";

/** The version of the stored runs. A run of any other version is ignored. */
const FORMAT = 1;

/** Hashing a larger data file would slow every build, so its size and its date stand for its content. */
const MAX_HASHED_BYTES = 1e9;

/** What is stored in place of a content, for a folder that was looked for but not listed. */
const FOLDER = "folder";

/** A run's file is named by this many hex digits of a hash. That is 128 bits, so two names never collide. */
const NAME_DIGITS = 32;

export interface RunResult {
  article: Article;
  /** The executed notebook, as JSON. */
  notebook: string;
  /** Each table's CSV, by file name. */
  tables: Record<string, string>;
}

interface Run extends RunResult {
  format: number;
  /** A hash of the notebook and the library. It is empty if the run cannot be trusted to repeat. */
  key: string;
  /** The files that the run used, by their path from the notebook's folder. */
  files: Record<string, { access: Access; content: string }>;
}

export class Cache {
  private readonly runs = new Map<string, Promise<Run | undefined>>();

  constructor(
    private readonly folder: string,
    private readonly library = libraryDigest(),
  ) {}

  /** A separate cache of the same notebooks, in a folder inside this one. */
  within(name: string): Cache {
    return new Cache(join(this.folder, name), this.library);
  }

  /** The last good run, whether or not it still holds. A damaged file counts as none. */
  last(name: string): Promise<Run | undefined> {
    const run =
      this.runs.get(name) ??
      readFile(this.fileOf(name), "utf8")
        .then(JSON.parse)
        .then((stored) => (stored.format === FORMAT && stored.article && stored.files ? stored : undefined))
        .catch(() => undefined);
    this.runs.set(name, run);
    return run;
  }

  /** The last good run, if it still holds. `text` is the notebook's present content. */
  async fresh({ name, file }: NotebookSource, text: string): Promise<RunResult | undefined> {
    const run = await this.last(name);
    if (run?.key !== digest(this.library + text)) return undefined;
    return Object.entries(run.files).every(
      ([path, { access, content }]) => contentOf(resolve(dirname(file), path), access) === content,
    )
      ? run
      : undefined;
  }

  /** `since` is when the run began. A file that changed after that may have been read in either state. */
  async keep(
    { name, file }: NotebookSource,
    text: string,
    result: RunResult,
    usage: Usage,
    since: number,
  ): Promise<void> {
    const used = Object.entries(usage.files);
    const files = used.map(
      ([path, access]) => [relativePath(dirname(file), path), { access, content: contentOf(path, access) }] as const,
    );
    const hasChangedSince = used.some(
      ([path, access], i) =>
        access !== "written" && files[i][1].content !== FOLDER && (statOf(path)?.ctimeMs ?? 0) > since,
    );
    const run: Run = {
      format: FORMAT,
      key: usage.isOpaque || hasChangedSince ? "" : digest(this.library + text),
      files: Object.fromEntries(files),
      ...result,
    };
    this.runs.set(name, Promise.resolve(run));
    if (!existsSync(join(this.folder, ".gitignore"))) await writeAtomically(join(this.folder, ".gitignore"), "*\n");
    await writeAtomically(this.fileOf(name), JSON.stringify(run));
  }

  /** The files that the notebook's last good run read. */
  async inputsOf({ name, file }: NotebookSource): Promise<string[]> {
    const files = Object.entries((await this.last(name))?.files ?? {});
    return files.flatMap(([path, { access, content }]) =>
      access === "written" || content === FOLDER ? [] : resolve(dirname(file), path),
    );
  }

  async drop(name: string): Promise<void> {
    await rm(this.fileOf(name), { force: true });
  }

  private fileOf(name: string): string {
    return join(this.folder, `${digest(name).slice(0, NAME_DIGITS)}.json`);
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function contentOf(path: string, access: Access): string {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return access === "listed" ? digest(readdirSync(path).sort().join("/")) : FOLDER;
    return stats.isFile() && stats.size <= MAX_HASHED_BYTES
      ? digest(readFileSync(path))
      : `${stats.size} ${stats.mtimeMs}`;
  } catch {
    return "missing";
  }
}

/** A hash of all the package's compiled code, its manifest and Node's version. */
function libraryDigest(): string {
  const hash = createHash("sha256")
    .update(process.version)
    .update(readFileSync(join(PACKAGE_FOLDER, "package.json")));
  for (const part of ["lib", "kernel-setup"]) {
    const folder = join(PACKAGE_FOLDER, "dist", part);
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
      if (/\.[jt]s$/.test(name)) hash.update(name).update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest("hex");
}
