/** Notes what a notebook's run depended on besides its cells: files, for the build's cache, and random seeds. */
import childProcess from "node:child_process";
import fs from "node:fs";
import { Session } from "node:inspector";
import { syncBuiltinESMExports } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isWithin, PACKAGE_FOLDER } from "../lib/files/paths.js";
import type { Access, Usage } from "../lib/notebook/document.js";
import { SEED_HOOK, type SeedHost } from "../lib/numerics/seeds.js";

const ACCESSES: Record<string, Access> = {
  ...Object.fromEntries(
    ["readFile", "open", "openAsBlob", "createReadStream", "copyFile", "exists", "stat", "lstat", "access"].map(
      (name) => [name, "read"],
    ),
  ),
  ...Object.fromEntries(["writeFile", "appendFile", "createWriteStream"].map((name) => [name, "written"])),
  ...Object.fromEntries(["readdir", "opendir"].map((name) => [name, "listed"])),
};

type Call = (...all: unknown[]) => unknown;

export class UsageLog {
  private readonly files = new Map<string, Access>();
  private readonly seeds = new Set<number>();
  private isOpaque = false;
  private isCompiling = false;

  start(): void {
    (globalThis as SeedHost)[SEED_HOOK] = (seed) => this.seeds.add(seed);
    for (const [name, access] of Object.entries(ACCESSES)) {
      const note = ([path, flags]: unknown[]): void => {
        if (name === "open" && typeof flags === "string" && /[wa]/.test(flags)) this.note(path, "written");
        else if (!this.isCompiling || name === "readFile") this.note(path, access);
        // A listing that goes down into folders may change in any of them.
        this.isOpaque ||= access === "listed" && Boolean((flags as { recursive?: boolean } | undefined)?.recursive);
      };
      for (const [owner, key] of [
        [fs, name],
        [fs, `${name}Sync`],
        [fs.promises, name],
      ] as const)
        spy(owner, key, note);
    }
    // What another program or a server gave cannot be checked later.
    const markOpaque = (): void => {
      this.isOpaque = true;
    };
    for (const name of ["spawn", "spawnSync", "exec", "execSync", "execFile", "execFileSync", "fork"])
      spy(childProcess, name, markOpaque);
    spy(globalThis, "fetch", markOpaque);
    syncBuiltinESMExports();
  }

  /** The compiler looks for files in every folder above the notebook. Only those that it reads count. */
  compiling<Result>(run: () => Result): Result {
    this.isCompiling = true;
    try {
      return run();
    } finally {
      this.isCompiling = false;
    }
  }

  report(): Usage {
    // Node loads ES modules without calling the `fs` functions that are watched, but its inspector lists every script
    // that was loaded.
    const inspector = new Session();
    inspector.connect();
    inspector.on(
      "Debugger.scriptParsed",
      ({ params: { url } }) => url.startsWith("file:") && this.note(new URL(url), "read"),
    );
    inspector.post("Debugger.enable");
    inspector.disconnect();
    return {
      files: Object.fromEntries(this.files),
      isOpaque: this.isOpaque,
      seeds: [...this.seeds].sort((a, b) => a - b),
    };
  }

  private note(path: unknown, access: Access): void {
    if (!(typeof path === "string" || path instanceof URL || Buffer.isBuffer(path))) return;
    const whole = resolve(path instanceof URL ? fileURLToPath(path) : String(path));
    if (isWithin(join(PACKAGE_FOLDER, "dist"), whole)) return;
    // A package's code changes only with its version, so its package.json stands for it. Its data files count as usual.
    const home =
      /\.([cm]?[jt]s|node|map)$/.test(whole) && /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(whole);
    const file = home ? join(home[0], "package.json") : whole;
    if (access === "written" || (this.files.get(file) ?? "read") === "read") this.files.set(file, access);
  }
}

function spy(owner: object, key: string, before: (given: unknown[]) => void): void {
  const methods = owner as Record<string, Call>;
  if (typeof methods[key] !== "function") return;
  methods[key] = new Proxy(methods[key], {
    apply(call, self, given) {
      before(given);
      return Reflect.apply(call, self, given);
    },
  });
}
