/** Waits for a save. Looking at the files a few times a second works on every system, and on network drives. */
import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { statOf } from "./cache.js";
import { CHAPTER_FILE, FRONT_FILE, rootOf, SCORECARD_FILE } from "./pages/contents.js";
import type { NotebookSource } from "./pages/sources.js";

/** Short enough that a rebuild seems to start at once, and long enough that looking costs next to nothing. */
const INTERVAL_MS = 250;

/** Each file's size and time of change, by absolute path. */
export type Stamps = Map<string, string>;

function stampOf(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.size} ${stats.ctimeMs}` : "missing";
}

export function stampsOf(files: string[]): Stamps {
  return new Map(files.map((file) => [resolve(file), stampOf(file)]));
}

/** The notebooks, and the texts that the front page takes from beside them. */
export function filesOf(sources: NotebookSource[]): string[] {
  return sources.flatMap((source) => [
    source.file,
    join(rootOf(source), FRONT_FILE),
    ...[CHAPTER_FILE, SCORECARD_FILE].map((name) => join(dirname(source.file), name)),
  ]);
}

/** A run that failed does not say what it read, so a change to any file beside the notebook may fix it. */
export function filesBeside({ file }: NotebookSource): string[] {
  try {
    const entries = readdirSync(dirname(file), { withFileTypes: true });
    return entries.flatMap((entry) =>
      entry.isFile() && !/^\.|\.log$/.test(entry.name) ? join(dirname(file), entry.name) : [],
    );
  } catch {
    return [];
  }
}

/** Resolves once a file differs from `stamps`, or `list` names a new one, or `signal` is aborted. */
export async function untilChanged(stamps: Stamps, list: () => Promise<string[]>, signal: AbortSignal): Promise<void> {
  const pause = (): Promise<void> => setTimeout(INTERVAL_MS, undefined, { signal }).catch(() => undefined);
  while (!signal.aborted) {
    await pause();
    const hasChanged =
      [...stamps].some(([file, stamp]) => stampOf(file) !== stamp) ||
      (await list()).some((file) => !stamps.has(resolve(file)));
    // An editor may write a file in several steps.
    if (hasChanged) return pause();
  }
}
