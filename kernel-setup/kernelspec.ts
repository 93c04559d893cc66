/** Registers the kernel with Jupyter and VS Code, by writing the folder that they look for. No Python is needed. */
import { existsSync } from "node:fs";
import { readdir, readFile, rm, rmdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Refusal } from "../lib/checks/refusal.js";
import { KERNEL_NAME } from "../lib/display/output.js";
import { writeAtomically } from "../lib/files/write.js";
import { browserFile } from "../lib/notebook/assets.js";
import { KERNELSPEC } from "../lib/notebook/document.js";

export const LAUNCHER: string = fileURLToPath(new URL("launcher.js", import.meta.url));

/** What Jupyter serves to the browser from the kernel's folder, and where each file comes from. */
const SCRIPTS: Record<string, () => Promise<Buffer>> = {
  "figures.js": () => readFile(new URL("browser/figures.js", import.meta.url)),
  "live.js": () => browserFile("live.js"),
  "plotly.js": () => browserFile("plotly.js"),
};

interface Spec {
  argv?: unknown[];
}

/** Where Jupyter keeps one user's kernels on each system. */
export function kernelFolder(env = process.env, platform = process.platform, home = homedir()): string {
  const usual =
    platform === "darwin"
      ? join(home, "Library", "Jupyter")
      : platform === "win32"
        ? join(env.APPDATA || join(home, "AppData", "Roaming"), "jupyter")
        : join(env.XDG_DATA_HOME || join(home, ".local", "share"), "jupyter");
  return join(env.JUPYTER_DATA_DIR || usual, "kernels", KERNEL_NAME);
}

/** Returns the folder. Settings that the user added to an earlier `kernel.json`, such as `env`, are kept. */
export async function installKernel(): Promise<string> {
  const folder = kernelFolder();
  await writeKernel(folder, {
    ...(await installedSpec(folder)),
    argv: [process.execPath, LAUNCHER, "{connection_file}"],
  });
  return folder;
}

/**
 * Brings the folder up to date, if it is this copy of ruinlab that is registered there. Each kernel does so as it starts,
 * so that after an upgrade the sliders compute with the same library as the cells.
 */
export async function renewKernel(): Promise<void> {
  const folder = kernelFolder();
  try {
    const spec = await installedSpec(folder);
    if (spec?.argv?.includes(LAUNCHER)) await writeKernel(folder, spec);
  } catch {
    // A folder that is not ours, or cannot be written, does not keep cells from running.
  }
}

async function writeKernel(folder: string, own: Spec): Promise<void> {
  const { display_name, language } = KERNELSPEC;
  const spec = { display_name, language, interrupt_mode: "message", metadata: { ruinlab: true }, ...own };
  const update = async (name: string, content: Buffer): Promise<void> => {
    const old = await readFile(join(folder, name)).catch(() => undefined);
    if (!old?.equals(content)) await writeAtomically(join(folder, name), content);
  };
  await update("kernel.json", Buffer.from(`${JSON.stringify(spec, null, 2)}\n`));
  for (const [name, read] of Object.entries(SCRIPTS)) await update(name, await read());
}

/** Returns the folder, or nothing if the kernel was not installed. Files that the user added there stay. */
export async function uninstallKernel(): Promise<string | undefined> {
  const folder = kernelFolder();
  if (!(await installedSpec(folder))) return undefined;
  for (const name of [...Object.keys(SCRIPTS), "kernel.json"]) await rm(join(folder, name), { force: true });
  if ((await readdir(folder)).length === 0) await rmdir(folder);
  return folder;
}

async function installedSpec(folder: string): Promise<Spec | undefined> {
  const file = join(folder, "kernel.json");
  if (!existsSync(file)) return undefined;
  const spec = await readFile(file, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  if (spec?.metadata?.ruinlab) return spec;
  throw new Refusal(`${file} was not written by ruinlab, so it is left alone. Move its folder away and try again`);
}
