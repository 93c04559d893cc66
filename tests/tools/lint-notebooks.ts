/**
 * Lints and formats the code cells of every notebook with Biome, and checks that none holds what a run in Jupyter leaves
 * behind. `--write` mends.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "../../lib/files/write.js";
import { type Notebook, notebookJson, readNotebook } from "../../lib/notebook/document.js";
import { findSources } from "../../lib/site/pages/sources.js";

/** A cell runs from its marker to the next one, or to the end of the script. */
const CELL = /^\/\/ cell (\d+)\n(.*?)(?=^\/\/ cell \d+$|(?!.))/gms;

/** What Jupyter adds to the metadata of a cell that it has run. */
const RUN_METADATA = ["execution", "scrolled", "trusted"];

const TIDY = 'Run "npm run format"';

const write = process.argv.includes("--write");
const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
const folder = mkdtempSync(join(tmpdir(), "ruinlab-lint-"));
const { formatter, linter } = JSON.parse(readFileSync("biome.json", "utf8"));
// Cells are read in a narrower column than source files.
writeFileSync(join(folder, "biome.json"), JSON.stringify({ formatter: { ...formatter, lineWidth: 100 }, linter }));

const notebooks = await Promise.all(
  (await findSources([], [])).map(async ({ file, name }) => {
    const notebook = await readNotebook(file);
    const script = `${name.replaceAll("/", "--")}.ts`;
    // One script for each notebook, so that a name declared in one cell counts as used in the next.
    const cells = notebook.cells.flatMap((cell, i) =>
      cell.cell_type === "code" ? `// cell ${i + 1}\n\n${cell.source}\n` : [],
    );
    writeFileSync(join(folder, script), cells.join("\n"));
    return { file, script, notebook };
  }),
);

const options = [
  "check",
  "--error-on-warnings",
  ...(write ? ["--write"] : []),
  ...notebooks.map(({ script }) => script),
];
process.exitCode = spawnSync(process.execPath, [biome, ...options], { cwd: folder, stdio: "inherit" }).status ?? 1;
if (process.exitCode && !write) console.error(`${TIDY} to format the cells. Biome's other findings are listed above.`);

for (const { file, script, notebook } of notebooks) {
  if (write) {
    for (const [, number, code] of readFileSync(join(folder, script), "utf8").matchAll(CELL)) {
      notebook.cells[Number(number) - 1].source = code.trim();
    }
    await writeAtomically(file, notebookJson(tidied(notebook)));
  } else if (JSON.parse(readFileSync(file, "utf8")).cells.some(isUntidy)) {
    console.error(`${file} stores outputs, execution counts or empty cells. ${TIDY} to remove them.`);
    process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true });

function isUntidy(cell: { source: string | string[]; outputs?: unknown[]; execution_count?: number | null }): boolean {
  return Boolean(cell.outputs?.length || cell.execution_count) || [cell.source].flat().join("").trim() === "";
}

/** Shift-Enter in the last cell adds an empty one. Outputs are gone already, since reading a notebook drops them. */
function tidied({ metadata, cells }: Notebook): Notebook {
  const kept = cells.filter(({ source }) => source.trim() !== "");
  for (const cell of kept) for (const key of RUN_METADATA) delete cell.metadata[key];
  return { metadata, cells: kept };
}
