/** The package as a user gets it: installed in an empty folder, from a copy of the files that git would keep. */
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { digest } from "../../lib/files/write.js";
import { csvOf, simulate } from "./claims.js";
import { ROOT, start, workspace } from "./workspace.js";

/** Returns the standard output, and fails unless the program succeeds. */
async function run(command, args, options) {
  const { status, stdout, stderr } = await start(command, args, options).done;
  expect(status, `${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Through npm's own script where it is known, since on Windows `npm` needs a shell. */
function npm(args, options) {
  const script = process.env.npm_execpath?.replace(/npx-cli/, "npm-cli");
  return script ? run(process.execPath, [script, ...args], options) : run("npm", args, options);
}

/** Packing compiles, which in the checkout would rewrite dist/ under the other tests. */
async function copyOfSources() {
  const copy = workspace();
  const listed = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const file of listed.split("\0"))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), copy.path(file));
  return copy;
}

/** A workspace with `source` installed, where `ruinlab` runs the installed command. */
async function install(source) {
  const home = workspace({ "package.json": "{}" });
  await npm(["install", "--prefer-offline", "--no-audit", "--no-fund", source], { cwd: home.folder });
  const ruinlab = (args, options) => npm(["exec", "--no", "--", "ruinlab", ...args], { cwd: home.folder, ...options });
  return { ...home, ruinlab };
}

export async function installTarball() {
  const { folder, path } = await copyOfSources();
  symlinkSync(join(ROOT, "node_modules"), path("node_modules"), "junction");
  return install(path((await npm(["pack", "--silent"], { cwd: folder })).trim().split("\n").at(-1)));
}

export async function installFromGit() {
  const { folder, url } = await copyOfSources();
  const settings = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]])
    await run("git", [...settings, ...args], { cwd: folder });
  return install(`git+${url(".")}`);
}

const contentsOf = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile() && !name.includes(".ipynb_checkpoints"))
    .map((name) => `${name} ${digest(readFileSync(join(folder, name)))}`)
    .sort();

/** It ships what the checkout has, computes a request, builds a new notebook, assesses claims and registers the kernel. */
export async function expectUsable({ ruinlab, folder, path, read, write }) {
  const shipped = (name) => contentsOf(path(`node_modules/ruinlab/${name}`));
  for (const name of ["notebooks", "dist/browser"]) expect(shipped(name)).toEqual(contentsOf(join(ROOT, name)));

  const unit = { kind: "exponential", rate: 1 };
  const model = { kind: "renewal", premium: 2, wait: unit, claim: unit };
  const input = JSON.stringify({ model, quantity: "ruin-probability", reserve: 2 });
  expect(JSON.parse(await ruinlab(["compute", "-", "--json"], { input })).value).toBeCloseTo(Math.exp(-1) / 2, 10);
  write("main.mjs", `import { compute } from "ruinlab"; console.log((await compute(${input})).value);`);
  expect(Number(await run(process.execPath, ["main.mjs"], { cwd: folder }))).toBeCloseTo(Math.exp(-1) / 2, 10);

  await ruinlab(["new", "mine"]);
  await ruinlab(["build", "mine.ipynb", "--strict"]);
  expect(read("outputs/site/mine.html")).toContain("data-chart");

  write("claims.csv", csvOf(simulate({ seed: 1, rate: 3, years: 5 })));
  expect(await ruinlab(["assess", "claims.csv", "--resamples", "19"])).toMatch(/^Capital needed: \d/);

  await ruinlab(["kernel", "install"], { env: { JUPYTER_DATA_DIR: path("jupyter") } });
  const [, launcher] = JSON.parse(read("jupyter/kernels/ruinlab/kernel.json")).argv;
  expect(launcher).toContain(join("node_modules", "ruinlab"));
  expect(read("jupyter/kernels/ruinlab/figures.js")).toContain("ruinlab-chart");
}
