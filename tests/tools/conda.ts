/** JupyterLab and Jupyter's kernel tests, from conda-forge. They are installed once for all clones, in the user's cache. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { digest, writeAtomically } from "../../lib/files/write.js";

/** JupyterLab brings nbconvert and nbformat. nbclassic is the classic Notebook. */
const CONDA_PACKAGES = ["jupyterlab=4", "jupyter_kernel_test", "nbclassic"];

/** This many hex digits of a hash give each list of packages a folder of its own. */
const NAME_DIGITS = 8;

/** An unfinished install that is older than this was interrupted. A younger one may belong to another run. */
const ABANDONED_MS = 3_600_000;

const CACHE = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
const FOLDER = join(CACHE, "ruinlab", `jupyter-${digest(CONDA_PACKAGES.join()).slice(0, NAME_DIGITS)}`);

/**
 * An environment cannot be moved once it is made. So each install has a new folder, and this file, which names it, is
 * written last.
 */
const POINTER = join(FOLDER, "ready");

/** The Python of the finished environment, if there is one. */
export function condaPython(): string | undefined {
  if (!existsSync(POINTER)) return undefined;
  const program = process.platform === "win32" ? "python.exe" : join("bin", "python");
  const python = join(FOLDER, readFileSync(POINTER, "utf8"), "env", program);
  return existsSync(python) ? python : undefined;
}

export async function installFromConda(micromamba: string): Promise<void> {
  mkdirSync(FOLDER, { recursive: true });
  for (const path of readdirSync(FOLDER).map((name) => join(FOLDER, name)))
    if (Date.now() - statSync(path).mtimeMs > ABANDONED_MS) rmSync(path, { recursive: true, force: true });
  const folder = mkdtempSync(join(FOLDER, "install-"));
  console.error(`Installing ${CONDA_PACKAGES.join(", ")} from conda-forge in ${FOLDER}`);
  const options = [
    "--yes",
    "--quiet",
    "--prefix",
    join(folder, "env"),
    "--override-channels",
    "--channel",
    "conda-forge",
  ];
  const { status } = spawnSync(micromamba, ["create", ...options, ...CONDA_PACKAGES], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  // Another run may have finished first, and its tests may be using its environment.
  if (status === 0 && !condaPython()) await writeAtomically(POINTER, basename(folder));
  else rmSync(folder, { recursive: true, force: true });
}
