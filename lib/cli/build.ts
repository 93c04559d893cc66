/** `ruinlab build`. */
import { join } from "node:path";
import { messageOf, Refusal } from "../checks/refusal.js";
import { PACKAGE_FOLDER } from "../files/paths.js";
import { type Build, type BuildOptions, type BuildOutcome, buildSite } from "../site/build.js";
import { findSources, type NotebookSource } from "../site/pages/sources.js";
import { outputFolders } from "../site/site.js";
import { Progress } from "./progress.js";
import { statusAfter, stopOnSignals } from "./stop.js";

export interface BuildFlags extends BuildOptions {
  papers?: boolean;
  set?: string[];
  parameters?: string;
}

export function sourcesFor(paths: string[], { papers, out }: BuildFlags): Promise<NotebookSource[]> {
  return findSources(papers ? [join(PACKAGE_FOLDER, "notebooks"), ...paths] : paths, outputFolders(out));
}

/**
 * What puts the values of `--set` and `--parameters` in a notebook. It takes a compiler, so it is loaded only for them.
 */
async function rewriterFor({ set, parameters }: BuildFlags): Promise<BuildOptions["rewrite"]> {
  if (!set && parameters === undefined) return undefined;
  const settings = await (await import("../site/parameters/settings.js")).readSettings(set, parameters);
  const { withParameters } = await import("../site/parameters/apply.js");
  return (notebook, file) => withParameters(notebook, settings, file);
}

/** Builds, and prints a line for each notebook. If `isBrief`, it prints none for those that are unchanged. */
export async function buildWithProgress(
  sources: NotebookSource[],
  options: BuildFlags,
  signal: AbortSignal,
  isBrief = false,
): Promise<Build> {
  const progress = new Progress();
  let finished = 0;
  const onOutcome = ({ source, state, seconds, warnings, error }: BuildOutcome): void => {
    finished++;
    const isQuiet = state === "interrupted" || (isBrief && state === "unchanged");
    const details =
      state === "failed" ? messageOf(error).split("\n") : warnings.map((warning) => `warning: ${warning}`);
    const time = state === "unchanged" ? "" : ` (${seconds.toFixed(1)} s)`;
    const headline = `[${finished}/${sources.length}] ${state === "failed" ? "FAILED" : state} ${source.file}${time}`;
    progress.end(source.name, isQuiet ? undefined : [headline, ...details].join("\n    "));
  };
  const build = await buildSite(
    sources,
    { ...options, rewrite: await rewriterFor(options) },
    {
      signal,
      onOutcome,
      onStep: ({ name }, step) => progress.update(name, step),
    },
  );
  for (const warning of build.warnings) console.error(`warning: the front page: ${warning}`);
  return build;
}

export async function build(paths: string[], options: BuildFlags): Promise<void> {
  const sources = await sourcesFor(paths, options);
  const signal = stopOnSignals();
  const { outcomes, pages, warnings } = await buildWithProgress(sources, options, signal);
  const failures = outcomes.filter(({ state }) => state === "failed");
  if (signal.aborted) {
    console.error("ruinlab: interrupted. Notebooks that had not finished keep their earlier pages");
    process.exitCode = statusAfter(signal);
  } else if (failures.length > 0) {
    console.error(`ruinlab: ${failures.length} of ${sources.length} notebooks failed, and keep their earlier pages`);
    process.exitCode = failures.every(({ error }) => error instanceof Refusal) ? 2 : 1;
  } else if (options.strict && warnings.length > 0) process.exitCode = 1;
  else console.log(pages.join("\n"));
}
