/** Whole commands: the build against nbconvert, and the start of `compute` against Node's own. */
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "../lib/files/paths.js";
import { range } from "../lib/numerics/range.js";
import { findJupyter, NEEDS } from "../tests/tools/system-packages.js";
import { CLI, hasTool, inScratchFolder, median, ms, report, timeCommand, times } from "./measure.js";

export function benchStart(): void {
  inScratchFolder((folder) => {
    const unit = { kind: "exponential", rate: 1 };
    const model = { kind: "renewal", premium: 1.25, wait: unit, claim: unit };
    const file = join(folder, "request.json");
    writeFileSync(file, JSON.stringify({ model, quantity: "ruin-probability", reserve: 10 }));
    const [ours, bare] = times(
      () => timeCommand([process.execPath, CLI, "compute", file]),
      () => timeCommand([process.execPath, "-e", "0"]),
    );
    const what = "`ruinlab compute` on a closed form against `node -e 0`";
    report({ what, figures: `${ms(ours)} / ${ms(bare)}`, ratio: ours / bare, atMost: 6 });
  });
}

export function benchBuild(): void {
  if (!hasTool(() => findJupyter() !== undefined, NEEDS.jupyter.packages)) return;
  inScratchFolder((cwd) => {
    cpSync(join(PACKAGE_FOLDER, "notebooks"), join(cwd, "notebooks"), { recursive: true });
    const notebooks = readdirSync(cwd, { recursive: true, encoding: "utf8" }).filter(
      (name) => name.endsWith(".ipynb") && !name.includes(".ipynb_checkpoints"),
    );
    const options = { cwd, env: { JUPYTER_DATA_DIR: join(cwd, "jupyter") } };
    const ruinlab = (...words: string[]): number => timeCommand([process.execPath, CLI, ...words], options);
    ruinlab("kernel", "install");
    const cold = ruinlab("build");
    const warm = median(range(1, 5).map(() => ruinlab("build")));
    const flags = ["--execute", "--to", "notebook", "--output-dir", "executed", "--ExecutePreprocessor.timeout=600"];
    const theirs = timeCommand([findJupyter() as string, "-m", "nbconvert", ...flags, ...notebooks], options);
    report({
      what: `A cold build of ${notebooks.length} notebooks against \`jupyter nbconvert --execute\``,
      figures: `${ms(cold)} / ${ms(theirs)}`,
      ratio: cold / theirs,
      atMost: 0.65,
    });
    const what = "An unchanged rebuild against a cold build";
    report({ what, figures: `${ms(warm)} / ${ms(cold)}`, ratio: warm / cold, atMost: 0.05 });
  });
}
