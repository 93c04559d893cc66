/** The programs that the tests drive for real, and the Debian packages that hold them. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { condaPython } from "./conda.js";

export function onPath(name: string): string[] {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, process.platform === "win32" ? `${name}.exe` : name))
    .filter((file) => existsSync(file));
}

/** The browser: the CHROMIUM setting, or else the first one on the path. */
function findChromium(): string | undefined {
  return process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath)[0];
}

/** A Python on the path in which `code` runs. The first one there is often another. */
function pythonWith(code: string): string | undefined {
  return ["python3", "python"].flatMap(onPath).find((python) => spawnSync(python, ["-c", code]).status === 0);
}

/** A Python that has the classic Notebook, nbconvert and nbformat. */
export function findJupyter(): string | undefined {
  return pythonWith("import nbconvert, nbformat, notebook.notebookapp") ?? condaPython();
}

function findJupyterLab(): string | undefined {
  return condaPython() ?? pythonWith("import jupyter_kernel_test, jupyterlab; assert jupyterlab.version_info[0] >= 4");
}

export interface Need {
  name: string;
  find(): string | undefined;
  /** Debian's packages for it. It has none of JupyterLab 4. */
  packages: string[];
}

export const NEEDS = {
  chromium: { name: "Chromium", find: findChromium, packages: ["chromium"] },
  jupyter: {
    name: "Jupyter",
    find: findJupyter,
    packages: ["jupyter-notebook", "jupyter-nbconvert", "python3-nbformat"],
  },
  jupyterlab: { name: "JupyterLab 4 or jupyter_kernel_test", find: findJupyterLab, packages: [] },
} satisfies Record<string, Need>;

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

export function adviceFor({ name, packages }: Need): string {
  const fromConda =
    'Put micromamba on the path and run "npm test", which gets both from conda-forge, or run: ' +
    "python3 -m pip install jupyterlab jupyter_kernel_test";
  return `${name} is missing. ${packages.length > 0 ? howToInstall(packages) : fromConda}`;
}
