/** The programs that the tests drive for real, and the Debian packages that hold them. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function onPath(name: string): string[] {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, process.platform === "win32" ? `${name}.exe` : name))
    .filter((file) => existsSync(file));
}

/** The browser: the CHROMIUM setting, or else the first one on the path. */
function findChromium(): string | undefined {
  return process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath)[0];
}

/** A Python that has the classic Notebook, nbconvert and nbformat. The first on the path is often another one. */
export function findJupyter(): string | undefined {
  const imports = "import nbconvert, nbformat, notebook.notebookapp";
  return ["python3", "python"].flatMap(onPath).find((python) => spawnSync(python, ["-c", imports]).status === 0);
}

export const NEEDS = {
  chromium: { find: findChromium, packages: ["chromium"] },
  jupyter: { find: findJupyter, packages: ["jupyter-notebook", "jupyter-nbconvert", "python3-nbformat"] },
};

/** Installs Debian packages, if that needs no password. Returns whether it worked. */
export function installFromDebian(packages: string[]): boolean {
  const prefix = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  const apt = (...words: string[]): boolean => {
    const [command, ...rest] = [...prefix, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...words];
    return spawnSync(command, rest, { stdio: ["ignore", "ignore", "inherit"] }).status === 0;
  };
  if (onPath("apt-get").length === 0) return false;
  console.error(`Installing ${packages.join(", ")}`);
  // One unreachable source fails the update, though the others may be enough.
  apt("update");
  return apt("install", "--yes", "--no-install-recommends", ...packages);
}

export function howToInstall(packages: string[]): string {
  return `On Debian, run: sudo apt-get install ${packages.join(" ")}`;
}
