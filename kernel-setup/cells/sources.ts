/** Where a notebook's imports come from. The type checker and the loader agree on it through this. */
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { isWithin, PACKAGE_FOLDER } from "../../lib/files/paths.js";

const ownRequire = createRequire(import.meta.url);

/** A notebook and its modules may import these from any folder. A copy installed beside the notebook comes first. */
const SUPPLIED = ["ruinlab", "ruinlab/claims", "ruinlab/frames", "ruinlab/printed", "danfojs-node"];

export class Sources {
  /** The file that each supplied package names. */
  readonly packages: Map<string, string>;
  private readonly cellModules = new Map<string, string>();

  constructor(readonly folder: string) {
    const local = createRequire(join(folder, "cell.js"));
    const find = (name: string): string => {
      try {
        return local.resolve(name);
      } catch {
        return ownRequire.resolve(name);
      }
    };
    this.packages = new Map(SUPPLIED.map((name) => [name, find(name)]));
    // Only the kernel's own copy of tslab can display anything.
    this.packages.set("tslab", ownRequire.resolve("tslab"));
  }

  /** A cell that starts with tslab's `@module` comment stands for a file in the notebook's folder. */
  addCellModule(name: string, text: string): void {
    this.cellModules.set(join(this.folder, name), text);
  }

  cellModule(path: string): string | undefined {
    return this.cellModules.get(resolve(path));
  }

  /** Whether a file belongs to a package, and so is taken not to change while the kernel runs. */
  isInstalled(path: string): boolean {
    const isInPackage = /[\\/]node_modules[\\/]/.test(path) && !this.isInOwnFolder(path);
    return isInPackage || isWithin(join(PACKAGE_FOLDER, "dist"), resolve(path));
  }

  /** A notebook may itself lie in a package, as those that come with ruinlab do. */
  private isInOwnFolder(path: string): boolean {
    const whole = resolve(path);
    return isWithin(this.folder, whole) && !whole.slice(this.folder.length).includes("node_modules");
  }
}
