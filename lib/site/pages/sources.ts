/** Finds the notebooks that a build was asked for, and names them. */
import { existsSync, statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { Refusal } from "../../checks/refusal.js";
import { LIST_FILE } from "../../files/owned-folder.js";
import { isWithin, relativePath } from "../../files/paths.js";

export interface NotebookSource {
  file: string;
  /** Its place in the outputs, with forward slashes and no ending, such as "heilpern/6-markov". */
  name: string;
}

const DEFAULT_FOLDER = "notebooks";

/**
 * A notebook under ./notebooks is named from there, so that building one updates the page that building all wrote.
 * Any other is named from the folder that was asked for. Nothing in the `generated` folders is a source.
 */
export async function findSources(paths: string[], generated: string[]): Promise<NotebookSource[]> {
  const sources = new Map<string, NotebookSource>();
  for (const path of paths.length > 0 ? paths : await defaultPaths()) {
    if (!existsSync(path)) throw new Refusal(`there is no notebook or folder ${path}`);
    if (generated.some((folder) => isWithin(folder, path))) {
      throw new Refusal(`${path} is inside the folders that the build writes. Copy it out, or choose another --out`);
    }
    const isFolder = statSync(path).isDirectory();
    if (!isFolder && !path.endsWith(".ipynb")) throw new Refusal(`${path} is not a notebook: it must end in .ipynb`);
    const files = isFolder ? await notebooksIn(path, generated) : [path];
    if (files.length === 0) throw new Refusal(`there are no notebooks in ${path}`);
    for (const file of files) {
      const base = isWithin(DEFAULT_FOLDER, file) ? DEFAULT_FOLDER : isFolder ? path : dirname(path);
      const name = relativePath(base, file).slice(0, -".ipynb".length) || basename(file);
      // Names that differ only in case would share a file on Windows and macOS.
      const rival = sources.get(name.toLowerCase());
      if (rival && resolve(rival.file) !== resolve(file)) {
        throw new Refusal(`${rival.file} and ${file} would share the page "${name}". Build a folder that holds both`);
      }
      sources.set(name.toLowerCase(), { file, name });
    }
  }
  return [...sources.values()].sort((a, b) => byName(a.name, b.name));
}

async function defaultPaths(): Promise<string[]> {
  const here = (await readdir(".")).filter((name) => /^[^.].*\.ipynb$/.test(name));
  if (existsSync(DEFAULT_FOLDER)) return [DEFAULT_FOLDER];
  if (here.length > 0) return here;
  throw new Refusal(
    `there is no notebook here, and no folder ${DEFAULT_FOLDER}. Name one, start one with ruinlab new, or give --papers`,
  );
}

/** Orders names, with the numbers in them compared by value, so that section 10 follows section 9. */
export const byName: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

async function notebooksIn(folder: string, generated: string[]): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (!entry.isDirectory()) {
      if (entry.name.endsWith(".ipynb")) files.push(path);
    } else if (!generated.some((each) => isWithin(each, path)) && !existsSync(join(path, LIST_FILE))) {
      files.push(...(await notebooksIn(path, generated)));
    }
  }
  return files;
}
