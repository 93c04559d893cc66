/** Renews the generated tables of the manual: `npm run docs`. */
import { readFile } from "node:fs/promises";
import { writeAtomically } from "../lib/files/write.js";
import { withSolverTables } from "./solver-page.js";

const PAGE = "docs/solvers.md";

await writeAtomically(PAGE, withSolverTables(await readFile(PAGE, "utf8")));
