/** The kernel's cell runner in the test's own process, which is much quicker to start than a kernel. */
import { afterEach } from "vitest";
import { CellRunner } from "../../dist/kernel-setup/cell-runner.js";
import { ROOT, workspace } from "./workspace.js";

afterEach(() => process.chdir(ROOT));

/** A notebook with no cells yet. It moves to a new folder called "book", and `files` are named from there. */
export function openNotebook(files = {}) {
  const { path, write } = workspace({ "book/.keep": "" });
  for (const [name, text] of Object.entries(files)) write(`book/${name}`, text);
  process.chdir(path("book"));
  let shown = [];
  const outputs = {
    publish: (_, { traceback, data }) => shown.push(traceback?.join("\n") ?? data["text/plain"]),
    flush() {},
  };
  const runner = new CellRunner(outputs, { compiling: (compile) => compile() });
  /** Runs the cells in turn. Gives what the last one showed, and the failures of all. */
  const run = async (...cells) => {
    const failures = [];
    for (const cell of cells) {
      shown = [];
      runner.count++;
      failures.push(await runner.run(cell));
    }
    return { shown: shown.join("\n"), failures: failures.filter(Boolean) };
  };
  return { runner, run };
}
