/** Timing and reporting, shared by the benchmarks. */
import { execFileSync, type SpawnSyncOptions, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { howToInstall, installFromDebian } from "../tests/tools/system-packages.js";

/** Each function first runs this long untimed, so that V8 has optimised it. */
const WARM_MS = 300;

/** It then runs this long in each turn, which is short beside a busy spell of the machine. */
const TURN_MS = 150;

/** That gives about a second of timings for each function. */
const TURNS = 7;

/**
 * The median time of one warm call of each, in milliseconds. They take turns, so that a busy spell slows them alike.
 */
export function times(...runs: (() => unknown)[]): number[] {
  const sample = (run: () => unknown, budget: number): number[] => {
    const taken: number[] = [];
    for (const end = performance.now() + budget; performance.now() < end; ) {
      const start = performance.now();
      run();
      taken.push(performance.now() - start);
    }
    return taken;
  };
  for (const run of runs) sample(run, WARM_MS);
  const turns = Array.from({ length: TURNS }, () => runs.map((run) => sample(run, TURN_MS)));
  return runs.map((_, i) => median(turns.flatMap((turn) => turn[i])));
}

export interface Ratio {
  what: string;
  /** The two measurements, such as "0.8 ms" and "7.9 ms". */
  figures: string;
  ratio: number;
  atMost?: number;
  atLeast?: number;
}

export function ms(milliseconds: number): string {
  if (milliseconds >= 1e4) return `${Number((milliseconds / 1000).toPrecision(3))} s`;
  return `${Number(milliseconds.toPrecision(3))} ms`;
}

/** Prints one row of a Markdown table. A missed target makes the run exit with 1. */
export function report({ what, figures, ratio, atMost, atLeast }: Ratio): void {
  const met = ratio <= (atMost ?? Infinity) && ratio >= (atLeast ?? 0);
  const target = atMost ? `at most ${atMost}` : atLeast ? `at least ${atLeast}` : "";
  console.log(`| ${what} | ${figures} | ${Number(ratio.toPrecision(3))} | ${target}${met ? "" : ": MISSED"} |`);
  if (!met) process.exitCode = 1;
}

/** A file of this folder that is not compiled. */
export function sourceFile(name: string): string {
  return fileURLToPath(new URL(`../../bench/${name}`, import.meta.url));
}

export const CLI = fileURLToPath(new URL("../lib/cli/main.js", import.meta.url));

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** How many milliseconds a program takes, from start to exit. It has to end with `status`. */
export function timeCommand(command: string[], options: SpawnSyncOptions = {}, status = 0): number {
  const start = performance.now();
  // Node reads these certificates before it starts, which would flatter any ratio to a bare Node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...options.env };
  const run = spawnSync(command[0], command.slice(1), { maxBuffer: 1e9, ...options, env });
  if (run.status !== status) throw new Error(`${command.join(" ")} ended with ${run.status}:\n${run.stderr}`);
  return performance.now() - start;
}

export function inScratchFolder(use: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), "ruinlab-bench-"));
  try {
    use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The time of one call of `run`, which `module` exports, in a fresh process, and the peak resident memory of that process. */
export function firstCall(
  module: string,
  run: (size: number) => unknown,
  size: number,
): { milliseconds: number; megabytes: number } {
  const script = `const { ${run.name}: run } = await import(${JSON.stringify(module)});
    const start = performance.now();
    await run(${size});
    console.log(JSON.stringify({ milliseconds: performance.now() - start, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }));
}

/** Reports the time and the memory at one size, against those at a smaller one. */
export function growth(
  what: string,
  module: string,
  run: (size: number) => unknown,
  sizes: [number, number],
  atMost: { time?: number; memory?: number } = {},
): void {
  const [few, many] = sizes.map((size) => size.toLocaleString("en"));
  const [short, long] = times(...sizes.map((size) => () => run(size)));
  const [small, large] = sizes.map((size) => firstCall(module, run, size).megabytes);
  const title = `${what}: ${many} against ${few}`;
  report({ what: `${title}, time`, figures: `${ms(long)} / ${ms(short)}`, ratio: long / short, atMost: atMost.time });
  const figures = `${Math.round(large)} MB / ${Math.round(small)} MB`;
  report({ what: `${title}, memory`, figures, ratio: large / small, atMost: atMost.memory });
}

/** Whether a peer is there, once Debian's `packages` have been tried. If it is not, the run exits with 1. */
export function hasTool(isThere: () => boolean, packages: string[]): boolean {
  if (isThere() || (installFromDebian(packages) && isThere())) return true;
  console.error(`A comparison is left out. ${howToInstall(packages)}`);
  process.exitCode = 1;
  return false;
}

/** Builds a C file of this folder with `gcc -O2`, and hands over the program. Without gcc the comparison is left out. */
export async function withProgram(source: string, use: (program: string) => void | Promise<void>): Promise<void> {
  if (!hasTool(() => spawnSync("gcc", ["--version"]).status === 0, ["gcc", "libc6-dev"])) return;
  const folder = mkdtempSync(join(tmpdir(), "ruinlab-bench-"));
  try {
    execFileSync("gcc", ["-O2", sourceFile(source), "-o", join(folder, "baseline"), "-lm"]);
    await use(join(folder, "baseline"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
