/** `ruinlab build`: runs notebooks, several at once, and publishes each one that succeeds. */
import { setMaxListeners } from "node:events";
import { constants } from "node:os";
import { dirname } from "node:path";
import { runNotebook } from "../../kernel-setup/run-notebook.js";
import { messageOf, Refusal } from "../checks/refusal.js";
import { readNotebook } from "../report/notebook.js";
import { notebookPage } from "../report/page.js";
import { outputFolders, Site } from "../report/site.js";
import { findSources, type Source } from "../report/sources.js";
import { Progress } from "./progress.js";

export interface BuildOptions {
  out: string;
  jobs: number;
  timeout: number;
  strict?: boolean;
}

export async function build(paths: string[], options: BuildOptions): Promise<void> {
  const sources = await findSources(paths, outputFolders(options.out));
  const site = await Site.open(options.out, sources);
  const signal = stopOnSignals();
  const progress = new Progress();
  const failures: unknown[] = [];
  let finished = 0;

  /** Returns the page's warnings. */
  const buildOne = async (source: Source): Promise<string[]> => {
    const folder = dirname(source.file);
    const notebook = await readNotebook(source.file);
    progress.update(source.name, "starting");
    const onCell = (cell: number): void => progress.update(source.name, `cell ${cell}/${notebook.cells.length}`);
    const executed = await runNotebook(notebook, { folder, timeout: options.timeout, signal, onCell });
    const page = notebookPage(executed, source.name, folder);
    if (options.strict && page.problems.length > 0) throw new Error(page.problems.join("\n"));
    await site.publish(source, executed, page);
    return page.problems.map((problem) => `warning: ${problem}`);
  };
  const waiting = [...sources];
  const work = async (): Promise<void> => {
    for (let source = waiting.shift(); source && !signal.aborted; source = waiting.shift()) {
      const start = performance.now();
      let [outcome, details] = ["built", [] as string[]];
      try {
        details = await buildOne(source);
      } catch (error) {
        if (signal.aborted) return progress.end(source.name);
        failures.push(error);
        [outcome, details] = ["FAILED", messageOf(error).split("\n")];
      }
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      const headline = `[${++finished}/${sources.length}] ${outcome} ${source.file} (${seconds} s)`;
      progress.end(source.name, [headline, ...details].join("\n    "));
    }
  };

  const jobs = Math.min(options.jobs, sources.length);
  console.error(`Running ${sources.length === 1 ? "1 notebook" : `${sources.length} notebooks, ${jobs} at a time`}`);
  await Promise.all(Array.from({ length: jobs }, work));
  await site.finish();
  if (signal.aborted) {
    console.error("ruinlab: interrupted. Notebooks that had not finished keep their earlier pages");
    process.exitCode = 128 + constants.signals[signal.reason as NodeJS.Signals];
  } else if (failures.length > 0) {
    console.error(`ruinlab: ${failures.length} of ${sources.length} notebooks failed, and keep their earlier pages`);
    process.exitCode = failures.every((failure) => failure instanceof Refusal) ? 2 : 1;
  } else console.log(site.index);
}

/** Ctrl-C does not reach the kernels, which have their own process groups, so it is passed on through this signal. */
function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => stop.abort(name));
  return stop.signal;
}
