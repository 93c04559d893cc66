/** Runs notebooks, several at once, and publishes each one that succeeds. */
import { dirname } from "node:path";
import { runNotebook } from "../../kernel-setup/run-notebook.js";
import { readText } from "../files/read.js";
import { notebookJson, parseNotebook, tablesOf } from "../notebook/document.js";
import type { RunResult } from "./cache.js";
import { renderNotebook } from "./pages/render.js";
import type { NotebookSource } from "./pages/sources.js";
import { Site } from "./site.js";

export interface BuildOptions {
  out: string;
  jobs: number;
  /** The seconds that one cell may take. */
  timeout: number;
  strict?: boolean;
  force?: boolean;
  singleFile?: boolean;
}

export interface BuildOutcome {
  source: NotebookSource;
  state: "built" | "unchanged" | "failed" | "interrupted";
  seconds: number;
  warnings: string[];
  error?: unknown;
}

export interface Watcher {
  signal: AbortSignal;
  onStep(source: NotebookSource, step: string): void;
  onOutcome(outcome: BuildOutcome): void;
}

export interface Build {
  outcomes: BuildOutcome[];
  /** What to open: the front page, or each single file. */
  pages: string[];
  /** The problems of the front page. Those of a notebook are in its outcome. */
  warnings: string[];
  /** The data files and images that the notebooks read. */
  inputs: string[];
}

export async function buildSite(sources: NotebookSource[], options: BuildOptions, watcher: Watcher): Promise<Build> {
  const site = await Site.open(options.out, sources);
  const { signal } = watcher;

  const run = async (source: NotebookSource, text: string): Promise<RunResult> => {
    const folder = dirname(source.file);
    const since = Date.now();
    const notebook = parseNotebook(text, source.file);
    watcher.onStep(source, "starting");
    const onCell = (cell: number): void => watcher.onStep(source, `cell ${cell}/${notebook.cells.length}`);
    const { executed, usage } = await runNotebook(notebook, { folder, timeout: options.timeout, signal, onCell });
    const { article, files } = renderNotebook(executed, source.name, folder, usage.seeds);
    const result = { article, notebook: notebookJson(executed), tables: Object.fromEntries(tablesOf(executed)) };
    for (const image of files) usage.files[image] ??= "read";
    checkStrictly(result);
    await site.cache.keep(source, text, result, usage, since);
    return result;
  };
  const checkStrictly = ({ article: { problems } }: RunResult): void => {
    if (options.strict && problems.length > 0) throw new Error(problems.join("\n"));
  };
  const buildOne = async (source: NotebookSource): Promise<Omit<BuildOutcome, "source" | "seconds">> => {
    try {
      const text = await readText(source.file);
      const kept = options.force ? undefined : await site.cache.fresh(source, text);
      if (kept) checkStrictly(kept);
      const result = kept ?? (await run(source, text));
      await site.publish(source, result);
      return { state: kept ? "unchanged" : "built", warnings: result.article.problems };
    } catch (error) {
      return { state: signal.aborted ? "interrupted" : "failed", warnings: [], error };
    }
  };

  const waiting = [...sources];
  const outcomes = [] as BuildOutcome[];
  const work = async (): Promise<void> => {
    for (let source = waiting.shift(); source && !signal.aborted; source = waiting.shift()) {
      const start = performance.now();
      const outcome = { source, ...(await buildOne(source)), seconds: (performance.now() - start) / 1000 };
      outcomes.push(outcome);
      watcher.onOutcome(outcome);
    }
  };
  await Promise.all(Array.from({ length: Math.min(options.jobs, sources.length) }, work));
  const inputs = (await Promise.all(sources.map((source) => site.cache.inputsOf(source)))).flat();
  if (options.singleFile) return { outcomes, inputs, pages: await site.finishAlone(), warnings: [] };
  const failed = outcomes.flatMap(({ source, state }) => (state === "failed" ? source.name : []));
  const { index, problems } = await site.finish(new Set(failed));
  return { outcomes, inputs, pages: [index], warnings: problems };
}
