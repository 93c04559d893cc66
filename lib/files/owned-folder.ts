/** A folder of generated files, with a list of them, so that a build replaces and removes only what a build wrote. */
import { existsSync } from "node:fs";
import { readFile, rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { z } from "zod";
import { Refusal } from "../checks/refusal.js";
import { parseJson, readText } from "./read.js";
import { digest, writeAtomically } from "./write.js";

/** The file in which a folder lists what ruinlab wrote there. */
export const LIST_FILE = ".ruinlab.json";

export type Files = Map<string, string | Uint8Array>;

/** A listed path has to stay inside the folder, since a listed file may be deleted. */
const inside = z.string().refine((path) => path.split(/[/\\]/).every((part) => part !== ".." && part !== ""));
const ownerSchema = z.object({ files: z.array(inside), about: z.record(z.string(), z.string()).optional() });
const listSchema = z.object({ format: z.literal(1), owners: z.record(z.string(), ownerSchema) });

type Owner = z.infer<typeof ownerSchema>;

export class OwnedFolder {
  private constructor(
    readonly path: string,
    /** Each notebook's files, and what is noted about it. */
    readonly owners: Map<string, Owner>,
  ) {}

  static async open(path: string): Promise<OwnedFolder> {
    const file = join(path, LIST_FILE);
    if (!existsSync(file)) return new OwnedFolder(path, new Map());
    const list = listSchema.safeParse(parseJson(await readText(file), file));
    if (!list.success)
      throw new Refusal(`${file} is damaged or from a later ruinlab. Move its folder away and build again`);
    return new OwnedFolder(path, new Map(Object.entries(list.data.owners)));
  }

  /** Refuses if writing `files` would replace something that no build wrote. An empty content matches no file. */
  async checkFree(files: Files): Promise<void> {
    const owned = new Set([...this.owners.values()].flatMap((owner) => owner.files));
    for (const [name, content] of files) {
      const file = join(this.path, name);
      if (owned.has(name) || !existsSync(file) || (content.length > 0 && (await holds(file, content)))) continue;
      throw new Refusal(`${file} was not written by ruinlab, so it is left alone. Move it, or choose another --out`);
    }
  }

  /** Makes `files` all that `owner` has here. */
  async replace(owner: string, files: Files, about?: Owner["about"]): Promise<void> {
    await this.checkFree(files);
    const stale = this.owners.get(owner)?.files.filter((name) => !files.has(name)) ?? [];
    if (files.size === 0 && stale.length === 0) return;
    // The files are listed before they are written, so that after an interrupted build the next one may replace them.
    await this.list(owner, { files: [...stale, ...files.keys()], about });
    for (const name of stale) {
      await rm(join(this.path, name), { force: true });
      // The folder goes too, if that left it empty.
      if (name.includes("/")) await rmdir(dirname(join(this.path, name))).catch(() => undefined);
    }
    for (const [name, content] of files) {
      if (!(await holds(join(this.path, name), content))) await writeAtomically(join(this.path, name), content);
    }
    if (stale.length > 0) await this.list(owner, { files: [...files.keys()], about });
  }

  /** For files that the user is meant to edit: refuses unless each is missing, or as `replaceUnedited` wrote it. */
  async checkUnedited(owner: string, names: string[]): Promise<void> {
    await this.checkFree(new Map(names.map((name) => [name, ""])));
    for (const name of names) {
      const present = await readFile(join(this.path, name)).catch(() => undefined);
      if (!present || this.owners.get(owner)?.about?.[name] === digest(present)) continue;
      throw new Refusal(
        `${join(this.path, name)} has changed since ruinlab wrote it, so it is left alone. Move it, or choose another --out`,
      );
    }
  }

  async replaceUnedited(owner: string, files: Files): Promise<void> {
    await this.checkUnedited(owner, [...files.keys()]);
    await this.replace(
      owner,
      files,
      Object.fromEntries(Array.from(files, ([name, content]) => [name, digest(content)])),
    );
  }

  private async list(owner: string, entry: Owner): Promise<void> {
    if (entry.files.length > 0) this.owners.set(owner, entry);
    else this.owners.delete(owner);
    const owners = Object.fromEntries([...this.owners].sort(([a], [b]) => (a < b ? -1 : 1)));
    await writeAtomically(join(this.path, LIST_FILE), `${JSON.stringify({ format: 1, owners }, null, 2)}\n`);
  }
}

async function holds(file: string, content: string | Uint8Array): Promise<boolean> {
  const present = await readFile(file).catch(() => undefined);
  return present?.equals(Buffer.from(content)) ?? false;
}
