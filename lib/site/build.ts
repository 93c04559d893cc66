/** Runs notebooks, several at once, and publishes each one that succeeds. */
import { dirname } from "node:path";
import { runNotebook } from "../../kernel-setup/run-notebook.js";
import { withoutVerdict } from "../display/withdraw.js";
import { readText } from "../files/read.js";
import { type Notebook, notebookJson, parseNotebook, readNotebook, tablesOf } from "../notebook/document.js";
import { isParametersNote } from "../notebook/tags.js";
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
  /**
   * Sets a notebook's parameters. Such a run leaves the tables and the scorecard as the notebook's own values made
   * them.
   */
  rewrite?: (notebook: Notebook, file: string) => Notebook;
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
  /** What to open: the front page, or else each page, if it is a single file or its parameters were set. */
  pages: string[];
  /** The problems of the front page. Those of a notebook are in its outcome. */
  warnings: string[];
  /** The data files and images that the notebooks read. */
  inputs: string[];
}

export async function buildSite(sources: NotebookSource[], options: BuildOptions, watcher: Watcher): Promise<Build> {
  const { rewrite } = options;
  // Every notebook is rewritten first, so that a wrong name or value is refused before any of them runs.
  const rewritten = new Map<NotebookSource, string>();
  if (rewrite) {
    for (const source of sources)
      rewritten.set(source, notebookJson(rewrite(await readNotebook(source.file), source.file)));
  }
  const site = await Site.open(options.out, sources, rewrite !== undefined);
  const { signal } = watcher;

  const run = async (source: NotebookSource, text: string): Promise<RunResult> => {
    const folder = dirname(source.file);
    const since = Date.now();
    const notebook = parseNotebook(text, source.file);
    watcher.onStep(source, "starting");
    const onCell = (cell: number): void => watcher.onStep(source, `cell ${cell}/${notebook.cells.length}`);
    const { executed, usage } = await runNotebook(notebook, { folder, timeout: options.timeout, signal, onCell });
    for (const cell of executed.cells.some(isParametersNote) ? executed.cells : []) {
      if (cell.cell_type === "code")
        cell.outputs = cell.outputs.map((output) => ("data" in output ? withoutVerdict(output) : output));
    }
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
      const text = rewritten.get(source) ?? (await readText(source.file));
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
  return { outcomes, inputs, pages: rewrite ? site.publishedPages() : [index], warnings: problems };
}
