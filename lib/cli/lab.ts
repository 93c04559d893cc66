/** `ruinlab lab`. */
import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, statSync } from "node:fs";
import { cp, rename, rm } from "node:fs/promises";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { installKernel } from "../../kernel-setup/kernelspec.js";
import { messageOf, Refusal } from "../checks/refusal.js";
import { KERNEL_NAME } from "../display/output.js";
import { isWithin, PACKAGE_FOLDER } from "../files/paths.js";
import { statusAfter } from "./stop.js";

/** The ways to start JupyterLab, in the order in which they are tried. `py` is Python's launcher on Windows. */
const COMMANDS = [
  ["jupyter-lab"],
  ["jupyter", "lab"],
  ...["python3", "python", "py"].map((python) => [python, "-m", "jupyterlab"]),
];

/** A command that takes longer than this to give its version is passed over. A cold start may take many seconds. */
const PROBE_MS = 60_000;

const MIN_VERSION = 4;

/** Where the package's notebooks are copied, since the next `npm install` would undo changes made in node_modules. */
const COPY = "ruinlab-notebooks";

const HOW_TO_GET = `JupyterLab was not found. Install it with one of these, and run "ruinlab lab" again:
  pipx install jupyterlab
  python3 -m pip install jupyterlab
  conda install -c conda-forge jupyterlab
  brew install jupyterlab
If it is in a conda or virtual environment, activate that first.
The kernel is registered, so VS Code can use it already. "ruinlab preview" needs no Jupyter.`;

export interface LabFlags {
  papers?: boolean;
  port?: number;
  browser: boolean;
}

/** `words` are a notebook or a folder, if the first is not an option, and then options for JupyterLab itself. */
export async function lab(words: string[], { papers, port, browser }: LabFlags): Promise<void> {
  const path = words[0]?.startsWith("-") ? undefined : words.at(0);
  const passed = words.slice(path === undefined ? 0 : 1);
  if (path !== undefined) checkPath(path, papers);
  const kernel = await installKernel();
  const [program, ...start] = await findJupyterLab();
  const target = resolve(path ?? (papers ? undefined : ownNotebooks()) ?? (await packagedNotebooks()));
  console.error(`Opening JupyterLab on ${target}. Ctrl-C stops it.`);

  const options = [
    `--MappingKernelManager.default_kernel_name=${KERNEL_NAME}`,
    ...(port === undefined ? [] : [`--port=${port}`]),
    ...(browser ? [] : ["--no-browser"]),
  ];
  // Jupyter then finds this kernel first, wherever it keeps its own.
  const JUPYTER_PATH = [dirname(dirname(kernel)), process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
  const child = spawn(program, [...start, target, ...options, ...passed], {
    stdio: "inherit",
    env: { ...process.env, JUPYTER_PATH },
  });
  // Ctrl-C in a terminal reaches JupyterLab too. Sent a second time, it would skip the question whether to stop.
  process.on("SIGINT", () => process.stdin.isTTY || child.kill("SIGTERM"));
  for (const name of ["SIGTERM", "SIGHUP"]) process.on(name, () => child.kill("SIGTERM"));
  const [status, signal] = await once(child, "exit");
  process.exitCode = status ?? statusAfter({ reason: signal });
}

function checkPath(path: string, papers: boolean | undefined): void {
  if (papers) throw new Refusal(`give either ${path} or --papers, not both`);
  if (!existsSync(path)) throw new Refusal(`there is no notebook or folder ${path}. "ruinlab new" starts a notebook`);
  if (!statSync(path).isDirectory() && !path.endsWith(".ipynb"))
    throw new Refusal(`${path} is not a notebook: it must end in .ipynb`);
}

async function findJupyterLab(): Promise<string[]> {
  for (const [program, ...start] of COMMANDS) {
    const answer = await promisify(execFile)(program, [...start, "--version"], { timeout: PROBE_MS }).catch(() => {});
    if (!answer) continue;
    const version = answer.stdout.trim();
    if (Number.parseInt(version, 10) < MIN_VERSION)
      console.error(`warning: this is JupyterLab ${version}, and ruinlab is tested with version ${MIN_VERSION}`);
    return [program, ...start];
  }
  throw new Error(HOW_TO_GET);
}

/** The folder of notebooks that a build would take. */
function ownNotebooks(): string | undefined {
  if (existsSync("notebooks")) return "notebooks";
  return readdirSync(".").some((name) => /^[^.].*\.ipynb$/.test(name)) ? "." : undefined;
}

/** Within a clone they are opened where they are. A copy that exists holds the user's changes, and is left alone. */
async function packagedNotebooks(): Promise<string> {
  const notebooks = join(PACKAGE_FOLDER, "notebooks");
  if (isWithin(PACKAGE_FOLDER, ".") && basename(dirname(PACKAGE_FOLDER)) !== "node_modules") return notebooks;
  if (existsSync(COPY)) return COPY;
  const draft = `.${randomUUID()}.tmp`;
  try {
    await cp(notebooks, draft, { recursive: true, filter: (source) => !basename(source).startsWith(".") });
    await rename(draft, COPY);
  } catch (error) {
    throw new Refusal(`cannot copy ruinlab's notebooks to ${resolve(COPY)}: ${messageOf(error)}`);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  console.error(`Copied ruinlab's notebooks to ${COPY}, where they are yours to change.`);
  return COPY;
}
