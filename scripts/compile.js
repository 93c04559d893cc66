/**
 * `npm run compile`, which an install and `npx ruinlab` in a clone run too. It is JavaScript because
 * nothing is compiled yet.
 *
 * It does nothing if dist/ was made from the present sources. Otherwise it builds in a draft folder and swaps that in,
 * so dist/ is always the whole of one successful build.
 */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { constants } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

const DIST = "dist";
const DRAFT = `.dist-${process.pid}`;
const TSC = "node_modules/typescript/bin/tsc";

/** In dist/: hashes of what it was made from and of what it holds. */
const STAMP = "compiled.json";

/** In dist/: the compiler's record, which lets it skip the files that a change does not affect. */
const BUILD_INFO = "compiled.tsbuildinfo";

/** Besides the sources, these decide what is built. The last one lists the packages that are really installed. */
const SETTINGS = ["tsconfig.json", "package.json", "node_modules/.package-lock.json"];

/** A shell reports a process that a signal ended with this, plus the signal's number. */
const SIGNAL_STATUS_BASE = 128;

/** @type {(folder: string) => string[]} */
function filesIn(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));
}

/** @type {(folder: string, files: string[]) => string} */
function hashOf(folder, files) {
  const hash = createHash("sha256");
  for (const file of files.filter(fs.existsSync).sort())
    hash.update(`\0${relative(folder, file)}\0`).update(fs.readFileSync(file));
  return hash.digest("hex");
}

/** @type {(folder: string) => string} */
function hashOfBuild(folder) {
  const files = filesIn(folder).filter((file) => file !== join(folder, STAMP));
  return hashOf(folder, files);
}

/**
 * The hash of the sources that dist/ was made from, or nothing if it is missing or has been changed since.
 * @type {() => string | undefined}
 */
function compiledSources() {
  try {
    const { sources, build } = JSON.parse(fs.readFileSync(join(DIST, STAMP), "utf8"));
    return build === hashOfBuild(DIST) ? sources : undefined;
  } catch {
    return undefined;
  }
}

/** @type {(message: string) => void} */
function say(message) {
  if (process.env.npm_config_loglevel !== "silent") console.error(message);
}

/** Removes the drafts of compilations that were killed outright. */
function removeAbandonedDrafts() {
  for (const name of fs.readdirSync(".")) {
    const pid = Number(/^\.dist-(\d+)(-old)?$/.exec(name)?.[1]);
    if (pid && (pid === process.pid || !isRunning(pid))) fs.rmSync(name, { recursive: true, force: true });
  }
}

/** @type {(pid: number) => boolean} */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === "EPERM";
  }
}

/**
 * Copies what the compiler wrote last time, but only for the sources that still exist.
 * @type {(sources: string[]) => void}
 */
function reuseLastBuild(sources) {
  const outputs = sources
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [".js", ".d.ts"].map((ending) => file.replace(/\.ts$/, ending)));
  for (const file of [BUILD_INFO, ...outputs])
    if (fs.existsSync(join(DIST, file))) fs.cpSync(join(DIST, file), join(DRAFT, file));
}

/** @type {(args: string[], signal: AbortSignal) => Promise<boolean>} */
function runNode(args, signal) {
  const child = spawn(process.execPath, args, { stdio: "inherit", signal });
  // An abort is reported as an error, but the draft can be removed only once the child has ended.
  child.on("error", (error) => signal.aborted || console.error(error.message));
  return new Promise((resolve) => child.on("close", (status) => resolve(status === 0)));
}

/** A signal cannot come between the two moves, since its handler runs only after them. */
function swapInDraft() {
  const old = `${DRAFT}-old`;
  if (fs.existsSync(DIST)) fs.renameSync(DIST, old);
  try {
    fs.renameSync(DRAFT, DIST);
  } catch (error) {
    if (!fs.existsSync(DIST) && fs.existsSync(old)) fs.renameSync(old, DIST);
    throw error;
  }
}

/**
 * Returns the exit status.
 * @type {() => Promise<number>}
 */
async function compile() {
  if (!fs.existsSync(TSC)) {
    console.error('ruinlab: the compiler is not installed. Run "npm install" in the clone first.');
    return 1;
  }
  const { include } = JSON.parse(fs.readFileSync("tsconfig.json", "utf8"));
  const files = include.flatMap(filesIn).filter((file) => !file.endsWith(".test.ts"));
  const sources = hashOf(".", [...files, ...SETTINGS]);
  const last = compiledSources();
  if (last === sources) return 0;

  const stop = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => stop.abort(name));
  say(last ? "Compiling ruinlab, since its sources have changed." : "Compiling ruinlab. It takes about half a minute.");
  if (last) reuseLastBuild(files);
  const isBuilt =
    (await runNode(
      [TSC, "--outDir", DRAFT, "--incremental", "--tsBuildInfoFile", join(DRAFT, BUILD_INFO)],
      stop.signal,
    )) && (await runNode([join(DRAFT, "scripts", "bundle.js")], stop.signal));
  if (!isBuilt) {
    say(`The compilation ${stop.signal.aborted ? "was stopped" : "failed"}, so ${DIST}/ is as it was.`);
    return stop.signal.aborted ? SIGNAL_STATUS_BASE + constants.signals[stop.signal.reason] : 1;
  }
  // Links that npm made for release 0.1 lead straight to this file.
  fs.chmodSync(join(DRAFT, "lib", "cli", "main.js"), 0o755);
  fs.writeFileSync(join(DRAFT, STAMP), JSON.stringify({ sources, build: hashOfBuild(DRAFT) }));
  swapInDraft();
  return 0;
}

// The first `npx ruinlab` in a clone runs the prepare script with its output hidden, and if that fails or is stopped,
// npx stays broken until its cache is deleted. So there the work is left to ruinlab.js.
if (process.env.npm_command === "exec" && process.env.npm_lifecycle_event === "prepare") process.exit(0);

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
removeAbandonedDrafts();
try {
  process.exitCode = await compile();
} finally {
  removeAbandonedDrafts();
}
