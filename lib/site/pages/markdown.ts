/** The Markdown of a page that is being built, whose images may be files. */
import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { Markup } from "./markup.js";

const IMAGE_TYPES: Record<string, string> = {
  png: "png",
  jpg: "jpeg",
  jpeg: "jpeg",
  gif: "gif",
  webp: "webp",
  svg: "svg+xml",
};

export class Prose extends Markup {
  /** The images that it looked for. */
  readonly files: string[] = [];

  /** Images are looked for in `folder`. */
  constructor(public folder: string) {
    super();
  }

  protected override imageAt(name: string): string | undefined {
    const type = IMAGE_TYPES[extname(name).slice(1).toLowerCase()];
    if (!type) return undefined;
    this.files.push(resolve(this.folder, name));
    return `data:image/${type};base64,${readFileSync(resolve(this.folder, name), "base64")}`;
  }
}
